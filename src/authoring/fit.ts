import { JtxError } from '../base/errors.js';
import { withinLimits } from '../base/limits.js';
import { isObject, type Value } from '../base/value.js';
import { textOf } from '../input/read.js';
import { prepare } from '../sources/prepare.js';
import type { Program } from '../template/compile/program.js';
import { syntaxOf } from '../template/read/syntax.js';
import type { Notes } from '../template/run/audit.js';
import { resultsOf } from '../template/run/job.js';

/** A bundled template, which is strict JSON. */
export interface Candidate {
  name: string;
  text: string;
}

interface File {
  $template: Value;
  $topic?: string;
  $types?: Value;
  $auto?: boolean;
  $tests?: { expected?: Value }[];
}

/** A text is judged by so many of its first lines. Most templates fail at once, so fewer are tried first. */
const JUDGED_LINES = 1500;
const FIRST_LINES = 40;
/** More are read than judged, since a record that is cut short may leave its earlier lines unread. */
const READ_LINES = 2 * JUDGED_LINES;
/** A template that takes any keys fits another command's too. It must know this share of the fields by name. */
const LEAST_LIKENESS = 0.6;
const LEAST_KNOWN = 8;
const MOST_ECHOED = 0.8;
/** How many times as many fields a template must fill, to be better than another that fits. */
const CLEAR_LEAD = 2;

/** Formats share roots, such as `project`. An XML template that fills fewer fields must keep half of the values. */
const LEAST_XML_FIELDS = 4;

const ignore = (): void => {};

/** The paths of the values that a result holds. */
function fieldsOf(value: Value, path = '', found = new Set<string>()): Set<string> {
  if (Array.isArray(value)) for (const item of value) fieldsOf(item, path, found);
  else if (isObject(value)) for (const [key, item] of Object.entries(value)) fieldsOf(item, `${path}.${key}`, found);
  else if (value !== null && value !== false && value !== '') found.add(path);
  return found;
}

/** The share of the fields that a template names, in its tests or elsewhere. A long input may have more than they do. */
function likeness(fields: Set<string>, { $tests = [] }: File, source: string): number {
  const known = [...fields].filter((path) => source.includes(`"${path.slice(path.lastIndexOf('.') + 1)}"`));
  const largest = Math.max(...$tests.map(({ expected = null }) => fieldsOf(expected).size), known.length, LEAST_KNOWN);
  return known.length / Math.min(fields.size, largest);
}

/** The results, or what stands against the template: a fault, a leftover or a warning. */
function attempt(program: Program, input: string | Uint8Array, encoding?: string): Value[] | JtxError {
  const warn = (message: string): never => {
    throw new JtxError('NEVER_MATCHED', message);
  };
  const add: Notes['add'] = (_, describe) => {
    const finding = describe();
    if (program.from === 'text' && (finding.location.line ?? 0) > JUDGED_LINES) return;
    throw new JtxError('INPUT_UNREAD', finding.message, finding);
  };
  try {
    const pieces = textOf(input, program.from, { encoding, warn: ignore });
    return withinLimits(() => resultsOf(program, pieces, { warn, notes: { add } }));
  } catch (error) {
    // A lack of memory says nothing against the template.
    if (error instanceof JtxError && error.code !== 'LIMIT_SIZE') return error;
    throw error;
  }
}

/** Whether a template's outer list finds anything. Asking that is far quicker than compiling all of it. */
function findsRecord({ $template, $types = {} }: File, text: string): boolean {
  const records = Array.isArray($template) ? $template[0] : isObject($template) && ($template.$each ?? $template.$in);
  if (!records) return true;
  const result = attempt(
    prepare(syntaxOf({ $types, $template: { $in: records, $value: true } }), { from: 'text' }),
    text,
  );
  return !(result instanceof JtxError) || result.code !== 'NEVER_MATCHED';
}

