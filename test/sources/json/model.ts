// The JSON source as docs/json.md and RFC 9535 describe it. An object is a Map, and a number keeps its digits.
import fc from 'fast-check';

const { constantFrom: pick, oneof, tuple, array } = fc;

export class Numeral {
  constructor(readonly digits: string) {}
}

export function write(value) {
  if (value instanceof Numeral) return value.digits;
  if (Array.isArray(value)) return `[${value.map(write)}]`;
  if (value instanceof Map) return `{${[...value].map(([key, item]) => `${JSON.stringify(key)}:${write(item)}`)}}`;
  return JSON.stringify(value);
}

const KEYS = ['a', 'a', 'b', 'b', 'c', '2', '1', '__proto__', 'x/y', '^', '~', '*'];
const MARKED = ['a,b', '10:30', '@context', "it's", 'a]', '$', '#1', ';', '===', '@property', '.length', ''];
const numeral = pick('1', '2', '1.10', '0.5', '12345678901234567890').map((digits) => new Numeral(digits));
const scalar = oneof(numeral, pick('x', 'y', '', '7', null, true, false));

/** The value in each string that holds JSON, so that the model needs no parser. */
const embedded = new Map<string, unknown>();
function asText(value) {
  embedded.set(write(value), value);
  return write(value);
}

const container = (depth) =>
  oneof(
    array(values(depth - 1), { maxLength: 3 }),
    array(tuple(pick(...KEYS), values(depth - 1)), { minLength: 2, maxLength: 5 }).map((pairs) => new Map(pairs)),
  );
const values = fc.memo((depth) =>
  depth <= 1 ? scalar : oneof(scalar, container(depth), container(depth), container(depth), container(2).map(asText)),
);
export const documents = container(5);

export const rootOf = (value, document) => ({ value, document, path: '' });

export function children(node) {
  const { value, document, path } = node;
  const entries = value instanceof Map || Array.isArray(value) ? [...value.entries()] : [];
  return entries.map(([key, item]) => ({ value: item, key, parent: node, document, path: `${path}|${key}` }));
}

const named = (key) => (node) => children(node).filter((child) => child.key === key);
const below = (node) => [node, ...children(node).flatMap(below)];
const having = (test) => (node) => children(node).filter(test);
const memberIs = (key, test) => having((child) => named(key)(child).some(({ value }) => test(value)));
const inList = (take) => (node) => (Array.isArray(node.value) ? take(children(node)) : []);

/** The steps that both syntaxes have. */
const PLAIN = { '.a': named('a'), '.b': named('b'), '.*': children, '[*]': children };
const STEPS = {
  ...PLAIN,
  "['2']": named('2'),
  "['x/y']": named('x/y'),
  '.__proto__': named('__proto__'),
  '[0]': named(0),
  '[-1]': inList((items) => items.slice(-1)),
  '[1:]': inList((items) => items.slice(1)),
  '[::-1]': inList((items) => items.reverse()),
  "['b','a','b']": (node) => ['b', 'a', 'b'].flatMap((key) => named(key)(node)),
  '..a': (node) => below(node).flatMap(named('a')),
  '[?@.a]': memberIs('a', () => true),
  "[?@.b == 'x']": memberIs('b', (value) => value === 'x'),
  '[?@.a > 1]': memberIs('a', (value) => value instanceof Numeral && Number(value.digits) > 1),
};
const ENDS = {
  '~': (node) => [{ ...node, value: typeof node.key === 'number' ? new Numeral(`${node.key}`) : node.key }],
  '^': (node) => [node.parent],
};

const top = (node) => (node.parent ? top(node.parent) : node);

function selector(start, steps) {
  const text = start + steps.join('');
  return {
    text: /^@\.[ab]/.test(text) && steps.length === 1 ? text.slice(2) : text,
    find: (node) =>
      steps.reduce((nodes, step) => nodes.flatMap(STEPS[step] ?? ENDS[step]), [start === '$' ? top(node) : node]),
  };
}

const start = pick('@', '@', '@', '$');
const plain = pick(...Object.keys(PLAIN));
const standard = tuple(start, array(oneof(plain, plain, pick(...Object.keys(STEPS))), { maxLength: 2 }));
const extended = (...ends) =>
  tuple(start, array(plain, { minLength: 1, maxLength: 2 }), pick(...ends)).map(([from, steps, end]) => [
    from,
    [...steps, end],
  ]);
const from = (paths) => paths.map(([first, steps]) => selector(first, steps));

export const valueSelectors = from(oneof(standard, standard, standard, extended('~', '^')));
export const recordSelectors = from(oneof(standard, standard, tuple(start, pick(['.*'], ['[*]'])), extended('^')));
/** Keys, then a step that takes each child by itself, then perhaps one more. */
export const listSelectors = from(
  tuple(
    array(pick('.a', '.b', '.__proto__', "['2']"), { maxLength: 2 }),
    pick('.*', '[*]', '[*]', '[?@.a]', '[?@.a > 1]'),
    array(pick(...Object.keys(STEPS)), { maxLength: 1 }),
  ).map(([keys, step, rest]) => ['$', [...keys, step, ...rest]]),
);

const is = (digits) => (value) => value instanceof Numeral && value.digits === digits;
const either =
  (...finds) =>
  (node) =>
    children(node).filter(({ key }) => finds.some((find) => find(node).some((child) => child.key === key)));
const ALL_STEPS = {
  ...STEPS,
  ...Object.fromEntries(MARKED.map((key) => [`[${JSON.stringify(key)}]`, named(key)])),
  '..*': (node) => below(node).flatMap(children),
  '[:0]': () => [],
  '[?(!@.a)]': having((child) => named('a')(child).length === 0),
  '[?(@.a == 0)]': memberIs('a', is('0')),
  '[?(@ == 12345678901234567891)]': having(({ value }) => is('12345678901234567891')(value)),
  '[?(@.a.b == 0 || @.b)]': either(
    having((child) => memberIs('b', is('0'))(child).some(({ key }) => key === 'a')),
    memberIs('b', () => true),
  ),
  '[?count(@.*) == 2]': having((child) => children(child).length === 2),
};
const markedValues = fc.memo((depth) => {
  const numerals = pick('0', '12345678901234567891').map((digits) => new Numeral(digits));
  if (depth <= 1) return oneof(scalar, numerals);
  const item = oneof(markedValues(1), markedValues(depth - 1), markedValues(depth - 1));
  const pairs = array(tuple(pick(...KEYS, ...MARKED), item), { minLength: 3, maxLength: 8 });
  return oneof(
    array(item, { maxLength: 3 }),
    pairs.map((all) => new Map(all)),
  );
});
export const markedDocuments = markedValues(4);
export const standardPaths = array(oneof(pick('.*', '..*'), pick(...Object.keys(ALL_STEPS))), {
  minLength: 1,
  maxLength: 3,
}).map((steps) => ({
  text: `$${steps.join('')}`,
  find: (node) => steps.reduce((nodes, step) => nodes.flatMap(ALL_STEPS[step]), [node]),
}));

/** What `$from: "json"` reads in a match: undefined for a blank, and an Error for a text that is not JSON. */
export function embeddedIn({ value }) {
  if (value === null || value === '') return undefined;
  if (typeof value !== 'string') return value;
  return /^\d$/.test(value) ? new Numeral(value) : (embedded.get(value) ?? new Error(value));
}
