// The shapes and directives as docs/templates.md describes them, over the model of the JSON source.
// A form is {json, run}: how it is written, and what it gives for a node. To add a directive, add it to FORMS.
// `run` gives undefined for "no match". `log` gathers the faults and the second matches. `use` is "value", or "test"
// where it matters only whether the result is null or false, or "existence".
import fc from 'fast-check';
import { children, embeddedIn, Numeral, recordSelectors, rootOf, valueSelectors } from '../sources/json/model.js';

const { constantFrom: pick, oneof, tuple, array } = fc;
const maybe = (arbitrary) => oneof(fc.constant(undefined), arbitrary);
const passes = (value) => (value ?? false) !== false;
const resultOf = (form, node, log) => form.run(node, log, 'value') ?? null;

function fail(log, code) {
  log.faults.add(code);
  return null;
}

function firstMatch(site, selector, node, log, use) {
  const [first, ...others] = selector.find(node);
  let second = others.find(({ path }) => path !== first.path);
  if (use === 'test') second = passes(first?.value) ? undefined : others.find(({ value }) => passes(value));
  if (second && use !== 'existence') {
    log.seconds.set(site, (log.seconds.get(site) ?? new Set()).add(`${second.document}${second.path}`));
  }
  return first;
}

const ofList = (change) => (value, log) =>
  value === undefined || value === null ? value : Array.isArray(value) ? change(value) : fail(log, 'VALUE_INVALID');
const FILTERS = {
  exists: (value) => value !== undefined,
  "default('d')": (value) => value ?? 'd',
  required: (value, log) => value ?? fail(log, 'VALUE_MISSING'),
  flatten: ofList((items) => items.flat()),
  last: ofList((items) => items.at(-1)),
};
const anyFilter = pick('exists', 'exists', "default('d')", "default('d')", 'required');

const isEmptyList = (value) => Array.isArray(value) && value.length === 0;

/** `isOwn` says that the filter stands beside `$each`, whose result is never "no match". */
const filtered = (form, name, json, isOwn = false) => ({
  json,
  run(node, log, use) {
    const value = FILTERS[name](form.run(node, log, name === 'exists' ? 'existence' : 'value'), log);
    if (isEmptyList(value) && (use === 'test' || (isOwn && use === 'existence'))) return undefined;
    return isOwn ? (value ?? null) : value;
  },
});

function select(selector) {
  const site = {};
  return { json: selector.text, run: (node, log, use) => firstMatch(site, selector, node, log, use)?.value };
}

function keyed(entries, duplicates, log) {
  const result = new Map();
  for (const [key, value] of entries) {
    if (key === null) fail(log, 'VALUE_MISSING');
    if (key instanceof Map || Array.isArray(key)) fail(log, 'VALUE_INVALID');
    const name = key instanceof Numeral ? key.digits : String(key);
    if (duplicates === 'list') result.set(name, [...(result.get(name) ?? []), value]);
    else if (!result.has(name) || duplicates === 'last') result.set(name, value);
    else if (!duplicates) fail(log, 'KEY_REPEATED');
  }
  return result;
}

function each({ records, item, where, key, duplicates }) {
  return {
    json: { $each: records.text, $value: item?.json, $where: where?.json, $key: key?.json, $duplicates: duplicates },
    run(node, log, use) {
      const kept = records.find(node).filter((match) => !where || passes(where.run(match, log, 'test')));
      if (kept.length === 0 && use !== 'value') return undefined;
      const itemOf = (match) => (item ? resultOf(item, match, log) : match.value);
      if (!key) return kept.map(itemOf);
      const entries = kept.map((match) => [resultOf(key, match, log), itemOf(match)]);
      return keyed(entries, duplicates, log);
    },
  };
}

function within([records, body, $from]) {
  const site = {};
  return {
    json: { $in: records.text, $value: body.json, $from },
    run(node, log, use) {
      const inner = (record) => body.run(record, log, use === 'test' ? use : 'value') ?? null;
      const match = firstMatch(site, records, node, log, 'value');
      if (!match || !$from) return match && inner(match);
      const value = embeddedIn(match);
      if (value instanceof Error) return fail(log, 'INPUT_MALFORMED');
      return value === undefined ? null : inner(rootOf(value, ++log.documents));
    },
  };
}

const object = (members) => ({
  json: Object.fromEntries(members.map(([key, part]) => [key.replace('$', '$$$$'), part.json])),
  run: (node, log) => new Map(members.map(([key, part]) => [key, resultOf(part, node, log)])),
});

