// The language's tests are the files in cases/. A case is a "== name" line and then lines of "field value":
//   template  the template; input  a line of input; raw  input as a JSON string; options  as for compile
//   result    the result, a line for each; error  its code, then a part of its text; warning  a part of one
// Each case runs on its input whole and a character at a time, and XML runs on both engines unless it names one.
import { describe, expect, test } from 'vitest';
import { START } from '../src/base/position.js';
import { stringify } from '../src/base/stringify.js';
import { errorLines } from '../src/cli/report.js';
import { parseJson } from '../src/sources/json/documents.js';
import { CASE_FILES, readCases } from './case-files.js';
import { failureOf, transform } from './helpers.js';

describe.each(CASE_FILES)('%s', (file) => {
  test.each(readCases(file))('$name', (given) => {
    const input = given.raw.map((text) => JSON.parse(text)).join('') + given.input.join('\n');
    const options = JSON.parse(given.options[0] ?? '{}');
    for (const way of [{}, { step: 1 }, { engine: 'dom' }]) {
      const warnings = [];
      const run = () =>
        transform(given.template.join('\n'), input, { ...way, ...options, warn: (text) => warnings.push(text) });
      if (given.error[0]) {
        const [, code, text] = /^(\w+) ?(.*)/.exec(given.error[0]);
        const error = failureOf(run);
        expect(error).toMatchObject({ name: 'JtxError', code });
        expect(errorLines(error).join('\n')).toContain(text);
      } else {
        expect(run()).toBe(given.result.map((json) => stringify(parseJson(json, START))).join('\n'));
        expect(warnings).toEqual(given.warning.map((text) => expect.stringContaining(text)));
      }
    }
  });
});
