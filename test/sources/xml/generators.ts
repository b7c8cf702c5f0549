import fc from 'fast-check';
import { joined, pick } from '../../arbitraries.js';

const { oneof, tuple, array } = fc;

const NAMES = ['a', 'b', 'c', 'p:a'];

const attributes = fc
  .uniqueArray(tuple(pick('k', 'n', 'p:k'), pick('1', '2', 'x', '', 'a&amp;b', ' \t1\n')), {
    selector: ([name]) => name,
    maxLength: 2,
  })
  .map((pairs) => pairs.map(([name, value]) => ` ${name}="${value}"`).join(''));

const leaf = pick('1', '2', '3.5', 'x', ' ', '\n', 'é', '&lt;', '&#x41;', '<![CDATA[<]]]>', '<!--c-->', '<?pi d?>');

const content = fc.memo((depth) =>
  depth <= 1
    ? leaf
    : array(oneof(leaf, element(depth), element(depth)), { maxLength: 4 }).map((parts) => parts.join('')),
);

const element = (depth) =>
  tuple(
    pick(...NAMES),
    attributes,
    pick('', '', '', '', ' xmlns="d"', ' xmlns="u"', ' xmlns:p="other"'),
    content(depth - 1),
  ).map(([name, given, declared, inner]) => `<${name}${given}${declared}${inner ? `>${inner}</${name}>` : '/>'}`);

/** Small documents with few names, so that random paths find something. */
export const documents = joined(
  pick('', '<?xml version="1.0"?>\n', '<!--first-->'),
  '<r xmlns:p="u" k="1">',
  array(oneof(leaf, element(4), element(3), element(4)), { minLength: 2, maxLength: 6 }).map((parts) => parts.join('')),
  '</r>',
  pick('', '\n', '<?last?>'),
);

const DOWN = ['', '', '', '', 'descendant::', 'descendant-or-self::', 'self::'];
const AROUND = ['parent::', 'ancestor::', 'ancestor-or-self::', 'following-sibling::', 'preceding-sibling::'];

/** XPath over `names`. `axes` are the further axes to use, and `ends` the steps that may end a path. */
export function xpaths({
  names = NAMES,
  axes = [],
  ends = ['@k', '@*', '@n', 'text()', 'node()', 'comment()'],
  literals = ["'1'", "'x'", '2'],
} = {}) {
  const name = pick(...names, '*');
  const predicate = fc.memo((depth) =>
    oneof(
      pick('1', '2', 'last()', 'position() > 1', 'position() < 3', ...ends),
      joined(pick('.', ...ends, ...names), pick(' = ', ' != ', ' < ', ' >= '), pick(...literals)),
      ...(depth > 1
        ? [
            relative(depth - 1),
            joined('not(', relative(depth - 1), ')'),
            joined(relative(depth - 1), ' = ', relative(depth - 1)),
          ]
        : []),
    ),
  );
  const step = (depth) => {
    const plain = joined(pick(...DOWN, ...DOWN, ...AROUND, ...axes), name);
    return oneof(
      plain,
      plain,
      joined(plain, '[', predicate(depth), ']'),
      joined(name, '[', predicate(1), '][', predicate(1), ']'),
    );
  };
  const relative = fc.memo((depth) =>
    oneof(
      step(depth),
      pick('.', '..', ...ends),
      joined(oneof(step(depth), pick('.', '..')), pick('/', '/', '//'), oneof(step(depth), pick(...ends))),
    ),
  );
  const absolute = joined(pick('//', '//', '/*/', '/*//', '//*/'), relative(2));
  const path = oneof(relative(2), relative(2), relative(2), absolute);
  const nodes = (from) =>
    oneof(from, from, from, joined(from, ' | ', from), joined('(', from, ')[', predicate(1), ']'));
  const value = (from) =>
    oneof(
      nodes(from),
      joined(
        pick('count(', 'name(', 'local-name(', 'normalize-space(', 'boolean(', 'string-length(', 'sum('),
        nodes(from),
        ')',
      ),
      joined(from, pick(' = ', ' != ', ' < ', ' + ', ' or '), oneof(from, pick(...literals))),
    );
  return {
    records: nodes(oneof(absolute, joined(pick('//', '/*/'), name))),
    inner: nodes(path),
    value: value(path),
    local: value(relative(2)),
    relative: relative(2),
  };
}

export function templates(options) {
  const { records, inner, value, local } = xpaths(options);
  const field = oneof(local, local, value, pick('position()', 'last()', ...options.fields));
  const item = oneof(field, fc.record({ x: field, y: tuple(inner, field) }), fc.record({ $in: inner, $value: field }));
  const list = oneof(
    tuple(records, item),
    tuple(records, item),
    fc.record({ $each: records, $where: local, $value: item }),
  );
  return oneof(
    list,
    list,
    fc.record({ head: value, list, foot: value, more: list }),
    fc.record({ $in: pick('/r', '/r/a', '/r/*'), $value: fc.record({ head: value, list: tuple(inner, item) }) }),
  );
}

/** Lists whose records read the content of an ancestor that can be held. */
export function readingParents(severalRoots) {
  const name = pick('a', 'b', 'c');
  const any = pick('a', 'b', 'c', '*', '*');
  const near = oneof(
    joined(
      pick('../', '..//', 'preceding-sibling::', 'following-sibling::', 'parent::*/'),
      any,
      pick('', '[1]', '[last()]', '/@k'),
    ),
    joined('../', any, pick('[@k = current()/@k]', '[. != current()]', '[name() = name(current())][2]')),
    pick('..', '../text()'),
  );
  const named = joined(pick('ancestor::', 'parent::', 'ancestor-or-self::'), name, pick('/', '[1]/', '[@k]//'), any);
  const start = joined('//', pick('a', 'b', 'c', 'a[@k]', 'r'));
  const byName = joined(
    pick('../', '../', '../../', '../../../', 'preceding-sibling::', 'following-sibling::', '../preceding-sibling::'),
    pick('a', 'b', 'c', 'r'),
    pick('', '', '[2]', '[last()]', '/@k', '/*', '//a', '[@k = current()/@k]'),
  );
  const far = joined('../../', any);
  const list = (path, read) => {
    const field = oneof(read, joined(pick('count(', 'sum(', 'name('), read, ')'), joined(read, ' + 1'));
    return fc.record(
      {
        $each: oneof(
          path,
          path,
          joined(
            path,
            '[',
            read.filter((text) => !text.includes('current')),
            ']',
          ),
        ),
        $where: oneof(read, pick('position() > 1')),
        $value: fc.record({
          x: field,
          y: oneof(field, tuple(read, pick('.', 'position()'))),
          n: pick('position()', '@k'),
        }),
      },
      { requiredKeys: ['$each', '$value'] },
    );
  };
  const child = joined(pick('//', '/r/', '/r//'), any, pick('', '', '[@k]'), '/', any, pick('', '', '[1]', '[last()]'));
  return oneof(
    list(child, oneof(near, near, named)),
    list(joined(child, ' | ', child), near),
    list(joined(pick('//', '/r/'), any, '/*/', any), oneof(near, far, named)),
    list(joined(pick('//', '/r//'), any), named),
    list(
      oneof(start, joined(start, '/', any), joined(start, ' | ', start)),
      oneof(byName, byName, joined('ancestor::', name, '/', name)),
    ),
    list(oneof(start, joined(start, '/', any)), byName),
    ...(severalRoots ? [list(joined('/r/', any), near)] : []),
  );
}
