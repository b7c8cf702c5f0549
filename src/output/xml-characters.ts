import { JtxError } from '../base/errors.js';
import type { InvalidChars } from '../base/options.js';
import { codePointName, findForbidden, NOT_XML } from '../sources/xml/read/grammar.js';

/** `text` without the characters that XML cannot hold. `what` names it in an error. */
export function holdable(text: string, policy: InvalidChars, what: string): string {
  const at = findForbidden(text);
  if (at === -1) return text;
  if (policy !== 'error') return text.replace(NOT_XML, policy === 'drop' ? '' : '\ufffd');
  throw new JtxError('VALUE_INVALID', `${what} holds the character ${codePointName(text, at)}, which XML cannot hold`, {
    hint: 'Pass --invalid-chars drop or --invalid-chars replace.',
  });
}
