// The `@` names in reach at a cursor. The template is run with a probe in place of the unfinished selector.
import { isTextRecord, isTextScope } from '../../authoring/captures.js';
import { Tracer } from '../../authoring/trace.js';
import { positionAt } from '../../base/position.js';
import { spellAttribute } from '../../sources/columns.js';
import { prepare } from '../../sources/prepare.js';
import { Item } from '../../sources/xml/table/items.js';
import type { Selector } from '../../template/check/selector.js';
import type { SourceName } from '../../template/check/tree.js';
import { parseTemplate } from '../../template/read/parse.js';
import type { Source } from '../../template/source.js';
import { counted } from '../inspect.js';
import type { Setup } from '../setup.js';
import { type Cursor, cursorAt } from './cursor.js';
import { ATTRIBUTE_TYPED, type AttributeQuery, type Offer, type Offers } from './offers.js';

/** How many records or XML attributes are looked at. */
const MAX_SEEN = 5000;
const MAX_SAMPLE = 40;

type Watcher = (isProbe: (selector: Selector) => boolean) => (source: Source) => Source;

/** If the whole template is at fault, as when a comma is still missing, the part up to the probe is run. */
function runProbe(setup: Setup, { token, path }: Cursor, probe: string, watcher: Watcher): SourceName | undefined {
  const head = `${setup.template.slice(0, token.from)}"${probe}"`;
  const closers = path.map(({ container }) => container.closer).reverse();
  const { line, column } = positionAt(head, token.from);
  const isProbe = ({ place }: Selector): boolean => {
    const { location } = place();
    return location?.line === line && location.column === column;
  };
  for (const tail of [setup.template.slice(token.to), closers.join('')]) {
    try {
      const program = prepare(parseTemplate(head + tail), { ...setup.options, exact: false }, watcher(isProbe));
      counted(program, setup);
      return program.from;
    } catch {
      // The plain run reports it.
    }
  }
  return undefined;
}

/** The holes, groups and columns of the records around a probe, each with a value that it has. */
class RecordNames {
  readonly samples = new Map<string, string | undefined>();
  private seen = 0;

  readonly watcher: Watcher = (isProbe) => (source) => ({
    ...source,
    value: (selector, scope, use) => {
      const compiled = source.value(selector, scope, use);
      if (!isProbe(selector)) return compiled;
      this.addScope(scope, '');
      return { get: (focus) => this.addRecord(focus.node) ?? compiled.get(focus) };
    },
    records: (selector, scope) => {
      const compiled = source.records(selector, scope);
      if (!isProbe(selector)) return compiled;
      this.addScope(scope, '');
      return { ...compiled, all: ({ node }) => this.addRecord(node) ?? [], first: ({ node }) => this.addRecord(node) };
    },
  });

  private add(up: string, name: string, value?: unknown): void {
    const label = up + spellAttribute(name);
    this.samples.set(label, this.samples.get(label) || String(value ?? '').slice(0, MAX_SAMPLE) || undefined);
  }

  /** What the template alone tells, so that there are offers even if nothing matches yet. */
  private addScope(scope: unknown, up: string): void {
    if (!isTextScope(scope)) return;
    const all = (scope.attributes ?? []).filter((name) => name !== '0');
    const named = all.filter((name) => !/^\d+$/.test(name));
    // Each hole has a number, which is of use only if some hole lacks a name.
    for (const name of all.length > 2 * named.length ? all : named) this.add(up, name);
    this.addScope(scope.outer, `../${up}`);
  }

  private addRecord(node: unknown, up = ''): undefined {
    if (up === '' && this.seen++ > MAX_SEEN) return;
    if (node instanceof Item) {
      for (const name of node.columns?.names ?? []) this.add(up, name, node.cell(name)?.text);
      this.addRecord(node.outer, `../${up}`);
    } else if (isTextRecord(node)) {
      for (const [name, slot] of node.slots)
        if (node.columns?.includes(name) || this.samples.has(up + spellAttribute(name)))
          this.add(up, name, node.values[slot]);
      this.addRecord(node.parent, `../${up}`);
    }
  }
}

/** The XPath to every attribute that could follow `before`: in `a[b/@`, those of `a/b`. */
function pathToAttributes(before: string): string {
  let bare = before.replace(/\\?"[^"]*"|\\?'[^']*'/g, "''");
  for (let last = ''; last !== bare; ) [last, bare] = [bare, bare.replace(/\[[^[\]]*\]/g, '')];
  const paths = bare.split('[').map((part) => /(?:[^\s(),=<>|]|\(\))*$/.exec(part)?.[0] ?? '');
  return `${paths.reduce((outer, inner) => (inner.startsWith('/') ? inner : `${outer}/${inner}`))}@*`;
}

function xmlAttributes(setup: Setup, cursor: Cursor, path: string, { isRecordSelector }: AttributeQuery): Offer[] {
  let tracer: Tracer | undefined;
  runProbe(setup, cursor, isRecordSelector ? path : `count(${path})`, (isProbe) => {
    tracer = new Tracer(isProbe, MAX_SEEN);
    return tracer.wrap;
  });
  return [...new Set(tracer?.spots.flatMap(({ attribute }) => attribute ?? []))].map((name) => ({ label: `@${name}` }));
}

export function attributesAt(setup: Setup, at: number, query: AttributeQuery): Offers | undefined {
  const cursor = cursorAt(setup.template, at);
  const typed = cursor && ATTRIBUTE_TYPED.exec(cursor.typed);
  if (!cursor || !typed) return undefined;
  const before = cursor.typed.slice(0, typed.index);
  const names = new RecordNames();
  const startsSelector = /^(?:\.\.\/)*$/.test(before);
  const source = startsSelector ? runProbe(setup, cursor, '.', names.watcher) : (setup.options.from ?? 'xml');
  if (names.samples.size === 0) {
    const isMarkup = source !== 'json' && (source !== 'text' || setup.input.text.trimStart().startsWith('<'));
    return {
      from: at - typed[0].length,
      options: isMarkup ? xmlAttributes(setup, cursor, pathToAttributes(before), query) : [],
    };
  }
  const escaped = (label: string): string => label.replaceAll('\\', '\\\\').replaceAll(cursor.quote ?? '"', '\\$&');
  const options: Offer[] = [...names.samples].map(([label, detail]) => ({ label, detail, apply: escaped(label) }));
  if (options.some(({ label }) => /^@\D/.test(label)) && !query.isRecordSelector)
    options.push({ label: '@*', detail: 'all of them' });
  return { from: at - cursor.typed.length, options };
}
