import type { Value } from '../../base/value.js';
import { entryOf } from './fields.js';
import { Form, regexOf, skeletonOf } from './forms.js';
import { type Line, MOST, share } from './lines.js';

/** A table, or a run of rows, that one list reads. */
export interface RowList {
  key: string;
  template: Value;
}

/** A line and what reads it. A table counts as its first line. */
export interface Item {
  line: Line;
  kind: Form | RowList | undefined;
}

export interface Blocks {
  selector: Value;
  blocks: Item[][];
  /** For each record, what is in none of its blocks. */
  outside: Item[][];
}

/** How many forms are tried as the start of a block, which bounds the time. A judgement. */
const MOST_OPENERS = 30;
/** The share of the blocks' kinds of line that must come in several; half of it for nested blocks. A judgement. */
const LEAST_SHARED = 0.45;

/** The share of blocks that must have more than their first line. A judgement. */
const LEAST_WITH_BODY = 0.4;
/** So many of the first forms are tried as openers even if they come only once. A judgement. */
const LONE_OPENERS = 5;

/** For each kind, the number of records that have it. */
function spread(records: Item[][]): Map<Item['kind'], number> {
  const counts = new Map<Item['kind'], number>();
  for (const record of records)
    for (const kind of new Set(record.map((item) => item.kind)))
      if (kind) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return counts;
}

function cut(records: Item[][], opens: (item: Item) => boolean, selector: Value, isSure = false): Blocks | undefined {
  const parts = records.map((record) => {
    const blocks: Item[][] = [[]];
    for (const item of record) {
      if (opens(item)) blocks.push([]);
      blocks.at(-1)?.push(item);
    }
    return blocks;
  });
  if (parts.every((blocks) => blocks.length < 3)) return undefined;
  const outside = parts.map((blocks) => blocks.shift() as Item[]);
  const blocks = parts.flat();
  const counts = spread(blocks);
  for (const [index, own] of parts.entries()) {
    // What stands apart after the last block, and is in no other, is a footer.
    const last = own.at(-1) ?? [];
    const shared = last.findLastIndex(({ kind }) => (counts.get(kind) ?? 0) > 1);
    const footer = last.findIndex(
      ({ line }, at) =>
        at > Math.max(shared, 0) && (line.afterBlank || line.afterRule) && line.indent <= (last[0] as Item).line.indent,
    );
    if (footer !== -1) outside[index]?.push(...last.splice(footer));
  }
  if (isSure) return { selector, blocks, outside };
  const bodies = blocks.map((block) => block.slice(1));
  const inner = parts.flatMap((own) =>
    own.length > 1 ? [...spread(own.map((block) => block.slice(1))).values()] : [],
  );
  const total = inner.reduce((sum, count) => sum + count, 0);
  const shared = inner.reduce((sum, count) => sum + (count > 1 ? count : 0), 0);
  const isNested = share(blocks, ([head, next]) => head && next && next.line.indent > head.line.indent) > MOST;
  const least = isNested && blocks.length > 2 ? LEAST_SHARED / 2 : LEAST_SHARED;
  return shared > 0 && shared >= total * least && share(bodies, (body) => body.length > 0) >= LEAST_WITH_BODY
    ? { selector, blocks, outside }
    : undefined;
}

/** How the lines of a form open. It is short, so that a block still starts where the rest of its line differs. */
function openingOf(form: Form, forms: Form[]): string {
  if (form.isPair) return form.pattern(false).replace(/ ?\{:rest\}$/, '');
  const words = form.pieces.flatMap(({ role }, index) => (role === 'word' || role === 'label' ? [index + 1] : []));
  const length = words.find((count) => {
    const opening = skeletonOf(form.pieces.slice(0, count));
    const isRival = (other: Form): boolean =>
      other !== form &&
      skeletonOf(other.pieces.slice(0, count)) === opening &&
      (count < 2 || other.first.indent !== form.first.indent);
    return count > 1 && !forms.some(isRival);
  });
  return form.pattern(false, length);
}

/** Paragraphs are the blocks if some lack the line that opens the others. */
function byParagraph(records: Item[][], found: Blocks): Blocks | undefined {
  if (found.outside.some((items) => items.some(({ kind }) => kind))) return undefined;
  const firsts = new Set(records.map(([first]) => first));
  const paragraphs = cut(records, (item) => firsts.has(item) || item.line.afterBlank, '\n\n');
  const repeats = (blocks: Item[][]): boolean =>
    blocks.some((block) => new Set(block.map(({ kind }) => kind)).size < block.length);
  return paragraphs && repeats(found.blocks) && !repeats(paragraphs.blocks) ? paragraphs : undefined;
}

/** A line that stands once before each opener is the true start: cut later, it would go to the block before its own. */
function fromLeader(records: Item[][], found: Blocks, forms: Form[]): Blocks | undefined {
  const openers = new Set(found.blocks.map(([first]) => first));
  for (const form of new Set(found.outside.flat().map(({ kind }) => kind))) {
    if (!(form instanceof Form)) continue;
    for (const pattern of new Set([openingOf(form, forms), form.pattern(false)])) {
      const regex = regexOf(pattern);
      const leads = ({ line }: Item): boolean => regex.test(line.text);
      const takesTurns = (record: Item[]): boolean => {
        const marks = record.filter((item) => leads(item) || openers.has(item));
        return marks.length % 2 === 0 && marks.every((item, at) => openers.has(item) === (at % 2 === 1));
      };
      if (records.every(takesTurns)) return cut(records, leads, { $start: pattern }, true);
    }
  }
  return undefined;
}

/** Cuts records at the earliest line that comes again with the same kinds of line after it. */
export function blocksOf(records: Item[][]): Blocks | undefined {
  const items = records.flat();
  const byForm = new Map<Form, Item[]>();
  for (const item of items) if (item.kind instanceof Form) entryOf(byForm, item.kind, () => []).push(item);
  const forms = [...byForm.keys()];
  const heads = new Set(records.map(([first]) => first));
  let found: Blocks | undefined;
  for (const form of forms
    .filter((form, index) => index < LONE_OPENERS || (byForm.get(form) as Item[]).length > 1)
    .slice(0, MOST_OPENERS)) {
    for (const pattern of new Set([openingOf(form, forms), form.pattern(false)])) {
      const regex = regexOf(pattern);
      const openers = items.filter(({ line }) => regex.test(line.text));
      const indents = new Set(openers.map(({ line }) => line.indent));
      if (indents.size > 1 && openers.some(({ kind }) => kind !== form)) continue;
      const opens = new Set(openers);
      if (openers.some((item) => !heads.has(item)))
        found ??= cut(records, (item) => opens.has(item), { $start: pattern });
    }
    if (found) break;
  }
  found &&= fromLeader(records, found, forms) ?? found;
  const margins = items.flatMap(({ line }, at) => (line.indent === 0 ? [(items[at + 1]?.line.indent ?? 0) > 0] : []));
  const outline =
    share(margins, Boolean) >= MOST ? cut(records, ({ line }) => line.indent === 0, { $start: '/^\\S/' }) : undefined;
  const startOf = ({ blocks }: Blocks): number => items.indexOf(blocks[0]?.[0] as Item);
  if (outline && (!found || startOf(outline) < startOf(found) || outline.blocks.length > found.blocks.length))
    return outline;
  return found && (byParagraph(records, found) ?? found);
}
