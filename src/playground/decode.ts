import { JtxError } from '../base/errors.js';
import type { DecodeOptions } from '../input/decoder.js';
import { textLines } from '../input/lines.js';
import { textOf } from '../input/read.js';
import type { Content } from '../input/sniff.js';
import type { SourceName } from '../template/check/tree.js';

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

/** A file as the page shows it and runs on it. */
export function decodeInput(bytes: Uint8Array, options: Options): string {
  let text = '';
  for (const piece of textOf(bytes, contentOf(bytes, options), options)) {
    text += piece;
    if (text.length > MAX_INPUT) {
      throw new JtxError('LIMIT_SIZE', `the playground takes up to ${MAX_INPUT / 1e6} million characters`, {
        hint: 'Write the template on a part of the input, such as head -n 10000 gives, and run jtx on the whole.',
      });
    }
  }
  // What only a terminal writes is taken out, as a run on text would, so that marks fall in the right place.
  return /\x1b|\r\r\n/.test(text) ? textLines()(text, true) : text;
}
