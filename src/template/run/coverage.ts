import { JtxError, type Warn } from '../../base/errors.js';
import { isVariable, type Selector, usedAt } from '../check/selector.js';
import { type Definitions, partsOf, selectorOf, selectorsIn, type Template, walk } from '../check/tree.js';
import type { Program } from '../compile/program.js';

/** A selector as a message quotes it. */
export function selectorLabel({ text, form }: Selector): string {
  const argument = form?.argument;
  if (argument?.kind === 'string' && argument.value !== text) return `${text} ${argument.value}`;
  if (argument?.kind === 'regex') return `${text} /${argument.source}/${argument.flags}`;
  const [first] = argument?.kind === 'list' ? argument.items : [];
  if (first?.kind === 'string') return `${text} ${first.value}`;
  const header = argument?.kind === 'object' && argument.members.find(({ key }) => key.value === 'header')?.value;
  if (header && header.kind === 'string') return `${text} ${header.value}`;
  return text.includes('\n') ? JSON.stringify(text) : text;
}

/** The selectors that should have matched and never did. Those inside one that never matched are left out. */
export function neverMatched(root: Template, definitions: Definitions, matches: Float64Array): Selector[] {
  const missed = new Set<Selector>();
  const seen = new Set<Template>();
  const visit = (template: Template, excused: boolean): void => {
    if (template.kind === 'first' || (!excused && seen.has(template))) return;
    if (!excused) seen.add(template);
    const optional =
      excused || ('filters' in template && template.filters?.traits.some(({ allowsMiss }) => allowsMiss) === true);
    const selector = selectorOf(template);
    if (selector && matches[selector.id] === 0) {
      if (!optional && !isVariable(selector)) missed.add(selector);
      return;
    }
    if (template.kind === 'then') {
      visit(template.body, optional);
      visit(template.next, optional);
      return;
    }
    for (const part of partsOf(template, definitions)) {
      // A default on a directive excuses the selector that decides whether it is null, not those inside its records.
      if (template.kind !== 'each' || part !== template.where) visit(part, optional && !selector);
    }
  };
  visit(root, false);
  return [...missed];
}

/** Warns if `next`, the template of a `$then`, found nothing in what it was given. */
export function checkStage(next: Template, definitions: Definitions, matches: Float64Array, warn: Warn): void {
  const selectors = selectorsIn(next, definitions).filter((selector) => !isVariable(selector));
  if (!selectors[0] || selectors.some(({ id }) => matches[id] !== 0)) return;
  warn(`$then matched nothing, starting with ${selectorLabel(selectors[0])}. It reads the result before it as JSON.`);
}

/** At the end of an input: fails under `strict` if a selector of `root` never matched, and warns if none did. */
export function checkCoverage(
  { file, undiscerning, caveats, uncheckedFields }: Program,
  root: Template,
  matches: Float64Array,
  hasContent: boolean,
  { strict, warn }: { strict?: boolean; warn: Warn },
): void {
  const missed = strict ? neverMatched(root, file.definitions, matches) : [];
  if (missed[0]) {
    throw new JtxError('NEVER_MATCHED', `never matched in the whole input: ${missed.map(selectorLabel).join(', ')}`, {
      hint:
        caveats.get(missed[0]) ??
        'The input may have changed: jtx explain suggests near names. If the field is optional, add => default(null).',
      ...usedAt(missed[0]),
    });
  }
  for (const { name, id, site } of uncheckedFields) {
    if (matches[id] !== 0 || matches[id + 1] === 0) continue;
    const message = `no item has the field ${name}, so it is null in ${site.text}`;
    if (strict) throw new JtxError('NEVER_MATCHED', message, { hint: 'Check its spelling.', ...usedAt(site, site.at) });
    warn(`${message}. Check its spelling.`);
  }
  walk(root, file.definitions, (template) => {
    if (template.kind !== 'then') return true;
    const first = selectorsIn(template.body, file.definitions).find((selector) => !isVariable(selector));
    if (first && matches[first.id] === 0) return false;
    checkStage(template.next, file.definitions, matches, warn);
    return true;
  });
  const telling = file.selectors.filter((selector) => !undiscerning.has(selector.id) && !isVariable(selector));
  if (!hasContent) return;
  if (telling[0] && telling.every(({ id }) => matches[id] === 0)) {
    const label = selectorLabel(telling[0]).replace(/^(.{60}).{2,}/s, '$1…');
    const about = file.description ? `. It reads: ${file.description.replace(/\.$/, '')}` : `, starting with ${label}`;
    warn(`the template matched nothing${about}. See why with jtx explain.`);
  }
  for (const [selector, caveat] of caveats) {
    if (matches[selector.id] === 0) warn(`${selectorLabel(selector)} never matched. ${caveat}`);
  }
}
