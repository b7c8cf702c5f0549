import { JtxError } from '../base/errors.js';
import { nearest } from '../base/suggest.js';
import { faultAt, regexAt, type SourceLine, sourceLines } from './lines.js';

const cellsOf = ({ text }: SourceLine): string[] => text.split(',').map((cell) => cell.trim());

/** `sh[[ow]]` is `sh(o(w)?)?`. */
const completed = (command: string): string =>
  command.replace(/\[\[(.+?)\]\]/g, (_, rest: string) => `(${[...rest].join('(')}${')?'.repeat([...rest].length)}`);

/** Rules out most rows with no regex: a cell of plain words fits only a text that has all that is outside its brackets. */
function mayFit(cell: string, text: string): boolean {
  const parts = cell.split(/\[\[[\w -]+\]\]/);
  if (/[^\w -]/.test(parts.join(''))) return true;
  let from = 0;
  return parts.every((part) => {
    const at = text.indexOf(part, from);
    from = at + part.length;
    return at !== -1;
  });
}

/** The templates on the first line of an index that fits a platform and a command. */
export function chooseTemplates(
  text: string,
  file: string,
  platform: string,
  command: string,
): { names: string[]; at: SourceLine } {
  const [header = { text: '', line: 1, file }, ...lines] = sourceLines(text, file).filter((line) => line.text !== '');
  const titles = cellsOf(header);
  if (!titles.includes('Template'))
    throw faultAt(
      header,
      'the index has no Template column',
      'Its first line is Template, Hostname, Platform, Command.',
    );
  // TextFSM passes over a line that has too few or too many cells.
  const rows = lines
    .map((line) => ({ line, cells: cellsOf(line) }))
    .filter(({ cells }) => cells.length === titles.length);
  const cell = ({ cells }: (typeof rows)[number], title: string): string => cells[titles.indexOf(title)] ?? '';
  const platformTitle = titles.includes('Platform') ? 'Platform' : 'Vendor';
  const verdicts = new Map<string, boolean>();
  const ofPlatform = rows.filter((row) => {
    const source = cell(row, platformTitle);
    if (!verdicts.has(source))
      verdicts.set(
        source,
        /^\w*$/.test(source) ? platform.startsWith(source) : regexAt(row.line, source).match(platform) !== null,
      );
    return verdicts.get(source);
  });
  const found = ofPlatform.find((row) => {
    const source = cell(row, 'Command');
    return mayFit(source, command) && regexAt(row.line, completed(source)).match(command);
  });
  if (found) return { names: cell(found, 'Template').split(':'), at: found.line };
  const [wanted, known] =
    ofPlatform.length === 0
      ? [platform, [...verdicts.keys()]]
      : [command, ofPlatform.map((row) => cell(row, 'Command').replace(/\[\[|\]\]/g, ''))];
  const [near] = nearest(wanted, known);
  throw new JtxError('USAGE', `the index has no template for "${command}" on ${platform}`, {
    location: { file },
    hint: near
      ? `Did you mean ${near}?`
      : `Check the ${wanted === platform ? 'platform' : 'command'} against the index.`,
  });
}
