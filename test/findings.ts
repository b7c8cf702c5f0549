import { stringify } from '../src/base/stringify.js';
import { prepare } from '../src/sources/prepare.js';
import { parseTemplate } from '../src/template/read/parse.js';
import { resultsOf } from '../src/template/run/job.js';

/** The result as JSON text, and every leftover. With `step`, input arrives in pieces that long. */
export function withFindings(template: string, input: string, { step = input.length, ...options } = {}) {
  const findings = [];
  const notes = { add: (kind, describe) => findings.push({ kind, ...describe() }) };
  const pieces = Array.from({ length: Math.ceil(input.length / step) }, (_, at) => input.substr(at * step, step));
  const program = prepare(parseTemplate(template), { ...options, exact: true });
  const [result] = resultsOf(program, pieces, { warn() {}, notes });
  return { result: stringify(result), findings };
}

/** What two ways of reading must agree on: they may meet the leftovers in another order. */
export const summary = ({ result, findings }) => ({
  result,
  findings: findings.map(({ message, location }) => `${location.line}:${location.column} ${message}`).sort(),
});
