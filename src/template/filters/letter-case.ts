/** Words are parted by marks and blanks alone, so `MHz` and `IPv4` stay whole. */
const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];

const capitalised = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

export const snakeCase = (text: string): string => wordsOf(text).join('_');

export const camelCase = (text: string): string =>
  wordsOf(text)
    .map((word, index) => (index === 0 ? word : capitalised(word)))
    .join('');

/** Other letters stay as they are, so `big SSD` is `Big SSD`. */
export const titleCase = (text: string): string => text.replace(/[\p{L}\p{N}][\p{L}\p{M}\p{N}'’]*/gu, capitalised);
