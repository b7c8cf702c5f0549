import { isObject } from '../../base/value.js';
import type { Blocks, Item } from './blocks.js';
import { isCloser, literal } from './lines.js';

const patternOf = (text: string): string => `^${/^\s/.test(text) ? ' ' : ''}${literal(text.trim())}$`;
const indentOf = (text: string): string => /^\s*/.exec(text)?.[0] ?? '';

/** The lines that could close a block, each with the number of the block's items before it. */
function closersIn(block: Item[]): { text: string; at: number }[] {
  return block.flatMap(({ line }, at) => [
    ...(at > 0 && isCloser(line.text) ? [{ text: line.text, at }] : []),
    ...(line.closers ?? []).map((text) => ({ text, at: at + 1 })),
  ]);
}

/** Adds `$end` if one line, such as `}` or `END`, closes every block. What follows that line is outside the block. */
export function withEnd(found: Blocks): Blocks {
  const { selector, blocks, outside } = found;
  // In an outline, a closing line at the margin would start a block.
  if (!isObject(selector) || String(selector.$start).startsWith('/')) return found;
  const ends = blocks.map((block) => {
    const closers = closersIn(block);
    const own = closers.find(({ text }) => indentOf(text) === indentOf(block[0]?.line.text ?? ''));
    // A pattern cannot tell one indentation from another.
    return own && closers.find(({ text }) => patternOf(text) === patternOf(own.text)) === own ? own : undefined;
  });
  const [$end, other] = new Set(ends.map((end) => end && patternOf(end.text)));
  if ($end === undefined || other !== undefined || ends.includes(undefined)) return found;
  const after = blocks
    .flatMap((block, index) => block.slice(ends[index]?.at))
    .filter(({ line }) => !isCloser(line.text));
  // A line that follows several blocks belongs to them, and the closing line only parts it from the rest.
  const kinds = after.flatMap(({ kind }) => kind ?? []);
  if (new Set(kinds).size < kinds.length) return found;
  return {
    selector: { ...selector, $end },
    blocks: blocks.map((block, index) => block.slice(0, ends[index]?.at)),
    outside: outside.map((items, index) => (index === 0 ? [...items, ...after] : items)),
  };
}