const exactly = ({ $tests: _, ...file }: File): Program => prepare(syntaxOf(file), { exact: true });

function readText(file: File, lines: string[]): Value[] | JtxError {
  const head = lines.slice(0, FIRST_LINES).join('');
  if (!findsRecord(file, lines.slice(0, 3 * FIRST_LINES).join(''))) return [];
  const program = exactly(file);
  const early = attempt(program, head);
  if (lines.length <= FIRST_LINES) return early;
  // Any line but the first may belong to a record that goes on past the cut.
  const opening = lines.findIndex((line) => /\S/.test(line)) + 1;
  const failsEarly =
    early instanceof JtxError && early.code === 'INPUT_UNREAD' && (early.location.line ?? 0) <= opening;
  return failsEarly ? early : attempt(program, lines.join(''));
}

function firstLines(pieces: Iterable<string>): string[] {
  const lines: string[] = [];
  for (const piece of pieces) {
    for (const [line] of piece.matchAll(/[^\n]*\n/g)) if (lines.push(line) === READ_LINES) return lines;
  }
  return lines;
}

function rootName(text: string): string | undefined {
  if (!/^\s*<[?!A-Za-z_]/.test(text)) return undefined;
  return /<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)/.exec(text.replace(/<!--.*?-->/gs, ''))?.[1];
}

/** The keys and the values in a result, each spelled in one way. */
function textsOf(value: Value): string[] {
  if (Array.isArray(value)) return value.flatMap(textsOf);
  if (isObject(value)) return textsOf(Object.entries(value));
  const text = String(value ?? '').replace(/\s/g, '');
  return text === '' ? [] : [Number.isNaN(Number(text)) ? text : String(Number(text))];
}

function keepsValues(results: Value[], sample: Uint8Array, encoding?: string): boolean {
  const all = attempt(prepare(syntaxOf(['//text() | //@*']), { from: 'xml', lenient: true }), sample, encoding);
  if (all instanceof JtxError) return false;
  const [values, kept] = [textsOf(all), new Set(textsOf(results))];
  return values.filter((value) => kept.has(value)).length * 2 >= values.length;
}

/** A template that hands nearly all lines back whole has recognised nothing in them. */
function echoes(results: Value[], lines: string[]): boolean {
  const [texts, kept] = [textsOf(lines), new Set(textsOf(results))];
  return texts.filter((text) => kept.has(text)).length > texts.length * MOST_ECHOED;
}

/** The templates that read a sample exactly, less any that another reads clearly better. */
export function fitting(sample: Uint8Array, candidates: Candidate[], encoding?: string): string[] {
  const lines = firstLines(textOf(sample, 'text', { encoding, warn: ignore }));
  // Bare numbers could be the output of anything.
  if (lines.every((line) => /^[\d\s]*$/.test(line))) return [];
  const root = rootName(lines.join(''));
  const fits = candidates.flatMap(({ name, text }) => {
    const file: File = JSON.parse(text);
    if (file.$auto === false || (file.$topic === 'XML') !== (root !== undefined)) return [];
    // An XML template's tests show its root. A few paths that match say too little.
    if (root !== undefined && !new RegExp(`"(?:<[?!][^>]*>)*<(?:\\w+:)?${root}[ >"]`).test(text)) return [];
    const results = root === undefined ? readText(file, lines) : attempt(exactly(file), sample, encoding);
    if (results instanceof JtxError) return [];
    const fields = fieldsOf(results);
    const isLike =
      root === undefined
        ? likeness(fields, file, text) >= LEAST_LIKENESS && !echoes(results, lines)
        : fields.size >= LEAST_XML_FIELDS || keepsValues(results, sample, encoding);
    return fields.size > 0 && isLike ? [{ name, size: fields.size }] : [];
  });
  const most = Math.max(...fits.map(({ size }) => size));
  return fits.filter(({ size }) => size * CLEAR_LEAD > most).map(({ name }) => name);
}
