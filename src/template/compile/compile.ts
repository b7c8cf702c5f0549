import { amend, type Location } from '../../base/errors.js';
import { holds, isAwkwardKey } from '../../base/value.js';
import { isVariable, type Selector, selectorFault, unknownVariable } from '../check/selector.js';
import {
  fixedKeysOf,
  merged,
  NO_FIELDS,
  objectShape,
  partReadBy,
  pathsReadBy,
  type Shape,
  shapeOf,
  totalledSelectors,
} from '../check/shape.js';
import { type Definitions, type Each, type In, partsOf, selectorOf, type Template } from '../check/tree.js';
import type { Chain } from '../filters/chain.js';
import { compileFormula } from '../formula/compile.js';
import { UNCOUNTED } from '../run/doubt.js';
import { withFileField } from '../run/file-field.js';
import type { RecordSelector, Source, Sources, Use, ValueSelector } from '../source.js';
import { checkingFill } from '../steps/fill-check.js';
import { compileSteps } from '../steps/steps.js';
import { type Context, type Evaluate, lineOf, withFields } from './context.js';
import { type EachParts, EachProgram } from './each.js';
import { embedded } from './embedded.js';
import type { FieldReaders } from './fields.js';
import { firstOf } from './first.js';
import { byKind, constant } from './kinds.js';
import { type MergePart, mergeOf } from './merge.js';
import { calculatingObject, objectOf } from './objects.js';
import { recursion } from './recursion.js';
import { doubtingEmptyList, doubtingGaps, selection, useBefore, withFilters, withoutEmpty } from './select.js';
import { followedBy } from './then.js';
import { within } from './within.js';

/** What a template is compiled against. */
export interface Setting {
  source: Source;
  /** The nearest enclosing record selector; none at a document's root. */
  enclosing?: { selector: Selector; records: RecordSelector<unknown, unknown> };
  /** The fields that a formula here may read. */
  fields?: Shape;
}

type ObjectTemplate = Extract<Template, { kind: 'object' }>;

const readsFields = (template: Template): boolean => pathsReadBy(template).length > 0;
const calculates = (template: Template): boolean => template.kind === 'object' && template.parts.some(readsFields);

function scopeOf({ source, enclosing }: Setting): unknown {
  return enclosing ? enclosing.records.scope : source.rootScope;
}

function locating(evaluate: Evaluate, locate: (context: Context) => Location): Evaluate {
  return (context) => {
    try {
      return evaluate(context);
    } catch (error) {
      throw amend(error, { location: locate(context) });
    }
  };
}

/** Turns a checked template into closures. */
export class Compiler {
  /** The ids of the selectors that match in any input. */
  readonly undiscerning = new Set<number>();
  /** What to say of a selector that never matches. */
  readonly caveats = new Map<Selector, string>();
  /** Each list as it was last compiled. Only one in `$defs` is compiled more than once. */
  readonly lists = new Map<Each, EachProgram>();
  private readonly totalled = new Set<Selector>();
  /** Keyed by setting and use as well as name, so that a recursive definition comes back to one already begun. */
  private readonly compiled = new Map<unknown, Map<string, { evaluate?: Evaluate }>>();

  constructor(
    private readonly definitions: Definitions,
    private readonly sources: Sources,
    private readonly vars: ReadonlyMap<string, string>,
    private readonly readers: FieldReaders,
  ) {}

  compile(template: Template, setting: Setting, use: Use = 'value'): Evaluate {
    const here = (context: Context): Location => setting.source.locate(context.node);
    const all = (parts: Template[]): Evaluate[] => parts.map((part) => this.compile(part, setting));
    switch (template.kind) {
      case 'literal':
        return constant(template.value);
      case 'input':
        return template.fact === 'file'
          ? ({ origin }) => origin.file ?? undefined
          : (context) => lineOf(setting.source, context);
      case 'select':
        return this.select(template.selector, template.filters, setting, use);
      case 'match': {
        const { records } = setting.enclosing as NonNullable<Setting['enclosing']>;
        return withFilters((context) => records.value(context.node), template.filters, here, setting.source);
      }
      case 'calc': {
        const { readers, vars } = this;
        const reach = 'A formula reads the fields that stand before it in the same object.';
        const calculate = compileFormula(template.formula, {
          fields: setting.fields ?? NO_FIELDS,
          reach,
          readers,
          vars,
        });
        return doubtingEmptyList(
          locating((context) => calculate(context) ?? undefined, here),
          use,
          template.formula,
          here,
        );
      }
      case 'object':
        if (calculates(template)) return this.calculating(template, setting);
        return objectOf({ keys: template.keys, parts: all(template.parts), ids: [] });
      case 'list': {
        const parts = all(template.parts);
        return (context) => parts.map((part) => part(context) ?? null);
      }
      case 'first':
        return firstOf(template.parts.map((part) => this.compile(part, setting, use === 'value' ? use : 'test')));
      case 'merge':
        return this.merge(template, setting, here);
      case 'filtered': {
        const body = this.compile(template.body, setting, useBefore(template.filters, use));
        const evaluate = withFilters(body, template.filters, here, setting.source);
        return use === 'test' ? withoutEmpty(evaluate) : evaluate;
      }
      case 'each': {
        const { evaluate } = this.each(template, setting);
        return use === 'value' ? evaluate : withoutEmpty(evaluate, template.key !== undefined);
      }
      case 'in':
        return this.in(template, setting, use === 'test' ? use : 'value');
      case 'then': {
        const results = this.sources.results();
        const body = this.compile(template.body, setting);
        const next = this.compile(template.next, { source: results }, use);
        return followedBy(body, next, results, setting.enclosing && setting.source);
      }
      case 'ref':
        return this.ref(template, setting, use);
    }
  }

