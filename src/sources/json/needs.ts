// Which members of a value a template may read. The rest need only be checked, and are never built.
import { isVariable } from '../../template/check/selector.js';
import { type Definitions, type Each, partsOf, selectorOf, type Template } from '../../template/check/tree.js';
import { reachOf } from './reach.js';

/** Unless it is read whole, a value is read only by these keys, or else by `[*]` and indexes, which lead to `children`. */
export interface Needs {
  key: string;
  isWhole: boolean;
  members: Needs[];
  children: Needs | undefined;
}

const noNeeds = (key = ''): Needs => ({ key, isWhole: false, members: [], children: undefined });

function below(needs: Needs, key: string): Needs {
  // Assigning this key would not make a member.
  if (key === '__proto__') needs.isWhole = true;
  const known = needs.members.find((member) => member.key === key);
  if (known) return known;
  const member = noNeeds(key);
  needs.members.push(member);
  return member;
}

/** Where a path leads. What a step other than a key, an index or `[*]` starts from is read whole. */
function follow(start: Needs, path: string): Needs {
  const { names, rest } = reachOf(path);
  const needs = names.reduce(below, start);
  const [step] = /^\[(?:-?\d+|\*)\]/.exec(rest) ?? [];
  if (step) needs.children ??= noNeeds();
  else if (rest !== '') needs.isWhole = true;
  return step ? follow(needs.children as Needs, `$${rest.slice(step.length)}`) : needs;
}

/** What these templates read of the value that they start from. Undefined if that may be all of it. */
export function needsOf(templates: Template[], definitions: Definitions): Needs | undefined {
  const root = noNeeds();
  const entered = new Set<string>();
  /** Without `current`, the current value is inside one that is read whole. */
  const visit = (template: Template, current: Needs | undefined): void => {
    let inner = current;
    const selector = selectorOf(template);
    const isEmbedded = template.kind === 'in' && template.from !== undefined;
    if (selector && !isVariable(selector)) {
      const { isAbsolute, escapes } = reachOf(selector.text);
      const start = isAbsolute ? root : current;
      root.isWhole ||= escapes;
      inner = start && follow(start, selector.text);
      if (inner && (template.kind === 'select' || isEmbedded)) inner.isWhole = true;
    } else if (inner && (template.kind === 'match' || template.kind === 'ref')) inner.isWhole = true;
    if (isEmbedded || (template.kind === 'ref' && entered.has(template.name))) return;
    if (template.kind === 'ref') entered.add(template.name);
    for (const part of partsOf(template, definitions)) visit(part, inner?.isWhole ? undefined : inner);
  };
  for (const template of templates) visit(template, root);
  return root.isWhole ? undefined : root;
}

/** What streamed lists read of each child of their container. Such a list reads nothing outside its items. */
export function needsOfItems(lists: Each[], definitions: Definitions): Needs | undefined {
  if (lists.some(({ records }) => !['[*]', '.*'].includes(reachOf(records.text).rest))) return undefined;
  return needsOf(
    lists.flatMap((list) => partsOf(list, definitions)),
    definitions,
  );
}
