import { readFileSync } from 'node:fs';
import { amend, JtxError, type Warn } from '../../base/errors.js';
import { asLimit } from '../../base/limits.js';
import { inputsInZip, withDamageFirst, type ZippedInput } from '../../input/archive.js';
import { textOfStream } from '../../input/read.js';
import type { Content } from '../../input/sniff.js';
import { sourceText } from '../../lookup/text.js';
import type { JsonNode } from '../../sources/json/node.js';
import { jsonReader } from '../../sources/json/source.js';
import { warnAbout } from '../report.js';
import { descriptorAt } from './descriptors.js';
import type { Destination } from './destination.js';
import { OpenFile } from './open-file.js';
import { held } from './spool.js';
import { IS_WINDOWS, isTerminal, STDIN, withFile } from './system.js';
import { expandWildcards, onlyMatch } from './wildcards.js';

export interface Input {
  name: string;
  isFile: boolean;
  warn: Warn;
  /** Each chunk is valid until the next is asked for. */
  bytes(size?: number): Generator<Uint8Array>;
  /** Set for a file in an archive, and for an office file, whose parts are then in `zipped.office`. */
  zipped?: ZippedInput;
}

export interface InputFlags {
  member?: string[];
}

/** Standard input has been read to its end as a template, and would pass for an empty input. */
let isStdinSpent = false;

export function isStandardInput(path: string): boolean {
  return path === '-' || descriptorAt(path) === STDIN;
}

export const nameOf = (path: string): string => (path === '-' ? '<stdin>' : path);

function* inputsInArchive(file: OpenFile, whole: Omit<Input, 'bytes'>, { member }: InputFlags): Generator<Input> {
  try {
    for (const zipped of inputsInZip(file.source(), { member, warn: whole.warn, hold: held })) {
      const name = `${whole.name}/${zipped.path}`;
      const own = zipped.path === undefined ? whole : { name, isFile: true, warn: warnAbout(name) };
      yield { ...own, bytes: zipped.bytes, zipped };
    }
  } catch (thrown) {
    const error = asLimit(thrown);
    if (error instanceof JtxError && !error.code.startsWith('FILE_'))
      error.location.file = [whole.name, error.location.file].filter(Boolean).join('/');
    throw error;
  }
}

/** The file at a path, or each file in it if it is an archive. Each can be read once, before the next is asked for. */
function* inputsInFile(path: string, flags: InputFlags): Generator<Input> {
  const name = nameOf(path);
  const inherited = path === '-' ? STDIN : descriptorAt(path);
  if (inherited === STDIN && isStdinSpent)
    throw new JtxError('USAGE', 'standard input cannot be both the template and the input', {
      hint: 'Name a file for one of them.',
    });
  const whole = { name, isFile: inherited !== STDIN, warn: warnAbout(name) };
  const file = new OpenFile(path, name, inherited);
  try {
    if (file.isZip()) yield* inputsInArchive(file, whole, flags);
    else yield { ...whole, bytes: (size) => file.chunks(size) };
  } finally {
    file.close();
  }
}

/** The inputs in the one file that an operand names. */
export function inputsAt(operand: string, flags: InputFlags): Iterable<Input> {
  return inputsInFile(IS_WINDOWS ? onlyMatch(operand) : operand, flags);
}

/** The shells of Windows leave wildcards to the program. */
export function filesNamed(operands: string[]): string[] {
  return IS_WINDOWS ? operands.flatMap((operand) => expandWildcards(operand)) : operands;
}

/** The inputs in the named files, or else in standard input. */
export function inputsOf(operands: string[], flags: InputFlags): Iterable<Input> {
  const paths = filesNamed(operands);
  if (paths.length === 0 && isTerminal(STDIN)) {
    throw new JtxError('USAGE', 'there is no input', {
      hint: 'Name a file, or pipe something in. To type the input here, name - as the file.',
    });
  }
  return {
    *[Symbol.iterator]() {
      for (const path of paths.length > 0 ? paths : ['-']) yield* inputsInFile(path, flags);
    },
  };
}

export function allBytes(input: Pick<Input, 'bytes'>): Buffer {
  return Buffer.concat(Array.from(input.bytes(), (chunk) => Buffer.from(chunk)));
}

/** Runs work on an input, and has its errors name the input. */
export async function about<T>({ name, zipped }: Input, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw amend(asLimit(zipped ? withDamageFirst(error, zipped) : error), { location: { file: name } });
  }
}

export function textIn(input: Input, content: Content, encoding: string | undefined): AsyncGenerator<string> {
  return textOfStream(input.bytes(), content, { encoding, warn: input.warn });
}

/** Hands over each JSON value in an input as it arrives; with `slurp`, one list of them all. */
export async function forEachJson(
  input: Input,
  { encoding, slurp = false }: { encoding?: string; slurp?: boolean },
  destination: Pick<Destination, 'flush'>,
  use: (root: JsonNode) => void,
): Promise<void> {
  const reader = jsonReader(slurp);
  for await (const text of textIn(input, 'json', encoding)) {
    try {
      reader.write(text);
    } finally {
      reader.documents().forEach(use);
      destination.flush();
    }
  }
  reader.end();
  reader.documents().forEach(use);
}

export function readFile(path: string): Buffer {
  const inherited = descriptorAt(path);
  if (inherited === undefined) return withFile(path, 'read', () => readFileSync(path));
  isStdinSpent ||= inherited === STDIN && !isTerminal(STDIN);
  return allBytes({ bytes: () => new OpenFile(path, path, inherited).chunks() });
}

export function readSource(path: string): string {
  return sourceText(readFile(path), path, warnAbout(path));
}
