import { JtxError, type Warn } from '../base/errors.js';
import { textOf } from '../input/read.js';

/** The text of a template or a rules file. */
export function sourceText(bytes: Uint8Array, path: string, warn: Warn): string {
  try {
    return [...textOf(bytes, 'template', { warn })].join('');
  } catch (error) {
    if (!(error instanceof JtxError)) throw error;
    throw new JtxError('TEMPLATE_SYNTAX', error.message, {
      location: { ...error.location, file: path },
      hint: 'A template is text. Save it as UTF-8.',
    });
  }
}
