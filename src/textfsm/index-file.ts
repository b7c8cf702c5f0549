import { JtxError } from '../base/errors.js';
import { filterGuarded } from '../base/regex-guard.js';
import { nearest } from '../base/suggest.js';
import { faultAt, regexAt, type SourceLine, sourceLines } from './lines.js';

const cellsOf = ({ text }: SourceLine): string[] => text.split(',').map((cell) => cell.trim());

/** `sh[[ow]]` is `sh(o(w)?)?`. */
const completed = (command: string): string =>
  command.replace(/\[\[(.+?)\]\]/g, (_, rest: string) => `(${[...rest].join('(')}${')?'.repeat([...rest].length)}`);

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
  const rows = lines.filter((line) => cellsOf(line).length === titles.length);
  const cell = (line: SourceLine, title: string): string => cellsOf(line)[titles.indexOf(title)] ?? '';
  const platformTitle = titles.includes('Platform') ? 'Platform' : 'Vendor';
  const ofPlatform = filterGuarded(rows, (line) => regexAt(line, cell(line, platformTitle)).match(platform) !== null);
  const at = ofPlatform.find((line) => regexAt(line, completed(cell(line, 'Command'))).match(command));
  if (at) return { names: cell(at, 'Template').split(':'), at };
  const [wanted, known] =
    ofPlatform.length === 0
      ? [platform, rows.map((line) => cell(line, platformTitle))]
      : [command, ofPlatform.map((line) => cell(line, 'Command').replace(/\[\[|\]\]/g, ''))];
  const [near] = nearest(wanted, known);
  throw new JtxError('USAGE', `the index has no template for "${command}" on ${platform}`, {
    location: { file },
    hint: near
      ? `Did you mean ${near}?`
      : `Check the ${wanted === platform ? 'platform' : 'command'} against the index.`,
  });
}
