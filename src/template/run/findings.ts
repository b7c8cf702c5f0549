import type { Location } from '../../base/errors.js';
import { type Selector, usedAt } from '../check/selector.js';
import type { Notes } from './audit.js';

const noted = new WeakMap<Notes, WeakMap<object, Set<string>>>();

/** Many records may ask for the same part of an input. True only the first time that `key` is met within `part`. */
export function isNews(notes: Notes, part: object, key: string): boolean {
  const parts = noted.get(notes) ?? new WeakMap<object, Set<string>>();
  noted.set(notes, parts);
  const keys = parts.get(part) ?? new Set<string>();
  if (keys.has(key)) return false;
  parts.set(part, keys.add(key));
  return true;
}

export function noteSecondMatch(
  notes: Notes,
  selector: Selector,
  describe: () => { shown: string; location: Location; howToChoose: string },
): void {
  notes.add('match', () => {
    const { shown, location, howToChoose } = describe();
    return {
      message: `a second match in ${selector.text} was passed over: ${shown}`,
      hint: `${howToChoose} To read every match, make a list: [selector, template].`,
      location,
      ...usedAt(selector),
    };
  });
}
