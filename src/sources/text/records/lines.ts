// Record selectors that go by whole lines.

import type { Matcher } from '../match/matcher.js';
import { holdingBack } from './held.js';
import { type Cutting, forEachLine, newRecord, type Passage, passageOf, type TextRecord } from './record.js';

export interface Line {
  text: string;
  offset: number;
  /** The column of its first non-blank; -1 for a blank line. */
  indent: number;
}

/** The records of some lines. `open` is the first line of a last record that a further line could go on. */
export type CutLines = (lines: Line[], passage: Passage, parent: TextRecord) => { records: TextRecord[]; open?: Line };

/** The column that a line has reached at an offset. */
export function columnAt(text: string, offset: number): number {
  if (text.lastIndexOf('\t', offset) === -1 && text.lastIndexOf('\f', offset) === -1) return offset;
  let column = 0;
  for (let at = 0; at < offset; at++) column += text[at] === '\t' ? 8 - (column % 8) : Number(text[at] !== '\f');
  return column;
}

export const endOfLine = ({ offset, text }: Line): number => offset + text.length;

/** The record of a line, with the captures of a match in it. */
export function lineRecord(
  { text, offset }: Line,
  { slots, captures, doubt }: Matcher,
  match: RegExpExecArray,
  passage: Passage,
  parent: TextRecord,
): TextRecord {
  const record = newRecord(
    text,
    passage,
    offset,
    parent,
    slots,
    captures(match),
    offset + match.index,
    match[0].length,
  );
  record.doubt = doubt?.(match);
  return record;
}

export function lineAt(text: string, offset: number): Line {
  const code = text.charCodeAt(0);
  const first = code > 32 && code < 127 ? 0 : text.search(/\S/);
  return { text, offset, indent: first < 1 ? first : columnAt(text, first) };
}

function linesOf({ text }: Passage): Line[] {
  const lines: Line[] = [];
  forEachLine(text, (line, offset) => lines.push(lineAt(line, offset)));
  return lines;
}

/** Streaming takes back the open record, to cut it again with more. */
export function byLines(cut: CutLines): Pick<Cutting, 'all' | 'stream'> {
  return {
    all(parent) {
      const passage = passageOf(parent);
      return cut(linesOf(passage), passage, parent).records;
    },
    stream: (parent) =>
      holdingBack('a record', (passage, last) => {
        const { records, open } = cut(linesOf(passage), passage, parent);
        if (open && !last) records.pop();
        return { records, waitsFrom: open?.offset ?? passage.text.length };
      }),
  };
}
