// Which members of a value a template may read. The rest need only be checked, and are never built.
import { isVariable } from '../../template/check/selector.js';
import { type Definitions, type Each, partsOf, selectorOf, type Template } from '../../template/check/tree.js';
import { reachOf } from './reach.js';

/** Unless it is read whole, an object is read only by these keys. Any other value is always kept whole. */
export interface Needs {
  key: string;
  isWhole: boolean;
  members: Needs[];
}

const noNeeds = (key = ''): Needs => ({ key, isWhole: false, members: [] });

function below(needs: Needs, key: string): Needs {
  // Assigning this key would not make a member.
  if (key === '__proto__') needs.isWhole = true;
  const known = needs.members.find((member) => member.key === key);
  if (known) return known;
  const member = noNeeds(key);
  needs.members.push(member);
  return member;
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
      const { isAbsolute, names, rest, escapes } = reachOf(selector.text);
      const start = isAbsolute ? root : current;
      root.isWhole ||= escapes;
      inner = start && names.reduce(below, start);
      if (inner && (template.kind !== 'in' || isEmbedded || rest !== '')) inner.isWhole = true;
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