  /** Compiles a record selector, and gives the setting inside its records. */
  enter(selector: Selector, setting: Setting): Setting & Required<Pick<Setting, 'enclosing'>> {
    if (isVariable(selector)) throw selectorFault(selector, 'a variable is text, so it cannot select records');
    const records = setting.source.records(selector, scopeOf(setting));
    if (records.matchesAnything) this.undiscerning.add(selector.id);
    if (records.caveat) this.caveats.set(selector, records.caveat);
    return { source: setting.source, enclosing: { selector, records }, fields: setting.fields };
  }

  /** The setting of an object's field. `earlier` has the fields of the parts before it in `$merge`. */
  atField({ keys, parts }: ObjectTemplate, index: number, setting: Setting, earlier = NO_FIELDS): Setting {
    if (parts[index]?.kind === 'select') return setting;
    return { ...setting, fields: merged([earlier, objectShape(keys.slice(0, index), parts, this.definitions)]) };
  }

  private calculating(object: ObjectTemplate, setting: Setting, earlier?: Shape): Evaluate {
    const parts = object.parts.map((part, index) => this.compile(part, this.atField(object, index, setting, earlier)));
    return calculatingObject(object.keys, parts, earlier !== undefined);
  }

  /** Whether any object that a template gives is new, so that `$merge` may change it. */
  private givesOwnObject(template: Template, setting: Setting, entered: string[] = []): boolean {
    const gives = (part: Template, names = entered): boolean => this.givesOwnObject(part, setting, names);
    if (template.kind === 'select') return setting.source.makesObjects === true && !template.filters;
    if (template.kind === 'in') return !template.from && gives(template.body);
    if (template.kind === 'first') return template.parts.every((part) => gives(part));
    if (template.kind !== 'ref') return template.kind === 'object' || template.kind === 'merge';
    return (
      !entered.includes(template.name) &&
      gives(this.definitions.get(template.name) as Template, [...entered, template.name])
    );
  }

  private merge(
    merge: Extract<Template, { kind: 'merge' }>,
    setting: Setting,
    here: (context: Context) => Location,
  ): Evaluate {
    const parts = merge.parts.map((part, index) => this.mergePart(part, merge.parts.slice(0, index), setting));
    const keys = merge.parts.flatMap((part) => fixedKeysOf(part, this.definitions) ?? [undefined]);
    const areApart = keys.every((key) => key && !isAwkwardKey(key)) && new Set(keys).size === keys.length;
    return mergeOf(parts, { site: merge, here, areApart });
  }

  private mergePart(part: Template, before: Template[], setting: Setting): MergePart {
    const isOwn = this.givesOwnObject(part, setting);
    if (part.kind !== 'object' || !calculates(part))
      return { evaluate: this.compile(part, setting), calculates: false, isOwn };
    const earlier = merged(before.map((each) => shapeOf(each, this.definitions)));
    return { evaluate: this.calculating(part, setting, earlier), calculates: true, isOwn: false };
  }

