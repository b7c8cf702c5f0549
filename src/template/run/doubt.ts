import type { Location } from '../../base/errors.js';
import { type Site, usedAt } from '../check/selector.js';
import type { Notes } from './audit.js';

/** Warns of a figure that is likely not the one meant. A warning shows no hint, so the remedy is in its message. */
export function doubt(notes: Notes, site: Site, what: string, remedy: string, location: Location = {}): void {
  notes.add(
    'warning',
    () => ({
      message: `${what}. ${remedy}`,
      hint: 'This is a warning, and --exact makes an error of it.',
      location,
      ...usedAt(site),
    }),
    what,
  );
}

/** For a trial, whose findings and matches do not count. */
export const UNCOUNTED = { notes: { add() {} } as Notes, matches: new Float64Array() };