const first = (parts) => ({
  json: { $first: parts.map(({ json }) => json) },
  run(node, log, use) {
    for (const part of parts) {
      const value = part.run(node, log, use === 'value' ? use : 'test') ?? null;
      if (value !== null) return value;
    }
    return undefined;
  },
});

const merge = (parts) => ({
  json: { $merge: parts.map(({ json }) => json) },
  run(node, log) {
    const values = parts.map((part) => resultOf(part, node, log)).filter((value) => value !== null);
    if (!values.every((value) => value instanceof Map)) return fail(log, 'VALUE_INVALID');
    return new Map(values.flatMap((value) => [...value]));
  },
});

const reference = (name) => ({
  json: { $ref: name },
  run: (node, log, use) => log.definitions[name].run(node, log, use),
});

const selects = valueSelectors.map(select);
const literals = pick([':x', 'x'], [':a => b', 'a => b'], [3, new Numeral('3')], [false, false], [null, null]).map(
  ([json, value]) => ({ json, run: () => value }),
);
const leaves = oneof(
  { weight: 5, arbitrary: selects },
  literals,
  tuple(selects, anyFilter).map(([form, name]) => filtered(form, name, `${form.json} => ${name}`)),
);

const several = (part) => array(part, { minLength: 1, maxLength: 3 });
const objects = (part) =>
  fc.uniqueArray(tuple(pick('a', 'b', 'p', '$q'), part), { selector: ([key]) => key, maxLength: 3 }).map(object);
const ownKey = fc.constant({
  json: '@~',
  run: ({ key }) => (typeof key === 'number' ? new Numeral(`${key}`) : key),
});
const lists = (part) => fc.record({ records: recordSelectors, item: maybe(part), where: maybe(part) });

/** Each form, given what may stand inside it. */
const FORMS = {
  object: objects,
  fixedList: (part) =>
    array(part, { maxLength: 3 }).map((parts) => ({
      json: [null, ...parts.map(({ json }) => json)],
      run: (node, log) => parts.map((item) => resultOf(item, node, log)),
    })),
  shortList: (part) =>
    fc.record({ records: recordSelectors, item: maybe(part) }).map((list) => ({
      ...each(list),
      json: list.item ? [list.records.text, list.item.json] : [list.records.text],
    })),
  $each: (part) => lists(part).map(each),
  $key: (part) =>
    tuple(lists(part), oneof(ownKey, ownKey, leaves), pick(undefined, 'first', 'last', 'list')).map(
      ([list, key, duplicates]) => each({ ...list, key, duplicates }),
    ),
  $in: (part) => tuple(recordSelectors, part, pick(undefined, undefined, 'json')).map(within),
  $first: (part) => several(part).map(first),
  $merge: (part) => several(oneof({ weight: 4, arbitrary: objects(part) }, part)).map(merge),
  $then: (part) =>
    tuple(part, part).map(([body, next]) => ({
      json: { $value: body.json, $then: next.json },
      run: (node, log, use) => next.run(rootOf(resultOf(body, node, log), ++log.documents), log, use),
    })),
  $as: (part) =>
    oneof(
      tuple(part, anyFilter).map(([form, name]) => filtered(form, name, { $value: form.json, $as: name })),
      tuple(lists(part).map(each), pick('flatten', 'last')).map(([form, name]) =>
        filtered(form, name, { ...form.json, $as: name }, true),
      ),
    ),
};

function nested(depth, leaf) {
  if (depth === 0) return leaf;
  const part = nested(depth - 1, leaf);
  return oneof(leaf, ...Object.values(FORMS).map((form) => form(part)));
}

const childSelector = { text: '@.*', find: children };
const tree = leaves.map((leaf) =>
  object([
    ['own', leaf],
    ['under', each({ records: childSelector, item: reference('tree') })],
  ]),
);

/** A template three levels deep, with a definition that is plain and one that calls itself. */
export const templates = fc.record({
  root: nested(3, oneof({ weight: 9, arbitrary: leaves }, pick('plain', 'tree').map(reference))),
  definitions: fc.record({ plain: nested(1, leaves), tree }),
});

export function fileOf({ root, definitions: { plain, tree } }) {
  return JSON.stringify({ $from: 'json', $defs: { plain: plain.json, tree: tree.json }, $template: root.json });
}

export function outcomeOf({ root, definitions }, document) {
  const log = { definitions, faults: new Set(), seconds: new Map(), documents: 0 };
  const value = resultOf(root, rootOf(document, 0), log);
  const seconds = [...log.seconds.values()].reduce((sum, { size }) => sum + size, 0);
  return { value, faults: [...log.faults], seconds };
}