  /** A `$where` or a `$key`. If it has a formula, the fields that this reads are worked out for it first. */
  private beforeItem(part: Template, item: Template, setting: Setting, use?: Use): Evaluate {
    if (!readsFields(part)) return this.compile(part, setting, use);
    const evaluate = this.compile(part, { ...setting, fields: shapeOf(item, this.definitions) }, use);
    const read = partReadBy(part, item);
    const fields = this.compile(read, setting);
    const ids = partsOf(read, this.definitions).flatMap((field) => selectorOf(field)?.id ?? []);
    // The item's matches are counted when it is built whole.
    const { matches, notes } = UNCOUNTED;
    return (context) => {
      const value = evaluate(withFields(context, fields({ ...context, matches }) ?? null));
      // But if every item is dropped, the template has still matched.
      if (!holds(value ?? null) && ids.length > 0 && ids.every((id) => context.matches[id] === 0))
        fields({ ...context, notes });
      return value;
    };
  }

  /** Where a formula needs the whole item, and dropping others cannot change it, it is built once for both. */
  private whereAndItem(
    where: Template | undefined,
    item: Template,
    setting: Setting,
  ): Pick<EachParts, 'where' | 'item' | 'testsItem'> {
    if (!where || !readsFields(where) || item.kind === 'object' || setting.source.countsPositions)
      return { where: where && this.beforeItem(where, item, setting, 'test'), item: this.compile(item, setting) };
    const test = this.compile(where, { ...setting, fields: shapeOf(item, this.definitions) }, 'test');
    return { where: test, item: this.compile(item, setting), testsItem: true };
  }

  private each(each: Each, setting: Setting): EachProgram {
    const inner = this.enter(each.records, { ...setting, fields: undefined });
    const { where, key, item, steps } = each;
    for (const selector of totalledSelectors(each)) this.totalled.add(selector);
    const { fileField } = each;
    const parts = this.whereAndItem(where, item, inner);
    parts.item = byKind(parts.item);
    let items = shapeOf(item, this.definitions);
    if (fileField !== undefined) {
      const own = parts.item;
      const named: Evaluate = (context) => withFileField(own(context) ?? null, fileField, context.origin.file);
      parts.item = locating(named, ({ node }) => setting.source.locate(node));
      items = merged([objectShape([fileField], [{ kind: 'input', fact: 'file' }], this.definitions), items]);
    }
    const program = new EachProgram(each, setting.source, inner.enclosing.records, {
      ...parts,
      key: key && this.beforeItem(key, item, inner),
      steps: steps && compileSteps(steps, items, { readers: this.readers, vars: this.vars }),
      fillCheck: this.fillCheck(each, inner),
    });
    this.lists.set(each, program);
    return program;
  }

  private fillCheck(each: Each, setting: Setting): EachParts['fillCheck'] {
    const { where, item, steps: { fill } = {} } = each;
    if (!fill) return undefined;
    const names = fill.map(({ name }) => name);
    const build = where && this.compile(partReadBy(where, item, names), setting);
    return checkingFill(each, fill, shapeOf(item, this.definitions), this.vars, build);
  }

  private select(selector: Selector, filters: Chain | undefined, setting: Setting, use: Use): Evaluate {
    const { source } = setting;
    const compiled = isVariable(selector)
      ? this.variable(selector)
      : source.value(selector, scopeOf(setting), useBefore(filters, use));
    if (compiled.caveat) this.caveats.set(selector, compiled.caveat);
    const checked = this.totalled.has(selector) ? doubtingGaps(compiled, selector, source) : compiled;
    return selection(checked, selector, filters, source, use);
  }

  private variable(selector: Selector): ValueSelector<unknown> {
    const name = selector.text.slice(1);
    const value = this.vars.get(name);
    if (value === undefined) throw selectorFault(selector, ...unknownVariable(name, this.vars));
    return { get: () => value };
  }

  private in({ records: selector, body, from }: In, setting: Setting, use: Use): Evaluate {
    const inner = this.enter(selector, setting);
    const { records } = inner.enclosing;
    const source = from && this.sources.named(from);
    const own = this.compile(body, source ? { source, fields: setting.fields } : inner, use);
    return within(records, selector.id, source ? embedded(own, selector, setting.source, source, from) : byKind(own));
  }

  private ref({ name, place }: Extract<Template, { kind: 'ref' }>, setting: Setting, use: Use): Evaluate {
    const key = setting.enclosing?.selector ?? setting.source;
    const byName = this.compiled.get(key) ?? new Map<string, { evaluate?: Evaluate }>();
    this.compiled.set(key, byName);
    const call = `${use} ${name}`;
    const slot = byName.get(call) ?? {};
    if (!byName.has(call)) {
      byName.set(call, slot);
      slot.evaluate = this.compile(this.definitions.get(name) as Template, { ...setting, fields: undefined }, use);
    }
    if (slot.evaluate) return slot.evaluate;
    return recursion(slot, { name, place }, setting.source);
  }
}
