/** The text with the line ends that depend on the XML version as LF. All others already are. */
export function withLineEndsOf(isXml11: boolean, written: string): string {
  if (isXml11) return written.replace(/\r?\x85|\u2028/g, '\n');
  return written.includes('\r') ? written.replaceAll('\r\x85', '\n\x85') : written;
}

/** What is left of `written` from an offset in the result of `withLineEndsOf`. */
export function restOf(isXml11: boolean, written: string, offset: number): string {
  let at = offset;
  if (isXml11) {
    for (let pair = written.indexOf('\r\x85'); pair !== -1 && pair < at; pair = written.indexOf('\r\x85', pair + 2))
      at++;
  }
  return written.slice(at);
}

/** The offset of the first character that XML 1.0 allows, and XML 1.1 only as a reference, or -1. */
export function findRestricted(text: string): number {
  return text.search(/[\x7f-\x84\x86-\x9f]/);
}
