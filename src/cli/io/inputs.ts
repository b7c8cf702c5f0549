import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { amend, JtxError, type Warn } from '../../base/errors.js';
import { asLimit } from '../../base/limits.js';
import { PIECE, textOf, textOfStream } from '../../input/read.js';
import type { Content } from '../../input/sniff.js';
import type { JsonNode } from '../../sources/json/node.js';
import { jsonReader } from '../../sources/json/source.js';
import { warnAbout } from '../report.js';
import { checkInherited, descriptorAt } from './descriptors.js';
import type { Destination } from './destination.js';
import { showProgress } from './stderr.js';
import { blocking, isTerminal, STDIN, withFile } from './system.js';

export interface Input {
  name: string;
  isFile: boolean;
  warn: Warn;
  /** Each chunk is valid until the next is asked for. */
  bytes(size?: number): Generator<Uint8Array>;
}

/** Standard input has been read to its end as a template, and would pass for an empty input. */
let isStdinSpent = false;

export function isStandardInput(path: string): boolean {
  return path === '-' || descriptorAt(path) === STDIN;
}

/** An `inherited` descriptor is read as it stands, because a socket cannot be opened by name. */
function* readBytes(path: string, name: string, inherited: number | undefined, size = PIECE): Generator<Uint8Array> {
  if (inherited) checkInherited(inherited, name, 'read');
  const descriptor = inherited ?? withFile(name, 'read', () => openSync(path, 'r'));
  try {
    const stats = withFile(name, 'read', () => fstatSync(descriptor));
    const buffer = Buffer.allocUnsafe(size);
    for (let total = 0; ; ) {
      const length = withFile(name, 'read', () => blocking(() => readSync(descriptor, buffer)));
      if (length === 0) return;
      total += length;
      showProgress(total, stats.isFile() ? stats.size : 0);
      yield buffer.subarray(0, length);
    }
  } finally {
    if (inherited === undefined) closeSync(descriptor);
  }
}

export function inputAt(path: string): Input {
  const name = path === '-' ? '<stdin>' : path;
  const inherited = path === '-' ? STDIN : descriptorAt(path);
  if (inherited === STDIN && isStdinSpent)
    throw new JtxError('USAGE', 'standard input cannot be both the template and the input', {
      hint: 'Name a file for one of them.',
    });
  return {
    name,
    isFile: inherited !== STDIN,
    warn: warnAbout(name),
    bytes: (size) => readBytes(path, name, inherited, size),
  };
}

/** The named files, or else standard input. */
export function inputsOf(paths: string[]): Input[] {
  if (paths.length === 0 && isTerminal(STDIN)) {
    throw new JtxError('USAGE', 'there is no input', {
      hint: 'Name a file, or pipe something in. To type the input here, name - as the file.',
    });
  }
  return (paths.length > 0 ? paths : ['-']).map(inputAt);
}

export function allBytes(input: Pick<Input, 'bytes'>): Buffer {
  return Buffer.concat(Array.from(input.bytes(), (chunk) => Buffer.from(chunk)));
}

/** Runs work on an input, and has its errors name the input. */
export async function about<T>({ name }: Input, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw amend(asLimit(error), { location: { file: name } });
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
  return allBytes({ bytes: () => readBytes(path, path, inherited) });
}

/** The text of a template or a rules file. */
export function readSource(path: string): string {
  try {
    return [...textOf(readFile(path), 'template', { warn: warnAbout(path) })].join('');
  } catch (error) {
    if (!(error instanceof JtxError) || error.code === 'FILE_READ') throw error;
    throw new JtxError('TEMPLATE_SYNTAX', error.message, {
      location: { ...error.location, file: path },
      hint: 'A template is text. Save it as UTF-8.',
    });
  }
}
