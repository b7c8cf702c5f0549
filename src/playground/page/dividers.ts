// A divider stands between two panes, or groups of them, and resizes them by pointer or by key.

/** In pixels: the least that a pane keeps, and what one press of an arrow moves. */
const LEAST = 60;
const STEP = 24;

const KEYS: Record<string, number> = { ArrowLeft: -STEP, ArrowUp: -STEP, ArrowRight: STEP, ArrowDown: STEP };

/** On a narrow screen the panes are stacked, and a divider sets only the height of the one above it. */
const isStacked = (): boolean => getComputedStyle(document.querySelector('main') as Element).display === 'contents';

function attach(divider: HTMLElement): void {
  const [before, after] = [divider.previousElementSibling, divider.nextElementSibling] as [HTMLElement, HTMLElement];
  const above = [...before.querySelectorAll('section')].at(-1) ?? before;
  const isUpright = (): boolean => divider.offsetHeight > divider.offsetWidth;
  const sizeOf = (pane: HTMLElement): number => pane.getBoundingClientRect()[isUpright() ? 'width' : 'height'];
  const size = (): number => sizeOf(isStacked() ? above : before);
  const room = (): number => (isStacked() ? Math.max(innerHeight, size()) : sizeOf(before) + sizeOf(after));

  const describe = (): void => {
    divider.ariaOrientation = isUpright() ? 'vertical' : 'horizontal';
    divider.ariaValueNow = String(Math.round((100 * size()) / room()) || 0);
  };
  const resize = (wanted: number): void => {
    const whole = room();
    const pixels = Math.min(Math.max(wanted, LEAST), whole - LEAST);
    if (isStacked()) above.style.setProperty('--height', `${pixels}px`);
    else {
      before.style.setProperty('--flex', `${pixels} 1 0`);
      after.style.setProperty('--flex', `${whole - pixels} 1 0`);
    }
    describe();
  };
  const reset = (): void => {
    above.style.removeProperty('--height');
    for (const pane of [before, after]) pane.style.removeProperty('--flex');
    describe();
  };

  divider.onpointerdown = (down) => {
    const axis = isUpright() ? 'pageX' : 'pageY';
    const start = size();
    divider.setPointerCapture(down.pointerId);
    divider.onpointermove = (move) => resize(start + move[axis] - down[axis]);
  };
  divider.onlostpointercapture = () => {
    divider.onpointermove = null;
  };
  divider.ondblclick = reset;
  divider.onkeydown = (event) => {
    const step = KEYS[event.key];
    if (step) resize(size() + step);
    else if (event.key === 'Enter') reset();
    else return;
    event.preventDefault();
  };
  new ResizeObserver(describe).observe(divider);
}

export function attachDividers(): void {
  for (const divider of document.querySelectorAll('hr')) if (divider.tabIndex === 0) attach(divider);
}
