import fc from 'fast-check';
import { test } from 'vitest';
import { PythonRegex } from '../../src/textfsm/python/regex.js';
import { RegexFault } from '../../src/textfsm/python/tree.js';
import { joined, pick, rarely, several } from '../arbitraries.js';
import { seeded } from '../helpers.js';
import { expectAgreement, hasReference } from './reference.js';

const words = (text) => pick(...text.split(' '));
const odd = words(
  String.raw`{ } ] {} {a} {1 {,} \: \- \/ \_ \< \é é É ٣ 😀 []a] [^]a] [a-] [\w-] [[a] [\w\-.] [^\W\d] [\S\s] [^\S] [a-z] [A-z] [+-:] [\b] \x61 \141 \0 (?#c) \1 \2 (?P=n0) \A \Z \b \B ^ $ \D \W`,
);
const broken = words(String.raw`( ) [ * \e \z [b-a] [\w-a] (?<n>a) a{2,1} \8 \x1 (?P<1>a) \p{L}`);
const single = rarely(
  broken,
  rarely(odd, pick('a', 'a', 'b', '.', '\\w', '\\S', '\\s', '\\d', '[ab]', '\\ ', ' '), 3),
  100,
);
const count = words('* + ? {2} {,4} {1,2} {2,} {0}');
const usualCount = fc.oneof(pick(''), joined(count, pick('', '', '?')));
// Higher counts on nested groups take exponential time in both engines.
const groupCount = fc.oneof(pick(''), joined(words('* + ? ? {2} {,2} {0}'), pick('', '', '?')));
const { choice } = fc.letrec((tie) => ({
  choice: rarely(several(tie('sequence'), 2, 3, '|'), tie('sequence'), 2),
  sequence: several(tie('part'), 0, 3),
  part: fc.oneof(
    { maxDepth: 2 },
    joined(single, usualCount),
    // Python 3.11 loses track of groups inside a possessive repeat, so only single characters have one.
    rarely(joined(single, count, '+'), single, 3),
    joined(pick('(', '(?:', '(?P<@>', '(?P<@>'), tie('choice'), ')', groupCount),
    rarely(
      joined('(?<', pick('=', '!'), several(single, 1, 2), ')'),
      joined(words('(?> (?= (?! (?i: (?-i: (?x: (?s:'), tie('choice'), ')', groupCount),
      3,
    ),
  ),
}));
// A condition stands after its group: inside it, Python sees the marks of a try that failed.
const conditional = joined('(?P<@>', single, ')?', choice, '(?(n0)', single, '|', single, ')');
const source = joined(rarely(words('(?i) (?x) (?s) (?m) (?u)'), pick(''), 4), rarely(conditional, choice, 8)).map(
  (text) => {
    let groups = 0;
    return text.replace(/@/g, () => `n${groups++}`);
  },
);
const ascii = joined('(?a)', several(joined(single, usualCount), 1, 3));
const line = several(rarely(pick(...'AB{}]:-_éÉ٣²😀\t\xa0\x1f\ufeff'), pick(...'aaabb1 '), 4), 0, 6);

function matches(text, lines) {
  try {
    const regex = new PythonRegex(text, { label: 'the regex', details: () => ({}) });
    return lines.map((each) => regex.match(each));
  } catch (error) {
    if (error instanceof RegexFault) return 'refused';
    throw error;
  }
}

test.skipIf(!hasReference)('a regex matches as in Python, or is refused as it is there', { timeout: 60_000 }, () => {
  const cases = fc.sample(
    fc.tuple(rarely(ascii, source), fc.array(line, { minLength: 5, maxLength: 5 })),
    seeded(1500),
  );
  expectAgreement('regex', cases, matches);
});
