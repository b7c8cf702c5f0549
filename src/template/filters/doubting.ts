import type { Filter } from './filter.js';

/** The same filter, which also gives the warning that `doubtOf` has for a text that it read. */
export function doubting(filter: Filter, doubtOf: (text: string) => string | undefined): Filter {
  return (value, warn) => {
    const result = filter(value);
    for (const text of Array.isArray(value) ? value : [value]) {
      const doubt = result !== null && typeof text === 'string' && doubtOf(text.trim());
      if (doubt) warn?.(doubt, text);
    }
    return result;
  };
}
