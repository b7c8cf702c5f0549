import { JtxError } from '../base/errors.js';
import { withinLimits } from '../base/limits.js';
import { isObject, type Value } from '../base/value.js';
import { textOf } from '../input/read.js';
import { prepare } from '../sources/prepare.js';
import { parseTemplate } from '../template/parse.js';
import type { Program } from '../template/program.js';
import { resultsOf } from '../template/run.js';
import { dataOf } from '../template/syntax.js';
import { testCases } from './test.js';

export interface Candidate {
  name: string;
  text: string;
}

/** A text is judged by so many of its first lines. Most templates fail at once, so a few are tried first. */
const FIRST_LINES = 40;
const JUDGED_LINES = 1500;
/** A template that takes any keys fits another command's too. It must share this much of its fields with its tests. */
const LEAST_LIKENESS = 0.6;
/** How many times as many fields a template must fill, to be better than another that fits. */
const CLEAR_LEAD = 2;

const ignore = (): void => {};

/** The paths of the values that a result holds. */
function fieldsOf(value: Value, path = '', found = new Set<string>()): Set<string> {
  if (Array.isArray(value)) for (const item of value) fieldsOf(item, path, found);
  else if (isObject(value)) for (const [key, item] of Object.entries(value)) fieldsOf(item, `${path}.${key}`, found);
  else if (value !== null && value !== false && value !== '') found.add(path);
  return found;
}

function likeness(fields: Set<string>, { file }: Program): number {
  const known = (file.tests ? testCases(file.tests) : []).flatMap(({ expected }) =>
    expected ? [fieldsOf(dataOf(expected))] : [],
  );
  const shared = [...fields].filter((field) => known.some((each) => each.has(field))).length;
  return shared / Math.min(fields.size, Math.max(...known.map(({ size }) => size), 1));
}

/** The result, or what stands against the template: a fault, a leftover or a warning. */
function attempt(program: Program, input: string | Uint8Array, encoding?: string): Value[] | JtxError {
  const warn = (message: string): never => {
    throw new JtxError('NEVER_MATCHED', message);
  };
  try {
    return withinLimits(() => resultsOf(program, textOf(input, program.from, { encoding, warn: ignore }), { warn }));
  } catch (error) {
    if (error instanceof JtxError) return error;
    throw error;
  }
}

function firstLines(pieces: Iterable<string>, count: number): string[] {
  const lines: string[] = [];
  for (const piece of pieces) {
    for (const [line] of piece.matchAll(/.*\n/g)) if (lines.push(line) === count) return lines;
  }
  return lines;
}

/** The templates that read a sample exactly, less any that another reads clearly better. */
export function fitting(sample: Uint8Array, candidates: Candidate[], encoding?: string): string[] {
  const lines = firstLines(textOf(sample, 'text', { encoding, warn: ignore }), JUDGED_LINES);
  const [head, text] = [lines.slice(0, FIRST_LINES).join(''), lines.join('')];
  const root = /^\s*</.test(text)
    ? /<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)/.exec(text.replace(/<!--.*?-->/gs, ''))?.[1]
    : undefined;
  const fits = candidates.flatMap(({ name, text: template }) => {
    // An XML template names its root, and reading the whole document with each of the others would be slow.
    if (root !== undefined && !template.includes(root)) return [];
    const program = prepare(parseTemplate(template), { exact: true });
    if (!program.file.auto || program.from !== (root === undefined ? 'text' : 'xml')) return [];
    if (root === undefined && lines.length > FIRST_LINES) {
      const early = attempt(program, head);
      // The lines near the cut may belong to a record that goes on past it.
      if (early instanceof JtxError && early.code === 'INPUT_UNREAD' && (early.location.line ?? 0) <= FIRST_LINES / 2)
        return [];
    }
    const results = attempt(program, root === undefined ? text : sample, encoding);
    const fields = results instanceof JtxError ? new Set<string>() : fieldsOf(results);
    return fields.size > 0 && likeness(fields, program) >= LEAST_LIKENESS ? [{ name, size: fields.size }] : [];
  });
  const most = Math.max(...fits.map(({ size }) => size));
  return fits.filter(({ size }) => size * CLEAR_LEAD > most).map(({ name }) => name);
}
