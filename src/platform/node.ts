import { Buffer, isAscii, isUtf8, transcode } from 'node:buffer';
import v8 from 'node:v8';
import { runInNewContext, Script } from 'node:vm';
import { gzip } from './node-gzip.js';
import { inflate } from './node-inflate.js';
import { withRequire } from './node-require.js';
import loaders from './packages.cjs';
import type { Platform } from './platform.js';

const ENTRY = Symbol.for('jtx.timed');

/** A script runs in Node's main context. Under Jest that has other globals than this module. */
let timer: { script: Script; globals: object } | undefined;

function finishesWithin(timeout: number, work: () => void): boolean {
  timer ??= {
    script: new Script(`globalThis[Symbol.for('${ENTRY.description}')]()`),
    globals: new Script('globalThis').runInThisContext(),
  };
  Object.defineProperty(timer.globals, ENTRY, { value: work, configurable: true, writable: true });
  try {
    timer.script.runInThisContext({ timeout, displayErrors: false });
    return true;
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  } finally {
    Reflect.set(timer.globals, ENTRY, undefined);
  }
}

const makeFunction: Platform['makeFunction'] = (parameters, body) => {
  try {
    return new Function(...parameters, body) as ReturnType<Platform['makeFunction']>;
  } catch (error) {
    if ((error as Error).name === 'EvalError') return undefined;
    throw error;
  }
};

let largestNewSpace = 0;
let givenLimit: number | undefined;

/** What `--max-old-space-size` says. V8 does not tell, and the estimate is too high until the new space has grown. */
function limitFromFlags(): number {
  const { env, execArgv = [] } = globalThis.process ?? {};
  const flags = [env?.NODE_OPTIONS, ...execArgv].join(' ');
  const megabytes = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  return Number(megabytes) * 2 ** 20 || Number.POSITIVE_INFINITY;
}

function heap(): { used: number; limit: number } {
  const { used_heap_size, heap_size_limit } = v8.getHeapStatistics();
  const young = v8.getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space');
  // The heap's limit includes the young generation, where nothing stays: half as much again as the new space can be.
  largestNewSpace = Math.max(largestNewSpace, young?.space_size ?? 0);
  givenLimit ??= limitFromFlags();
  const limit = Math.min(heap_size_limit - 1.5 * largestNewSpace, givenLimit);
  return { used: used_heap_size - (young?.space_used_size ?? 0), limit };
}

let collector: (() => void) | undefined = globalThis.gc;

function collectGarbage(): void {
  if (!collector) {
    // Only a context that is made under this flag has the function.
    v8.setFlagsFromString('--expose-gc');
    collector = runInNewContext('globalThis.gc') as typeof collector;
    v8.setFlagsFromString('--no-expose-gc');
  }
  collector?.();
}

const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
const fromAscii = (bytes: Uint8Array): string => bufferOf(bytes).toString('latin1');

/** On Node 20 either route is several times as fast as `toString('utf8')`. */
function fromUtf8(bytes: Uint8Array): string | undefined {
  if (isAscii(bytes)) return fromAscii(bytes);
  return isUtf8(bytes) ? transcode(bytes, 'utf8', 'utf16le').toString('utf16le') : undefined;
}

/** From about this many bytes, `fromUtf8` makes up for its slower start. */
const LONG_STRETCH = 400;

const utf8Reader: Platform['utf8Reader'] = (bytes) => {
  const buffer = bufferOf(bytes);
  return (start, end) =>
    end - start < LONG_STRETCH
      ? buffer.toString(undefined, start, end)
      : (fromUtf8(bytes.subarray(start, end)) as string);
};

const IS_BIG_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;

function copyCodes(text: string, codes: Uint16Array): void {
  const bytes = Buffer.from(codes.buffer, codes.byteOffset, 2 * text.length);
  bytes.write(text, 'utf16le');
  if (IS_BIG_ENDIAN) bytes.swap16();
}

let iconv: typeof import('iconv-lite') | undefined;

const charset: Platform['charset'] = (label) => {
  iconv ??= withRequire(() => loaders['iconv-lite']?.() as typeof import('iconv-lite'));
  // The first question makes it load its codecs.
  if (!withRequire(() => iconv?.encodingExists(label)) || /^(?:base64|hex|binary)$/i.test(label)) return undefined;
  const decoder = iconv.getDecoder(label, { stripBOM: false });
  // Where an encoding may hold a real U+FFFD, a noncharacter stands for what cannot be read.
  const isMultibyte = 'defaultCharUnicode' in decoder;
  if (isMultibyte) decoder.defaultCharUnicode = '\uffff';
  const unreadable = isMultibyte || /utf|ucs|unicode/i.test(label) ? '\uffff' : '\ufffd';
  // iconv-lite misreads a UTF-7 run that is split between pieces. None goes on past a blank.
  const needsWholeWords = /utf.?7/i.test(label);
  let held = Buffer.alloc(0);
  return (piece, last) => {
    const bytes = Buffer.concat([held, piece]);
    const end = needsWholeWords && !last ? bytes.findLastIndex((byte) => byte <= 32) + 1 : bytes.length;
    held = bytes.subarray(end);
    const text = decoder.write(bytes.subarray(0, end)) + ((last && decoder.end()) || '');
    const at = text.indexOf(unreadable);
    return at === -1 ? { text } : { text: text.slice(0, at), invalid: true };
  };
};

export const platform: Platform = {
  finishesWithin,
  withRequire,
  makeFunction,
  heap,
  collectGarbage,
  fromUtf8,
  isUtf8,
  fromAscii,
  utf8Reader,
  copyCodes,
  charset,
  gzip,
  inflate,
};
