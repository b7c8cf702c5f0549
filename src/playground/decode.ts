import { JtxError } from '../base/errors.js';
import type { DecodeOptions } from '../input/decoder.js';
import { textOf } from '../input/read.js';
import type { Content } from '../input/sniff.js';

const MAX_INPUT = 20_000_000;

/** Markup may declare its encoding. */
function contentOf(bytes: Uint8Array, encoding: string | undefined): Content {
  for (const piece of textOf(bytes, 'raw text', { encoding, warn() {} })) {
    if (/^\s*<(?:!doctype\s+)?html/i.test(piece)) return 'html';
    if (/\S/.test(piece)) return /^\s*<\?xml/.test(piece) ? 'xml' : 'text';
  }
  return 'text';
}

/** A file as the page shows it and runs on it. No template has yet said what kind it is. */
export function decodeInput(bytes: Uint8Array, options: DecodeOptions): string {
  let text = '';
  for (const piece of textOf(bytes, contentOf(bytes, options.encoding), options)) {
    text += piece;
    if (text.length > MAX_INPUT) {
      throw new JtxError('LIMIT_SIZE', `the playground takes up to ${MAX_INPUT / 1e6} million characters`, {
        hint: 'Write the template on a part of the input, such as head -n 10000 gives, and run jtx on the whole.',
      });
    }
  }
  return text;
}
