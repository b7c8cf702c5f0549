import type { Value } from '../../base/value.js';
import type { Chain } from '../filters/chain.js';
import type { Formula, Term } from '../formula/parse.js';
import type { Place, Syntax } from '../read/syntax.js';
import type { Selector, Site } from './selector.js';

export const SOURCE_NAMES = ['xml', 'html', 'text', 'json'] as const;
export type SourceName = (typeof SOURCE_NAMES)[number];

export const DUPLICATE_RULES = ['first', 'last', 'list'] as const;

export const INPUT_FACTS = ['file', 'line'] as const;

export interface FieldName extends Site {
  name: string;
}

export interface Total {
  name: string;
  formula: Formula;
  filters?: Chain;
}

/** What is done to a list's items, in this order. */
export interface Steps {
  fill?: FieldName[];
  group?: FieldName[];
  pivot?: FieldName;
  totals?: Total[];
  sort?: FieldName[];
  limit?: number;
}

/** A list, or with `key` an object, with an entry for each match. */
export interface Each {
  kind: 'each';
  records: Selector;
  item: Template;
  where?: Template;
  key?: Template;
  duplicates?: (typeof DUPLICATE_RULES)[number];
  steps?: Steps;
  /** With `--concat`, the field that each item gets for its input's name, before the steps. */
  fileField?: string;
  filters?: Chain;
}

export interface In {
  kind: 'in';
  records: Selector;
  body: Template;
  from?: SourceName;
}

/** Stands in the path of each selector in a `$then`. */
export const IN_THEN = '($then)';

/** `next` reads the result of `body`, and not the input. */
export interface Then {
  kind: 'then';
  body: Template;
  next: Template;
}

/** A checked template. */
export type Template =
  | Each
  | In
  | Then
  | { kind: 'literal'; value: Value }
  | { kind: 'input'; fact: (typeof INPUT_FACTS)[number] }
  | { kind: 'calc'; formula: Formula }
  | { kind: 'select'; selector: Selector; filters?: Chain }
  /** What the enclosing record selector's match is as a value. */
  | { kind: 'match'; filters?: Chain }
  | { kind: 'object'; keys: string[]; parts: Template[] }
  | { kind: 'list'; parts: Template[] }
  | { kind: 'first'; parts: Template[] }
  | { kind: 'merge'; parts: Template[]; path: string; place: Place }
  | { kind: 'filtered'; body: Template; filters: Chain }
  | { kind: 'ref'; name: string; place: Place };

export type Definitions = ReadonlyMap<string, Template>;

export interface TemplateFile {
  root: Template;
  definitions: Definitions;
  /** Every selector, by id. */
  selectors: Selector[];
  description?: string;
  from?: SourceName;
  namespaces: Record<string, string>;
  exact: boolean;
  lenient: boolean;
  /** What may be left unread. The source gives it its meaning. */
  ignore: Syntax[];
  types: ReadonlyMap<string, Syntax>;
  /** Its group in `jtx list`. */
  topic?: string;
  /** Whether `jtx auto` may choose it. */
  auto: boolean;
  tests?: Syntax;
}

/** The templates that `template` holds or refers to, but for a `$then`, which reads none of the input. */
export function partsOf(template: Template, definitions: Definitions): Template[] {
  switch (template.kind) {
    case 'each':
      return [template.where, template.key, template.item].filter((part) => part !== undefined);
    case 'in':
    case 'then':
    case 'filtered':
      return [template.body];
    case 'ref':
      return [definitions.get(template.name) as Template];
    default:
      return 'parts' in template ? template.parts : [];
  }
}

export const beforeThen = (template: Template): Template =>
  template.kind === 'then' ? beforeThen(template.body) : template;

export function selectorOf(template: Template): Selector | undefined {
  if (template.kind === 'select') return template.selector;
  return 'records' in template ? template.records : undefined;
}

/** Visits each part once, in order, and goes into those for which `enter` is true. */
export function walk(root: Template, definitions: Definitions, enter: (template: Template) => boolean): void {
  const seen = new Set<Template>();
  const visit = (template: Template): void => {
    if (seen.has(template)) return;
    seen.add(template);
    if (enter(template)) partsOf(template, definitions).forEach(visit);
  };
  visit(root);
}

/** The parts that `walk` visits. */
function partsIn(root: Template, definitions: Definitions, enter = (_: Template): boolean => true): Template[] {
  const parts: Template[] = [];
  walk(root, definitions, (part) => {
    parts.push(part);
    return enter(part);
  });
  return parts;
}

/** In order, and without those of a `$then`. */
export const selectorsIn = (root: Template, definitions: Definitions): Selector[] =>
  partsIn(root, definitions).flatMap((part) => selectorOf(part) ?? []);

/** The functions whose result changes if a list has its own total among its rows. */
const MIND_TOTAL_ROW = ['sum', 'avg', 'count', 'max', 'median', 'percentile', 'distinct', 'last'];

const minds = (term: Term): boolean =>
  'args' in term && ((term.kind === 'call' && MIND_TOTAL_ROW.includes(term.name)) || term.args.some(minds));

/** The record selectors of the lists that are added up, by `$totals`, by a formula beside them, or by their `$then`. */
export function addedUp(root: Template, definitions: Definitions): Set<Selector> {
  const found = new Set<Selector>();
  const isFold = (part: Template): boolean => part.kind === 'calc' && minds(part.formula.term);
  const addsUp = (next: Template, followed: Template[] = []): boolean =>
    partsIn(next, definitions).some((part) => {
      if (part.kind === 'then') return !followed.includes(part) && addsUp(part.next, [...followed, part]);
      return isFold(part) || (part.kind === 'each' && part.steps?.totals !== undefined);
    });
  /** Visits the parts that make one result, and not the items of its lists. */
  const visitFields = (whole: Template): void => {
    const parts = partsIn(whole, definitions, ({ kind }) => kind !== 'each');
    if (parts.some((part) => isFold(part) || (part.kind === 'then' && addsUp(part.next))))
      for (const part of parts) if (part.kind === 'each') found.add(part.records);
  };
  visitFields(root);
  walk(root, definitions, (template) => {
    if (template.kind !== 'each') return true;
    if (template.steps?.totals) found.add(template.records);
    visitFields(template.item);
    return true;
  });
  return found;
}
