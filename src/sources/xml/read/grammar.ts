const NAME_START =
  'A-Za-z_\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c\\u200d\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\udb7f\\udc00-\\udfff\\uf900-\\ufdcf\\ufdf0-\\ufffd';
export const NAME_REST = `${NAME_START}\\d.\\u00b7\\u0300-\\u036f\\u203f\\u2040-`;

/** A name with no colon. */
export const LOCAL_NAME = `[${NAME_START}][${NAME_REST}]*`;
export const NAME = `[:${NAME_START}][:${NAME_REST}]*`;
export const SPACE = '[ \\t\\n\\r]';

const WHOLE_NAME = new RegExp(`^${NAME}$`);
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

/** Matches each character that XML cannot hold, even as a reference. */
export const NOT_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\ud800-\udfff]/gu;

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

export function isName(text: string): boolean {
  return WHOLE_NAME.test(text);
}

/** The offset of the first character that XML cannot hold, or -1. */
export function findForbidden(text: string): number {
  return text.search(text.isWellFormed() ? FORBIDDEN : NOT_XML);
}

/** The offset of the first half of a surrogate pair that stands alone, or -1. */
export function findLoneSurrogate(text: string): number {
  return text.isWellFormed() ? -1 : text.search(/[\ud800-\udfff]/u);
}

export function codePointName(text: string, at: number): string {
  return `U+${(text.codePointAt(at) as number).toString(16).toUpperCase().padStart(4, '0')}`;
}

/** A fault at an offset in the text that is being read. The scanner, which knows the line, makes an error of it. */
export class Malformed {
  constructor(
    readonly message: string,
    readonly at: number,
    readonly hint?: string,
  ) {}

  movedTo(at: number, message = this.message): Malformed {
    return new (this.constructor as typeof Malformed)(message, at, this.hint);
  }
}

/** A fault that lenient reading would take. */
export class Sloppy extends Malformed {}

/** The end of the comment that starts at `at`, or -1 if it is not all there. */
export function commentEnd(text: string, at: number): number {
  const dashes = text.indexOf('--', at + 4);
  if (dashes === -1 || dashes + 2 >= text.length) return -1;
  if (text[dashes + 2] !== '>')
    throw new Malformed('a comment cannot hold "--"', dashes, 'Put a blank between the dashes.');
  return dashes + 3;
}

const INSTRUCTION = new RegExp(`^(${NAME})(?:${SPACE}+(.*))?$`, 's');

/** The processing instruction that starts at `at`, if it is all there. */
export function readInstruction(text: string, at: number): { target: string; data: string; end: number } | undefined {
  const close = text.indexOf('?>', at + 2);
  if (close === -1) return undefined;
  const [, target, data = ''] = INSTRUCTION.exec(text.slice(at + 2, close)) ?? [];
  if (target === undefined) throw new Malformed('a processing instruction must start with a name', at + 2);
  if (target.toLowerCase() === 'xml') {
    throw new Malformed(
      'the XML declaration must come first, and in lower case',
      at,
      'If several documents were joined, pass them as separate files.',
    );
  }
  return { target, data, end: close + 2 };
}
