import { JtxError } from '../base/errors.js';
import { inputsInZip, inZipped, type ZippedInput } from '../input/archive.js';
import { concat, fromCodes, sourceOf } from '../input/bytes.js';
import type { DecodeOptions } from '../input/decoder.js';
import { textLines } from '../input/lines.js';
import { textOf } from '../input/read.js';
import { type Content, isZip } from '../input/sniff.js';
import { zipMembers } from '../input/zip.js';
import type { SourceName } from '../template/check/tree.js';
import type { Program } from '../template/compile/program.js';
import type { RunOptions } from '../template/run/input-check.js';
import { jobOf } from '../template/run/job.js';
import type { Sheet } from '../template/source.js';
import { openSheet } from '../workbook/csv.js';
import { FIRST_SHEET } from '../workbook/documents.js';
import type { Part } from '../workbook/parts.js';
import type { PlayInput } from './setup.js';

const MAX_INPUT = 20_000_000;

type Options = DecodeOptions & { from?: SourceName };

/** Markup may declare its encoding. */
function contentOf(bytes: Uint8Array, { from, encoding }: Options): Content {
  if (from) return from === 'text' ? 'raw text' : from;
  for (const piece of textOf(bytes, 'raw text', { encoding, warn() {} })) {
    if (!/\S/.test(piece)) continue;
    if (/^\s*<(?!\?xml[^>]*encoding)/.test(piece) && /<meta[\s/]/i.test(piece)) return 'html';
    return /^\s*<\?xml/.test(piece) ? 'xml' : 'raw text';
  }
  return 'raw text';
}

function checkLength(length: number): void {
  if (length <= MAX_INPUT) return;
  throw new JtxError('LIMIT_SIZE', `the playground takes up to ${MAX_INPUT / 1e6} million characters`, {
    hint: 'Write the template on a part of the input, such as head -n 10000 gives, and run jtx on the whole.',
  });
}

/** A file as the page shows it and runs on it. */
export function decodeInput(bytes: Uint8Array, options: Options): string {
  let text = '';
  for (const piece of textOf(bytes, contentOf(bytes, options), options)) {
    text += piece;
    checkLength(text.length);
  }
  // What only a terminal writes is taken out, as a run on text would, so that marks fall in the right place.
  return /\x1b|\r\r\n/.test(text) ? textLines()(text, true) : text;
}

/** A workbook as the page keeps it. Its warnings come with each run. */
export function workbookInput({ bytes, size }: ZippedInput, parts: Part[]): Pick<PlayInput, 'text' | 'workbook'> {
  checkLength(size);
  let text = '';
  for (const piece of openSheet(parts, FIRST_SHEET, { warn() {} }).pieces) {
    text += piece;
    checkLength(text.length);
  }
  return { text, workbook: btoa(fromCodes(concat([...bytes()]))) };
}

/** What a program reads of the page's input. */
export function piecesFor(
  program: Program,
  { text, workbook }: PlayInput,
  options: RunOptions,
): { pieces: Iterable<string>; sheet?: Sheet } {
  if (workbook === undefined) return { pieces: textOf(text, program.from, options) };
  const bytes = Uint8Array.from(atob(workbook), (char) => char.charCodeAt(0));
  return openSheet(zipMembers(sourceOf(bytes)), jobOf(program), options);
}

/** As `decodeInput`, for a file that may be an archive. Its first file is taken. */
export function openInput(bytes: Uint8Array, options: Options): PlayInput {
  if (!isZip(bytes)) return { text: decodeInput(bytes, options) };
  let first: PlayInput | undefined;
  for (const input of inputsInZip(sourceOf(bytes), options)) {
    if (first) {
      options.warn(`the page takes one file, so ${first.member} is used. Choose another with jtx play --member.`);
      break;
    }
    try {
      // No encoding takes more than four bytes a character.
      checkLength(input.size / 4);
      const own = input.office
        ? workbookInput(input, input.office)
        : { text: decodeInput(concat([...input.bytes()]), options) };
      first = { ...own, member: input.path };
    } catch (error) {
      throw inZipped(error, input);
    }
  }
  return first as PlayInput;
}
