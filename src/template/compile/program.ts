import { detached, isObject, objectFrom, type Value } from '../../base/value.js';
import { forConcat } from '../check/concat.js';
import type { Selector } from '../check/selector.js';
import { pathsReadBy, type Shape, shapeOf } from '../check/shape.js';
import { type SourceName, selectorsIn, type Template, type TemplateFile } from '../check/tree.js';
import { withOperands } from '../formula/gaps.js';
import type { Exactness } from '../run/audit.js';
import type { OuterList, Plan, RecordSelector, Source, Sources } from '../source.js';
import { Compiler, type Setting } from './compile.js';
import type { Evaluate } from './context.js';
import { type EachProgram, thenCalling } from './each.js';
import { FieldReaders, type UncheckedField } from './fields.js';
import { type InnerList, innerListsOf } from './inner-lists.js';

export interface StreamedList {
  kind: 'streamed';
  program: EachProgram;
  /** How many lists and objects enclose its items in the result. */
  depth: number;
  /** What a later formula needs of each item, if one reads the list. */
  keep?: (item: Value) => Value;
  inner: InnerList[];
}

/** The result as it is written: the structure around the streamed lists, and whole values for the rest. */
export type Layout =
  | StreamedList
  | { kind: 'value'; evaluate: Evaluate }
  /** `isRead` says that a later formula reads its result. */
  | { kind: 'then'; body: Layout; next: Stage; source: Source; isRead: boolean }
  | { kind: 'container'; keys?: string[]; parts: Layout[] }
  | { kind: 'in'; selector: Selector; records: RecordSelector<unknown, unknown>; body: Layout };

/** A template and how it reads its document, which is an input or the result before a `$then`. */
export interface Stage {
  from: SourceName;
  exactness: Exactness;
  /** The whole template, for a document that is all there. */
  evaluate: Evaluate;
  outerLists: OuterList[];
  plan: Plan<unknown>;
  layout: Layout;
  streamed: StreamedList[];
  /** The `$then` of each part that streams. */
  stages: Stage[];
}

export interface ManyInputs {
  concat?: boolean;
  fileField?: string;
}

/** What `--concat` needs to take the records of many inputs into one list. */
export interface Joining {
  /** The template without its `$then`s. */
  head: Template;
  source: Source;
  /** Undefined if `head` chooses among plain lists, so that its results are joined instead. */
  list?: EachProgram;
  /** Each `$in` around the list, outermost first. */
  within: NonNullable<Setting['enclosing']>[];
  evaluate: Evaluate;
  /** Each `$then`, the last first. */
  after: { template: Template; stage: Stage }[];
  fileField?: string;
}

/** A template that is ready to run on any number of inputs. */
export interface Program extends Stage {
  file: TemplateFile;
  /** The ids of the selectors that match in any input, or read none. */
  undiscerning: ReadonlySet<number>;
  /** What to say of a selector that never matches. */
  caveats: ReadonlyMap<Selector, string>;
  uncheckedFields: readonly UncheckedField[];
  /** How many ids matches are counted under. */
  counters: number;
  joining?: Joining;
}

function outerLists(template: Template, within: Selector[]): OuterList[] {
  if (template.kind === 'each') return [{ each: template, within }];
  if (template.kind === 'then') return outerLists(template.body, within);
  if (template.kind === 'in' && !template.from) return outerLists(template.body, [...within, template.records]);
  if (template.kind === 'object' || template.kind === 'list')
    return template.parts.flatMap((part) => outerLists(part, within));
  return [];
}

function keeping(paths: string[][], items: Shape): StreamedList['keep'] {
  if (paths.length === 0) return undefined;
  if (paths.some((path) => path.length === 0)) return detached;
  const names = withOperands(
    paths.map(([name]) => name as string),
    items,
  );
  return (item) =>
    detached(
      isObject(item)
        ? objectFrom(names.filter((name) => Object.hasOwn(item, name)).map((name) => [name, item[name] as Value]))
        : item,
    );
}

/** What all the stages of a program share. */
interface Build {
  compiler: Compiler;
  file: TemplateFile;
  sources: Sources;
  exactness: Exactness;
}

