import { detached, isObject, objectFrom, type Value } from '../../base/value.js';
import type { Selector } from '../check/selector.js';
import { pathsReadBy, type Shape, shapeOf } from '../check/shape.js';
import type { SourceName, Template, TemplateFile } from '../check/tree.js';
import { withOperands } from '../formula/gaps.js';
import type { Exactness } from '../run/audit.js';
import type { OuterList, Plan, RecordSelector, Source } from '../source.js';
import { Compiler, type Setting } from './compile.js';
import type { Evaluate } from './context.js';
import { type EachProgram, thenCalling } from './each.js';
import { FieldReaders, type UncheckedField } from './fields.js';

export interface StreamedList {
  kind: 'streamed';
  program: EachProgram;
  /** How many lists and objects enclose its items in the result. */
  depth: number;
  /** What a later formula needs of each item, if one reads the list. */
  keep?: (item: Value) => Value;
}

/** The result as it is written: the structure around the streamed lists, and whole values for the rest. */
export type Layout =
  | StreamedList
  | { kind: 'value'; evaluate: Evaluate }
  | { kind: 'container'; keys?: string[]; parts: Layout[] }
  | { kind: 'in'; selector: Selector; records: RecordSelector<unknown, unknown>; body: Layout };

/** A template that is ready to run on any number of inputs. */
export interface Program {
  file: TemplateFile;
  from: SourceName;
  exactness: Exactness;
  /** The whole template, for a document that is all there. */
  evaluate: Evaluate;
  outerLists: OuterList[];
  plan: Plan<unknown>;
  layout: Layout;
  streamed: StreamedList[];
  /** The ids of the selectors that match in any input. */
  undiscerning: ReadonlySet<number>;
  /** What to say of a selector that never matches. */
  caveats: ReadonlyMap<Selector, string>;
  uncheckedFields: readonly UncheckedField[];
  /** How many ids matches are counted under. */
  counters: number;
}

function outerLists(template: Template, within: Selector[]): OuterList[] {
  if (template.kind === 'each') return [{ each: template, within }];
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

export function buildProgram(
  file: TemplateFile,
  from: SourceName,
  sourceNamed: (name: SourceName) => Source,
  vars: ReadonlyMap<string, string>,
  exactness: Exactness,
): Program {
  const source = sourceNamed(from);
  const readers = new FieldReaders(file.selectors.length);
  const compiler = new Compiler(file.definitions, sourceNamed, vars, readers);
  const root = compiler.compile(file.root, { source });
  const evaluate = source.noteLeftovers ? thenCalling(root, source.noteLeftovers) : root;
  const lists = outerLists(file.root, []);
  const plan = source.plan({ root: file.root, definitions: file.definitions, lists });
  const streamed: StreamedList[] = [];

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
        };
        streamed.push(list);
        return list;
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
    return { kind: 'value', evaluate: template === file.root ? evaluate : compiler.compile(template, setting) };
  };

  const layout = lay(file.root, { source }, 0, []);
  return {
    file,
    from,
    exactness,
    evaluate,
    outerLists: lists,
    plan,
    layout,
    streamed,
    undiscerning: compiler.undiscerning,
    caveats: compiler.caveats,
    uncheckedFields: readers.unchecked,
    counters: readers.counters,
  };
}
