import { isObject, type Value } from '../../base/value.js';
import { withEnd } from './block-ends.js';
import { blocksOf, type Item, type RowList } from './blocks.js';
import { type DraftField, entryOf, objectTemplate } from './fields.js';
import { Form, regexOf } from './forms.js';
import { isLabelled, share } from './lines.js';

/** More fields than this, and a draft is no longer one to edit. A judgement. */
const MOST_FIELDS = 45;
/** More labelled lines than this are read by `$pairs`. A judgement. */
const MOST_PAIRS = 30;
/** The forms of one `$any`. A last pattern takes the rarer ones. A judgement. */
const MOST_ALTERNATIVES = 8;
/** When fields must be dropped, a labelled line is worth so many others. A judgement. */
const PAIR_WEIGHT = 2;
/** How many levels of blocks a draft has. A judgement. */
const DEEPEST = 2;

const PAIRS = { $each: { $pairs: {} }, $key: '@key => snake', $value: '@value => auto' };

/** Whether `$pairs` gives each of these lines under a key of its own. */
function fitsPairs(records: Item[][]): boolean {
  return records.every((record) => {
    const lines = record.map(({ line }) => line);
    const keys = lines
      .filter(({ text }) => text.includes(':'))
      .map(({ text }) => text.replace(/:.*|[^\p{L}\p{N}:]/gu, '').toLowerCase());
    const hangs = lines.some((line, at) => at > 0 && line.indent > (lines[at - 1]?.indent ?? 0) && !isLabelled(line));
    return !hangs && new Set(keys).size === keys.length && record.every(({ kind }) => !kind || kind instanceof Form);
  });
}

function isHeading(form: Form, records: Item[][]): boolean {
  const heads = ({ kind, line }: Item, at: number, record: Item[]): boolean =>
    kind === form &&
    (at === 0 || line.afterBlank || line.rule !== undefined || (record[at + 1]?.line.indent ?? 0) > line.indent);
  return form.isEmpty && records.some((record) => record.some(heads));
}

/** Lines that open with one keyword and go on in several ways are one list. */
function familiesOf(forms: Form[], repeats: (form: Form) => boolean): Form[][] {
  const families = new Map<Form | string, Form[]>();
  for (const form of forms) {
    const [first] = form.pieces;
    const isKeyword = first?.role === 'word' && /^[a-z]/.test(first.text);
    entryOf(families, isKeyword ? `${form.first.indent} ${first.text}` : form, () => []).push(form);
  }
  return [...families.values()].flatMap((family) => (family.some(repeats) ? [family] : family.map((form) => [form])));
}

/** The lists that have no line of their own: a wider list reads them all. */
function coveredOf(lists: Form[]): Form[] {
  const covered: Form[] = [];
  const regexes = new Map(lists.map((form) => [form, regexOf(form.pattern(false))]));
  for (const form of lists.toReversed()) {
    const lines = [...form.lines.keys()];
    const covers = (other: Form): boolean =>
      other !== form && !covered.includes(other) && lines.every(({ text }) => regexes.get(other)?.test(text));
    if (lists.some(covers)) covered.push(form);
  }
  return covered;
}

function fieldsOf(records: Item[][], canPair: boolean): DraftField[] {
  const counts = new Map<Form | RowList, number>();
  for (const { kind } of records.flat()) if (kind) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  let forms = [...counts.keys()].filter(
    (kind): kind is Form => kind instanceof Form && kind.holes.length > 0 && !isHeading(kind, records),
  );
  const isColonPair = (form: Form): boolean => form.isPair && /^[^:]*:(?:\s|$)/.test(form.first.text);
  const usesPairs = canPair && forms.filter(isColonPair).length > MOST_PAIRS && fitsPairs(records);
  if (usesPairs) forms = forms.filter((form) => !isColonPair(form));
  const worth = (form: Form): number => (counts.get(form) ?? 0) * (form.isPair ? PAIR_WEIGHT : 1);
  const kept = new Set(forms.toSorted((a, b) => worth(b) - worth(a)).slice(0, MOST_FIELDS));
  // A pattern may also fit another form's line, and then one value would hide the other.
  const repeating = [...kept].filter((form) => {
    const regex = regexOf(form.pattern(false));
    return records.some((record) => record.filter(({ line }) => regex.test(line.text)).length > 1);
  });
  const repeats = (form: Form): boolean => repeating.includes(form);
  const families = familiesOf(
    forms.filter((form) => kept.has(form)),
    repeats,
  );
  const covered = coveredOf(families.flatMap((family) => (family.length === 1 ? family.filter(repeats) : [])));
  const fields = [...counts.keys()].flatMap((kind): DraftField[] => {
    if (!(kind instanceof Form)) return [[kind.key, kind.template]];
    const family = families.find(([first]) => first === kind);
    if (!family || covered.includes(kind)) return [];
    if (family.length > 1) {
      const common = family.toSorted((a, b) => worth(b) - worth(a)).slice(0, MOST_ALTERNATIVES);
      const patterns = common.toSorted((a, b) => b.pieces.length - a.pieces.length).map((form) => form.pattern(true));
      const others = family.length > common.length ? [`${kind.pattern(false, 1)} {other:rest}`] : [];
      return [[kind.pieces[0]?.text ?? kind.key, [{ $any: [...patterns, ...others] }]]];
    }
    const isLabel = kind.pieces[0]?.role === 'label';
    const selector = kind.selector(kind.holes.length > 1 || (repeats(kind) && !isLabel));
    return [[kind.key, repeats(kind) ? [selector] : selector]];
  });
  return usesPairs ? [...fields, ['pairs', PAIRS]] : fields;
}

/** One template for all these records: their own lines, and a list of the blocks in them. */
export function draftRecord(records: Item[][], depth = 0): Value | undefined {
  const cut = depth < DEEPEST ? blocksOf(records) : undefined;
  const found = cut && withEnd(cut);
  const block = found && draftRecord(found.blocks, depth + 1);
  const fields = block ? fieldsOf(found.outside, false) : fieldsOf(records, true);
  if (block) {
    const isOutline = isObject(found.selector) && found.selector.$start === '/^\\S/';
    const isUntitled = share(found.blocks, ([head]) => head?.kind === found.blocks[0]?.[0]?.kind) < 1;
    const titled = isOutline && isUntitled && isObject(block) && !('$each' in block);
    fields.push([
      'items',
      [found.selector, titled ? objectTemplate([['title', '/^(\\S.*?):?\\s*$/'], ...Object.entries(block)]) : block],
    ]);
  }
  const [only, more] = fields;
  if (only === undefined) return undefined;
  const isWhole = only[1] === PAIRS || (depth === 0 && typeof only[1] !== 'string');
  return !more && isWhole ? only[1] : objectTemplate(fields);
}