/** `outerDepth` is how many lists and objects enclose its result. */
function buildStage(build: Build, root: Template, from: SourceName, source: Source, outerDepth = 0): Stage {
  const { compiler, file, sources, exactness } = build;
  const whole = compiler.compile(root, { source });
  const evaluate = source.noteLeftovers ? thenCalling(whole, source.noteLeftovers) : whole;
  const lists = outerLists(root, []);
  const plan = source.plan({ root, definitions: file.definitions, lists });
  const streamed: StreamedList[] = [];
  const stages: Stage[] = [];

  /** `read` has the paths, from this template's result, that later formulas read. */
  const lay = (template: Template, setting: Setting, depth: number, read: string[][]): Layout => {
    if (outerLists(template, []).some(({ each }) => !plan.obstacles.has(each))) {
      if (template.kind === 'each') {
        const program = compiler.lists.get(template) as EachProgram;
        const list: StreamedList = {
          kind: 'streamed',
          program,
          depth: depth + 1,
          keep: keeping(read, shapeOf(template.item, file.definitions)),
          inner: read.length > 0 ? [] : innerListsOf(template, plan, compiler.lists),
        };
        streamed.push(list);
        return list;
      }
      if (template.kind === 'then') {
        const body = lay(template.body, setting, 0, []);
        const next = buildStage(build, template.next, 'json', sources.results(), depth);
        stages.push(next);
        return { kind: 'then', body, next, source, isRead: read.length > 0 };
      }
      if (template.kind === 'in') {
        const inner = compiler.enter(template.records, setting);
        return { kind: 'in', ...inner.enclosing, body: lay(template.body, inner, depth, read) };
      }
      if (template.kind === 'list')
        return {
          kind: 'container',
          parts: template.parts.map((part) =>
            lay(
              part,
              setting,
              depth + 1,
              read.map(() => []),
            ),
          ),
        };
      if (template.kind === 'object') {
        const { keys } = template;
        const paths = [...read, ...template.parts.flatMap(pathsReadBy)];
        const parts = template.parts.map((part, index) => {
          const below = paths.flatMap(([name = keys[index], ...rest]) => (name === keys[index] ? [rest] : []));
          return lay(part, compiler.atField(template, index, setting), depth + 1, below);
        });
        return { kind: 'container', keys, parts };
      }
    }
    return { kind: 'value', evaluate: template === root ? evaluate : compiler.compile(template, setting) };
  };

  const layout = lay(root, { source }, outerDepth, []);
  return { from, exactness, evaluate, outerLists: lists, plan, layout, streamed, stages };
}

function buildJoining(build: Build, source: Source, fileField: string | undefined): Joining {
  const { compiler, file, sources } = build;
  const after: Joining['after'] = [];
  let head = file.root;
  for (; head.kind === 'then'; head = head.body)
    after.push({ template: head.next, stage: buildStage(build, head.next, 'json', sources.results()) });
  const evaluate = compiler.compile(head, { source });
  const within: Joining['within'] = [];
  let setting: Setting = { source };
  let inner: Template = head;
  for (; inner.kind === 'in' && !inner.from; inner = inner.body) {
    const entered = compiler.enter(inner.records, setting);
    within.push(entered.enclosing);
    setting = entered;
  }
  const list = inner.kind === 'each' ? compiler.lists.get(inner) : undefined;
  return { head, source, list, within, evaluate, after, fileField };
}

/** The ids of the selectors that are never applied to the input. */
function apartFromInput({ root, definitions, selectors }: TemplateFile): number[] {
  const applied = new Set(selectorsIn(root, definitions));
  return selectors.filter((selector) => !applied.has(selector)).map(({ id }) => id);
}

export function buildProgram(
  given: TemplateFile,
  from: SourceName,
  sources: Sources,
  vars: ReadonlyMap<string, string>,
  exactness: Exactness,
  { concat, fileField }: ManyInputs,
): Program {
  const file = concat ? { ...given, root: forConcat(given.root, given.definitions, fileField) } : given;
  const source = sources.named(from);
  const readers = new FieldReaders(file.selectors.length);
  const compiler = new Compiler(file.definitions, sources, vars, readers);
  const build = { compiler, file, sources, exactness };
  return {
    ...buildStage(build, file.root, from, source),
    joining: concat ? buildJoining(build, source, fileField) : undefined,
    file,
    undiscerning: new Set([...compiler.undiscerning, ...apartFromInput(file)]),
    caveats: compiler.caveats,
    uncheckedFields: readers.unchecked,
    counters: readers.counters,
  };
}
