// Which templates can make one result from many inputs.
import { JtxError } from '../../base/errors.js';
import { pathsIn } from '../formula/parse.js';
import type { Definitions, Each, Template } from './tree.js';

/** Whether the results for several inputs, one after another, make the result for them all. */
function isPlainList(template: Template, definitions: Definitions, entered: string[] = []): boolean {
  const isPlain = (part: Template): boolean => isPlainList(part, definitions, entered);
  if ('filters' in template && template.filters?.traits.some(({ isItemwise }) => !isItemwise)) return false;
  switch (template.kind) {
    case 'each':
      return !template.key && !template.steps;
    case 'in':
      return isPlain(template.body);
    case 'filtered':
      // A fixed list is no list of records until it is flattened.
      return template.body.kind === 'list' || isPlain(template.body);
    case 'first':
      return template.parts.every(isPlain);
    case 'ref': {
      const { name } = template;
      return !entered.includes(name) && isPlainList(definitions.get(name) as Template, definitions, [...entered, name]);
    }
    default:
      return false;
  }
}

/** A group has no one input, so a field that its steps never read would be lost without a word. */
function demandRead({ steps }: Each, fileField: string): void {
  if (!steps?.group && !steps?.totals) return;
  const named = [...(steps.group ?? []), steps.pivot].map((field) => field?.name);
  const totalled = steps.totals?.flatMap(({ formula }) => pathsIn(formula.term).map(([name]) => name)) ?? [];
  if ([...named, ...totalled].includes(fileField)) return;
  throw new JtxError('USAGE', `the totals span the inputs, so they would lose the field ${fileField} of --file-field`, {
    hint: `Add "${fileField}" to $group, or leave out --file-field.`,
  });
}

/** The template with its list laid bare, and marked to take `fileField`. Undefined if it is not one list. */
function bared(template: Template, definitions: Definitions, fileField?: string, depth = 0): Template | undefined {
  if (template.kind === 'each') {
    if (fileField !== undefined) demandRead(template, fileField);
    return { ...template, fileField };
  }
  if (template.kind === 'ref' && depth < definitions.size)
    return bared(definitions.get(template.name) as Template, definitions, fileField, depth + 1);
  if (template.kind === 'filtered' && template.body.kind === 'each' && !template.body.filters)
    return bared({ ...template.body, filters: template.filters }, definitions, fileField, depth);
  if (template.kind !== 'in' || template.from) return undefined;
  const body = bared(template.body, definitions, fileField, depth);
  return body && { ...template, body };
}

/** The root of a template, made ready for `--concat`. */
export function forConcat(root: Template, definitions: Definitions, fileField?: string, depth = 0): Template {
  if (root.kind === 'then') return { ...root, body: forConcat(root.body, definitions, fileField, depth) };
  if (root.kind === 'ref' && depth < definitions.size)
    return forConcat(definitions.get(root.name) as Template, definitions, fileField, depth + 1);
  const list = bared(root, definitions, fileField);
  if (list) return list;
  if (isPlainList(root, definitions)) return root;
  throw new JtxError('USAGE', '--concat needs a template that is a list or an $each', {
    hint: 'Make the list the whole template, and build the rest in its "$then". Without --concat, each input gives a result.',
  });
}
