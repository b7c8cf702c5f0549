import { JtxError } from '../../base/errors.js';
import { withinLimits } from '../../base/limits.js';
import { Habit, mapGuarded } from '../../base/regex/guard.js';
import { isObject, type Value } from '../../base/value.js';
import { textOf } from '../../input/read.js';
import { prepare } from '../../sources/prepare.js';
import type { TemplateFile } from '../../template/check/tree.js';
import type { Program } from '../../template/compile/program.js';
import { syntaxOf } from '../../template/read/syntax.js';
import type { Notes } from '../../template/run/audit.js';
import { resultsOf } from '../../template/run/job.js';
import {
  type Candidate,
  type Checked,
  fieldNamesIn,
  fixedWordsIn,
  isForXml,
  outerNamesIn,
  outline,
  whole,
  wordsIn,
} from './candidate.js';
import { mayFit } from './narrow.js';

// Each figure here is a judgement. Together they are checked on the samples of every bundled template.
/** A text is judged by so many of its first lines, which bounds the time. */
const JUDGED_LINES = 1500;
/** Most templates fail at once, so this many lines are tried first. */
const FIRST_LINES = 40;
/** A template's first record must start within so many lines. */
const SEARCHED_LINES = 3 * FIRST_LINES;
/** More are read than judged, since a record that is cut short may leave its earlier lines unread. */
const READ_LINES = 2 * JUDGED_LINES;
/** A template that takes any keys fits another command's too. It must know this share of the fields by name, */
const LEAST_NAMED = 0.5;
/** or so many of them, as `blkid` knows three beside any number of tags, */
const ENOUGH_NAMED = 3;
/** or else find so many of its fixed words in the text. One alone, such as `ID` or `kB`, is found by chance. */
const LEAST_WORDS = 2;
/** The share of the lines that a template may hand back whole. */
const MOST_ECHOED = 0.8;
/** How many times as many fields a template must fill, to be better than another that fits. */
const CLEAR_LEAD = 2;
/** Formats share roots, such as `project`. An XML template must fill so many fields, */
const LEAST_XML_FIELDS = 4;
/** or else keep this share of the document's values. */
const LEAST_XML_KEPT = 0.5;

const ignore = (): void => {};

/** The paths of the values that a result holds. */
function fieldsOf(value: Value, path = '', found = new Set<string>()): Set<string> {
  if (Array.isArray(value)) for (const item of value) fieldsOf(item, path, found);
  else if (isObject(value)) for (const [key, item] of Object.entries(value)) fieldsOf(item, `${path}.${key}`, found);
  else if (value !== null && value !== false && value !== '') found.add(path);
  return found;
}

function recognises(file: TemplateFile, fields: Set<string>, lines: string[]): boolean {
  const names = fieldNamesIn(file);
  // The outer key counts, so that a field such as `options` may hold any keys.
  const named = [...fields].filter((path) => names.has(path.split('.')[1] ?? ''));
  if (named.length >= Math.min(fields.size * LEAST_NAMED, ENOUGH_NAMED)) return true;
  const words = new Set(lines.flatMap(wordsIn));
  return [...fixedWordsIn(file)].filter((word) => words.has(word)).length >= LEAST_WORDS;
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
function findsRecord({ syntax, file }: Checked, text: string): boolean {
  if (file.root.kind !== 'in') return true;
  const result = attempt(prepare(syntax, { from: 'text' }), text);
  return !(result instanceof JtxError) || result.code !== 'NEVER_MATCHED';
}

function readText(program: Program, lines: string[]): Value[] | JtxError {
  const early = attempt(program, lines.slice(0, FIRST_LINES).join(''));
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

/** The local names of the root and of its first child. Undefined if the text is not XML. */
function openingNames(text: string): string[] | undefined {
  if (!/^\s*<[?!A-Za-z_]/.test(text)) return undefined;
  const [root, child] = text.replace(/<!--.*?-->/gs, '').matchAll(/<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)/g);
  return root && [root[1], child?.[1]].filter((name) => name !== undefined);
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
  return values.filter((value) => kept.has(value)).length >= values.length * LEAST_XML_KEPT;
}

/** A template that hands nearly all lines back whole has recognised nothing in them. */
function echoes(results: Value[], lines: string[]): boolean {
  const [texts, kept] = [textsOf(lines), new Set(textsOf(results))];
  return texts.filter((text) => kept.has(text)).length > texts.length * MOST_ECHOED;
}

/** How many fields a template fills from a text; 0 if it does not fit. */
function fitOfText(candidate: Candidate, lines: string[]): number {
  const outer = outline(candidate);
  if (!outer.file.auto || isForXml(outer) || !findsRecord(outer, lines.slice(0, SEARCHED_LINES).join(''))) return 0;
  const program = prepare(whole(candidate), { exact: true });
  const results = readText(program, lines);
  if (results instanceof JtxError) return 0;
  const fields = fieldsOf(results);
  return recognises(program.file, fields, lines) && !echoes(results, lines) ? fields.size : 0;
}

/** The same for XML. A template must name one of `opening`: a few paths that match somewhere deep say too little. */
function fitOfXml(candidate: Candidate, opening: string[], sample: Uint8Array, encoding?: string): number {
  // Only a shortcut: a template cannot name what its text lacks.
  if (!opening.some((name) => candidate.text.includes(name))) return 0;
  const outer = outline(candidate);
  if (!outer.file.auto || !isForXml(outer)) return 0;
  const program = prepare(whole(candidate), { exact: true });
  const names = outerNamesIn(program.file);
  if (!opening.some((name) => names.has(name))) return 0;
  const results = attempt(program, sample, encoding);
  if (results instanceof JtxError) return 0;
  const { size } = fieldsOf(results);
  return size >= LEAST_XML_FIELDS || keepsValues(results, sample, encoding) ? size : 0;
}

/** Arming the regex guard for each template would take half of the time, so they share one, unless a regex runs away. */
function eachOf<T>(candidates: Candidate[], judge: (candidate: Candidate) => T): T[] {
  const habit = new Habit();
  habit.runsRegexes = true;
  try {
    return mapGuarded(candidates, judge, habit);
  } catch (error) {
    if (error instanceof JtxError && error.code === 'LIMIT_REGEX') return candidates.map(judge);
    throw error;
  }
}

/** The templates that read a sample exactly, less any that another reads clearly better. */
export function fitting(sample: Uint8Array, candidates: Candidate[], encoding?: string, narrow = mayFit): string[] {
  const lines = firstLines(textOf(sample, 'text', { encoding, warn: ignore }));
  // Bare numbers could be the output of anything.
  if (lines.every((line) => /^[\d\s]*$/.test(line))) return [];
  const text = lines.join('');
  const opening = openingNames(text);
  const likely = opening ? candidates : candidates.filter((candidate) => narrow(candidate, lines, text));
  const fits = eachOf(likely, (candidate) => ({
    name: candidate.name,
    size: opening ? fitOfXml(candidate, opening, sample, encoding) : fitOfText(candidate, lines),
  }));
  const most = Math.max(...fits.map(({ size }) => size));
  return fits.filter(({ size }) => size * CLEAR_LEAD > most).map(({ name }) => name);
}
