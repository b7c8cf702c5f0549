import type { Excerpt, Location } from './errors.js';

export interface Position {
  line: number;
  column: number;
}

export const START: Position = { line: 1, column: 1 };

/** Where `offset` is, in a text that itself begins at `start`. */
export function positionAt(text: string, offset: number, start: Position = START): Position {
  let line = start.line;
  let lineStart = 1 - start.column;
  for (let at = text.indexOf('\n'); at !== -1 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++;
    lineStart = at + 1;
  }
  return { line, column: offset - lineStart + 1 };
}

let counted = { text: '', end: START };

/** Where a piece of input ends. Several stages ask in turn, and its lines are counted once. */
export function positionAfter(text: string, start: Position): Position {
  if (text !== counted.text) counted = { text, end: positionAt(text, text.length) };
  const { line, column } = counted.end;
  return { line: start.line + line - 1, column: line === 1 ? start.column + column - 1 : column };
}

export function lineStartBefore(text: string, offset: number): number {
  if (offset <= 0) return 0;
  // Searching backwards is slow to start, and mostly there is no need.
  return text.charCodeAt(offset - 1) === 10 ? offset : text.lastIndexOf('\n', offset - 1) + 1;
}

/** The next line end at or after `offset`, or the text's length. */
export function lineEndFrom(text: string, offset: number): number {
  const newline = text.indexOf('\n', offset);
  return newline === -1 ? text.length : newline;
}

export function excerptAt(text: string, offset: number): Excerpt {
  const start = lineStartBefore(text, offset);
  return { text: text.slice(start, lineEndFrom(text, offset)).trimEnd(), offset: offset - start };
}

/** `file:line:column`, or as much of it as is known. */
export function formatPosition({ file, line, column }: Location): string {
  if (line === undefined) return file ?? '';
  return [file ?? 'input', line, column].filter((part) => part !== undefined).join(':');
}

/** A key or an index as a part of a JSONPath. */
export function pathStep(step: string | number): string {
  if (typeof step === 'number') return `[${step}]`;
  if (/^[A-Za-z_]\w*$/.test(step)) return `.${step}`;
  return `['${JSON.stringify(step)
    .slice(1, -1)
    .replace(/\\.|'/g, (mark) => (mark === '\\"' ? '"' : mark === "'" ? "\\'" : mark))}']`;
}

/** Gives the line of any offset in a text without reading the text again. `first` is the text's first line. */
export function lineIndex(text: string, first: number): (offset: number) => number {
  const ends: number[] = [];
  for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) ends.push(at);
  return (offset) => {
    let low = 0;
    for (let high = ends.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if ((ends[middle] as number) < offset) low = middle + 1;
      else high = middle;
    }
    return first + low;
  };
}
