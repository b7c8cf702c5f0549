import { isObject, type Value, type ValueObject } from '../../base/value.js';
import type { Line } from './lines.js';
import { tryOut } from './trial.js';

/** Each list costs a run, so only so many lines are tried. A judgement. */
const LINES_TRIED = 1000;

interface Overlap {
  line: Line;
  keys: [string, string];
}

const isList = (template: Value): boolean => Array.isArray(template) || (isObject(template) && '$each' in template);

/** The first line that two lists of one object both give. */
export function overlapIn(draft: Value, header: ValueObject, sample: string, all: Line[]): Overlap | undefined {
  const lines = all.filter(({ number }) => number <= LINES_TRIED);
  const text = sample.split('\n', LINES_TRIED).join('\n');
  const readBy = (template: Value): Line[] => {
    const trial = tryOut(template, text, header);
    const unread = new Set(trial?.unread);
    return trial ? lines.filter(({ number }) => !unread.has(number)) : [];
  };
  const search = (template: Value, within: (inner: Value) => Value): Overlap | undefined => {
    if (Array.isArray(template)) {
      const [selector = null, item] = template;
      return item === undefined ? undefined : search(item, (inner) => within([selector, inner]));
    }
    const lists = isObject(template) ? Object.entries(template).filter(([, field]) => isList(field)) : [];
    if (lists.length > 1) {
      const starts = new Set(readBy(within({ none: true })));
      const owners = new Map<Line, string>();
      for (const [key, list] of lists) {
        for (const line of readBy(within(list))) {
          const owner = owners.get(line);
          if (owner !== undefined) return { line, keys: [owner, key] };
          if (!starts.has(line)) owners.set(line, key);
        }
      }
    }
    return lists.reduce<Overlap | undefined>((found, [, list]) => found ?? search(list, within), undefined);
  };
  return search(draft, (inner) => inner);
}
