import { MAX_NESTING } from '../../base/limits.js';
import { tagOf } from '../../base/value.js';

const isContainer = (value: unknown): value is object => Array.isArray(value) || tagOf(value) === 'Object';

/** The parts that hold themselves. Anything too deep is left for the nesting limit to report. */
function selfHolding(root: unknown): Set<object> {
  const [found, open, done] = [new Set<object>(), new Set<object>(), new Set<object>()];
  const visit = (value: unknown): void => {
    if (!isContainer(value) || done.has(value) || open.size > MAX_NESTING) return;
    if (open.has(value)) {
      found.add(value);
      return;
    }
    open.add(value);
    Object.values(value).forEach(visit);
    open.delete(value);
    done.add(value);
  };
  visit(root);
  return found;
}

/** A template that holds itself, as Jath's may, written with `$defs` and `$ref`. */
export function withoutCycles(template: unknown): unknown {
  const names = new Map([...selfHolding(template)].map((part, index) => [part, `itself ${index + 1}`]));
  if (names.size === 0) return template;
  const copy = (part: object): object =>
    Array.isArray(part)
      ? part.map(referring)
      : Object.fromEntries(Object.entries(part).map(([key, value]) => [key, referring(value)]));
  const referring = (value: unknown): unknown =>
    !isContainer(value) ? value : names.has(value) ? { $ref: names.get(value) } : copy(value);
  const root = referring(template) as { $template?: unknown; $defs?: object };
  const header = '$template' in root ? root : { $template: root };
  return {
    ...header,
    $defs: { ...header.$defs, ...Object.fromEntries([...names].map(([part, name]) => [name, copy(part)])) },
  };
}
