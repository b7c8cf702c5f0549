import { JtxError } from '../../base/errors.js';
import { isObject, toJson, type Value } from '../../base/value.js';
import { textOf } from '../../input/read.js';
import { prepare } from '../../sources/prepare.js';
import { syntaxOf } from '../../template/read/syntax.js';
import { runTest } from '../test.js';

export interface NamedSample {
  name: string;
  /** A workbook's sample is the CSV of its sheet. */
  data: Uint8Array | string;
}

/** A longer sample would bury the template under its test. A judgement. */
const LONGEST_SAMPLE = 100_000;

/** A draft in a header, with a test for each sample. The samples go in as text, whatever their encoding and line ends. */
export function withTests(draft: Value, samples: NamedSample[], encoding: string | undefined): Value {
  const file = isObject(draft) && '$template' in draft ? draft : { $template: draft };
  const syntax = syntaxOf(toJson(file));
  const program = prepare(syntax, {});
  const quiet = { encoding, warn(): void {} };
  const $tests = samples.map(({ name, data }) => {
    const text = [...textOf(data, program.from, quiet)].join('');
    if (text.length > LONGEST_SAMPLE) {
      throw new JtxError(
        'USAGE',
        `a test holds at most ${LONGEST_SAMPLE} characters, and this sample has ${text.length}`,
        {
          location: { file: name },
          hint: 'Use a shorter one. Or leave out --test, name the sample in a test\'s "inputFile", and run jtx test --update.',
        },
      );
    }
    const outcome = runTest(program, { name, syntax, input: { text } }, undefined, () => new Uint8Array(), quiet);
    if ('error' in outcome) throw outcome.error;
    const input = text.endsWith('\n') ? text.slice(0, -1).split('\n') : text;
    return { name: name === '<stdin>' ? 'sample' : name.replace(/.*[\\/]/, ''), input, expected: outcome.actual };
  });
  return { ...file, $tests };
}
