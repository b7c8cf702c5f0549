import { byId } from './dom.js';

/** The build has put docs/cheat-sheet.md into the page. */
export function attachCheatSheet(): void {
  const [button, sheet] = [byId('help'), byId('cheat-sheet')];
  const show = (isShown: boolean): void => {
    sheet.hidden = !isShown;
    button.ariaExpanded = String(isShown);
    (isShown ? sheet : button).focus();
  };
  button.onclick = () => show(Boolean(sheet.hidden));
  sheet.onkeydown = ({ key }) => {
    if (key === 'Escape') show(false);
  };
}
