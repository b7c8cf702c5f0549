import { mapGuarded } from '../../../base/regex/guard.js';
import { regexParts, type Selector } from '../../../template/check/selector.js';
import { fault, type Syntax, stringOf } from '../../../template/read/syntax.js';
import { optionMatcher } from '../match/matcher.js';
import { byLines, type CutLines, columnAt, endOfLine, type Line } from './lines.js';
import { type Cutting, newRecord, type TextRecord } from './record.js';

export const PAIR_SLOTS = new Map([
  ['key', 0],
  ['value', 1],
]);

export const PAIR: Pick<Cutting, 'attributes' | 'value'> = {
  attributes: [...PAIR_SLOTS.keys()],
  value: ({ values: [key = null, value = null] }) => ({ key, value }),
};

/** Where the first separator at or after an offset starts and ends. */
type FindSeparator = (line: string, from: number) => [from: number, to: number] | undefined;

interface Pair {
  head: Line;
  last: Line;
  key: string;
  parts: string[];
  /** The column where its value starts, once it has one. */
  column: number;
}

function separatorOf(selector: Selector, syntax: Syntax | undefined): FindSeparator {
  if (syntax?.kind === 'regex' || (syntax?.kind === 'string' && regexParts(syntax.value))) {
    const { regex } = optionMatcher(selector, syntax, 'separator');
    return (line, from) => {
      const match = regex.find(line, from);
      return match ? [match.index, match.index + match[0].length] : undefined;
    };
  }
  const mark = syntax ? stringOf(syntax, 'separator') : ':';
  if (syntax && !/^[^\r\n]+$/.test(mark))
    throw fault(syntax, 'this cannot be a separator', 'Use a mark such as "=", or a /regex/.');
  return (line, from) => {
    const at = line.indexOf(mark, from);
    return at === -1 ? undefined : [at, at + mark.length];
  };
}

/** One dot that touches the key, as in `No.`, is part of it. */
function withoutLeaders(key: string): string {
  let end = key.length;
  while (end > 0 && /[.\s]/.test(key[end - 1] as string)) end--;
  return key.slice(end).trimEnd() === '.' ? key.slice(0, end + 1) : key.slice(0, end);
}

function pairsIn(lines: Line[], find: FindSeparator): { pairs: Pair[]; open: Pair | undefined } {
  const separators = mapGuarded(lines, ({ text, indent }) =>
    indent === -1 ? undefined : find(text, text.search(/\S/)),
  );
  const pairs: Pair[] = [];
  let open: Pair | undefined;
  for (const [index, line] of lines.entries()) {
    const { text, indent } = line;
    const separator = separators[index];
    if (open && indent > open.head.indent && (!separator || indent >= open.column)) {
      if (open.parts.push(text.trim()) === 1) open.column = indent;
      open.last = line;
      continue;
    }
    const key = separator ? withoutLeaders(text.slice(0, separator[0])).trim() : '';
    open = undefined;
    if (!separator || key === '') continue;
    const after = text.slice(separator[1]);
    const value = after.trim();
    const column = value === '' ? Number.POSITIVE_INFINITY : columnAt(text, separator[1] + after.search(/\S/));
    open = { head: line, last: line, key, parts: value === '' ? [] : [value], column };
    pairs.push(open);
  }
  return { pairs, open };
}

/** Each `key: value` line, with the lines that its value goes on over. */
export function pairs(selector: Selector, separator: Syntax | undefined): Cutting {
  const find = separatorOf(selector, separator);
  const cut: CutLines = (lines, passage, parent) => {
    const { pairs, open } = pairsIn(lines, find);
    const records = pairs.map(({ head: { offset }, last, key, parts }): TextRecord => {
      const text = passage.text.slice(offset, endOfLine(last));
      return newRecord(text, passage, offset, parent, PAIR_SLOTS, [key, parts.join('\n')], offset, text.length);
    });
    return { records, open: open?.head };
  };
  return { ...byLines(cut), ...PAIR };
}
