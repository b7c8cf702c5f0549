import { amend, JtxError, type Location } from '../base/errors.js';
import { isFullStack, MAX_NESTING } from '../base/limits.js';
import { describe, isObject, objectFrom, objectMaker, type Value } from '../base/value.js';
import { relocated } from './audit.js';
import { type Context, count, type Evaluate, inside } from './context.js';
import { EachProgram } from './each.js';
import type { Chain } from './filters/chain.js';
import { isVariable, type Selector, selectorFault, unknownVariable, usedAt } from './selector.js';
import type { RecordSelector, Source, Use, ValueSelector } from './source.js';
import type { Definitions, Each, In, SourceName, Template } from './tree.js';

/** What a template is compiled against. */
export interface Setting {
  source: Source;
  /** The nearest enclosing record selector; none at a document's root. */
  enclosing?: { selector: Selector; records: RecordSelector<unknown, unknown> };
}

function scopeOf({ source, enclosing }: Setting): unknown {
  return enclosing ? enclosing.records.scope : source.rootScope;
}

/** What is asked of a value that goes through `filters` before it is put to `use`. */
function useBefore(filters: Chain | undefined, use: Use): Use {
  if (!filters) return use;
  return filters.names[0] === 'exists' ? 'existence' : 'value';
}

function withFilters(evaluate: Evaluate, filters: Chain | undefined, locate: (context: Context) => Location): Evaluate {
  if (!filters) return evaluate;
  return (context) => {
    const value = evaluate(context);
    try {
      return filters.apply(value);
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
  /** Keyed by setting as well as name, so that a recursive definition comes back to one already begun. */
  private readonly compiled = new Map<unknown, Map<string, { evaluate?: Evaluate }>>();

  constructor(
    private readonly definitions: Definitions,
    private readonly sourceNamed: (name: SourceName) => Source,
    private readonly vars: ReadonlyMap<string, string>,
  ) {}

  compile(template: Template, setting: Setting, use: Use = 'value'): Evaluate {
    const here = (context: Context): Location => setting.source.locate(context.node);
    const all = (parts: Template[]): Evaluate[] => parts.map((part) => this.compile(part, setting));
    switch (template.kind) {
      case 'literal':
        return () => template.value;
      case 'select':
        return this.select(template.selector, template.filters, setting, use);
      case 'match': {
        const { records } = setting.enclosing as NonNullable<Setting['enclosing']>;
        return withFilters((context) => records.value(context.node), template.filters, here);
      }
      case 'object': {
        const parts = all(template.parts);
        return objectMaker(template.keys, (context: Context, index) => (parts[index] as Evaluate)(context) ?? null);
      }
      case 'list': {
        const parts = all(template.parts);
        return (context) => parts.map((part) => part(context) ?? null);
      }
      case 'first':
        return firstOf(template.parts.map((part) => this.compile(part, setting, use === 'value' ? use : 'test')));
      case 'merge':
        return mergeOf(all(template.parts), template, here);
      case 'filtered':
        return withFilters(
          this.compile(template.body, setting, useBefore(template.filters, use)),
          template.filters,
          here,
        );
      case 'each':
        return this.each(template, setting).evaluate;
      case 'in':
        return this.in(template, setting);
      case 'ref':
        return this.ref(template, setting);
    }
  }

  /** Compiles a record selector, and gives the setting inside its records. */
  enter(selector: Selector, setting: Setting): Required<Setting> {
    if (isVariable(selector)) throw selectorFault(selector, 'a variable is text, so it cannot select records');
    const records = setting.source.records(selector, scopeOf(setting));
    if (records.matchesAnything) this.undiscerning.add(selector.id);
    if (records.caveat) this.caveats.set(selector, records.caveat);
    return { source: setting.source, enclosing: { selector, records } };
  }

  private each(each: Each, setting: Setting): EachProgram {
    const inner = this.enter(each.records, setting);
    const program = new EachProgram(each, setting.source, inner.enclosing.records, (part, use) =>
      this.compile(part, inner, use),
    );
    this.lists.set(each, program);
    return program;
  }

  private select(selector: Selector, filters: Chain | undefined, setting: Setting, use: Use): Evaluate {
    const { id } = selector;
    const compiled = isVariable(selector)
      ? this.variable(selector)
      : setting.source.value(selector, scopeOf(setting), useBefore(filters, use));
    if (compiled.caveat) this.caveats.set(selector, compiled.caveat);
    const asksExistence = filters?.names[0] === 'exists';
    const evaluate: Evaluate = (context) => {
      const value = compiled.get(context);
      if (value !== undefined && (!compiled.found || compiled.found(context, value))) count(context, id);
      else if (asksExistence) return undefined;
      return value;
    };
    return withFilters(
      evaluate,
      filters,
      (context) => compiled.locate?.(context) ?? setting.source.locate(context.node),
    );
  }

  private variable(selector: Selector): ValueSelector<unknown> {
    const name = selector.text.slice(1);
    const value = this.vars.get(name);
    if (value === undefined) throw selectorFault(selector, ...unknownVariable(name, this.vars));
    return { get: () => value };
  }

  private in({ records: selector, body, from }: In, setting: Setting): Evaluate {
    const inner = this.enter(selector, setting);
    const { records } = inner.enclosing;
    const evaluate = from ? this.embedded(selector, body, setting.source, from) : this.compile(body, inner);
    return (context) => {
      const node = records.first(context);
      if (node === undefined) return undefined;
      count(context, selector.id);
      const value = evaluate(inside(context, node)) ?? null;
      records.used?.(node, context.notes, true);
      return value;
    };
  }

  private embedded(selector: Selector, body: Template, outer: Source, from: SourceName): Evaluate {
    const source = this.sourceNamed(from);
    const evaluate = this.compile(body, { source });
    return (context) => {
      const text = outer.text(context.node);
      if (from !== 'text' && text.trim() === '') return null;
      try {
        const notes = relocated(context.notes, () => outer.locate(context.node));
        const document = source.parse(text);
        const value = evaluate({ ...inside(context, document), notes });
        source.settle?.(document, notes);
        return value;
      } catch (error) {
        if (!(error instanceof JtxError)) throw error;
        // A line of the embedded text is not a line of the file.
        error.location = outer.locate(context.node);
        throw amend(error, { template: usedAt(selector).template });
      }
    };
  }

  private ref({ name, place }: Extract<Template, { kind: 'ref' }>, setting: Setting): Evaluate {
    const key = setting.enclosing?.selector ?? setting.source;
    const byName = this.compiled.get(key) ?? new Map<string, { evaluate?: Evaluate }>();
    this.compiled.set(key, byName);
    const slot = byName.get(name) ?? {};
    if (!byName.has(name)) {
      byName.set(name, slot);
      slot.evaluate = this.compile(this.definitions.get(name) as Template, setting);
    }
    if (slot.evaluate) return slot.evaluate;
    const tooDeep = ({ depth, node }: Context): JtxError =>
      new JtxError('LIMIT_RECURSION', `$ref "${name}" passes the recursion limit, at ${depth} levels`, {
        hint: 'If it makes no progress, have each level select a smaller part than the last.',
        location: setting.source.locate(node),
        ...usedAt({ place, path: '', text: name }),
      });
    return (context) => {
      if (context.depth >= MAX_NESTING) throw tooDeep(context);
      try {
        return (slot.evaluate as Evaluate)({ ...context, depth: context.depth + 1 });
      } catch (error) {
        // A definition with many layers of its own fills the stack in fewer levels.
        throw isFullStack(error) ? tooDeep(context) : error;
      }
    };
  }
}

function firstOf(parts: Evaluate[]): Evaluate {
  return (context) => {
    for (const part of parts) {
      const value = part(context);
      if (value !== undefined && value !== null) return value;
    }
    return undefined;
  };
}

function mergeOf(
  parts: Evaluate[],
  site: Pick<Selector, 'path' | 'place'>,
  here: (context: Context) => Location,
): Evaluate {
  return (context) => {
    const merged = new Map<string, Value>();
    for (const part of parts) {
      const value = part(context) ?? null;
      if (value === null) continue;
      if (!isObject(value)) {
        throw new JtxError('VALUE_INVALID', `$merge takes objects, but a part gave ${describe(value)}`, {
          hint: 'Give the value a key: {"name": …}.',
          location: here(context),
          ...usedAt({ ...site, text: '$merge' }),
        });
      }
      for (const key of Object.keys(value)) merged.set(key, value[key] as Value);
    }
    return objectFrom(merged);
  };
}
