// The jtx way to say what camaro and later versions of XPath have.
const TOTALS = 'Write {"$each": path, "$value": {"n": ". => number"}, "$totals": {"mean": "avg(n)"}}.';

const FUNCTIONS: Record<string, string> = {
  raw: 'Write outer-xml(path), or inner-xml(path).',
  serialize: 'Write outer-xml(path).',
  'snake-case': 'Write path => snake.',
  'camel-case': 'Write path => camel.',
  'title-case': 'Write path => title.',
  if: 'Write {"$calc": "if(test, a, b)"} over earlier fields, or {"$first": ["a[test]", "b"]}.',
  'distinct-values': 'Write {"$each": path, "$value": {"name": "."}, "$group": ["name"]}.',
  avg: TOTALS,
  abs: 'Write {"$calc": "if(x < 0, -x, x)"} over an earlier field.',
  exists: 'Write path => exists, or boolean(path).',
  empty: 'Write not(path).',
  data: 'Write the path alone.',
  tokenize: 'Write path => split(/regex/).',
  'format-number': 'Write path => fixed(2).',
  'round-half-to-even': 'Write path => fixed(2), which takes halves away from zero.',
  'format-date': "Write path => format('d MMMM yyyy').",
  'format-dateTime': "Write path => format('d MMMM yyyy HH:mm').",
  'current-date': 'A result never depends on the clock. Pass the date with --var, and read it as $name.',
  'current-dateTime': 'A result never depends on the clock. Pass the time with --var, and read it as $name.',
  head: 'Write (path)[1].',
  tail: 'Write (path)[position() > 1].',
  subsequence: 'Write (path)[position() >= 2 and position() <= 5].',
  reverse: 'Put "$sort": ["-field"] beside $each.',
  sort: 'Put "$sort": ["field"] beside $each.',
  key: 'Write //client[@id = current()/@client], which uses an index.',
  'xs:integer': 'Write path => int.',
  'xs:decimal': 'Write path => number.',
  'xs:date': 'Write path => date.',
  'xs:dateTime': 'Write path => date.',
};

export function functionHint(name: string): string | undefined {
  const bare = name.replace(/^fn:/, '');
  return Object.hasOwn(FUNCTIONS, bare) ? FUNCTIONS[bare] : undefined;
}

/** For a token that XPath 1.0 does not allow after `previous`. */
export function syntaxHint(previous: string | undefined, token: string): string | undefined {
  if (/^(?:eq|ne|lt|le|gt|ge)$/.test(token)) return 'XPath 1.0 compares with = != < <= > and >=.';
  if (!token.startsWith('$')) return undefined;
  if (previous === 'for') return 'A list does that: [path, template].';
  return previous === 'some' || previous === 'every'
    ? 'Write boolean(path[test]), or not(path[not(test)]).'
    : undefined;
}
