import type { Excerpt, JtxError, Warn } from '../base/errors.js';
import { formatPosition } from '../base/position.js';
import { displayWidth } from '../base/width.js';
import { writeStderr } from './io/stderr.js';

const BEFORE_CARET = 70;
const AFTER_CARET = 40;

/** Spells out whatever could move a terminal's cursor or reorder its text. All that goes into a message passes here. */
export function printable(text: string): string {
  return text.replace(/[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, (char) =>
    char === '\n' ? '\\n' : char === '\t' ? ' ' : `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function printableLines(lines: string[]): string {
  return lines.map((line) => `${printable(line)}\n`).join('');
}

function caretLines({ text, offset }: Excerpt): string[] {
  const from = Math.max(offset - BEFORE_CARET, 0);
  const before = (from > 0 ? '…' : '') + printable(text.slice(from, offset).trimStart());
  const after = printable(text.slice(offset, offset + AFTER_CARET)) + (text.length > offset + AFTER_CARET ? '…' : '');
  return [`  ${before}${after}`, `  ${' '.repeat(displayWidth(before))}^`];
}

export function errorLines({ message, location, template, excerpt, hint }: JtxError): string[] {
  const where = formatPosition(location);
  const inTemplate =
    template &&
    [template.path && `for ${template.path}`, template.line && `at ${formatPosition(template)}`]
      .filter(Boolean)
      .join(' ');
  const details = [location.path && `at ${location.path}`, inTemplate, ...(excerpt ? caretLines(excerpt) : []), hint];
  return [`${where && `${where}: `}${message}`, ...details.flatMap((line) => (line ? [`  ${line}`] : []))].map(
    printable,
  );
}

export function reportError(error: JtxError): void {
  writeStderr(`jtx: ${errorLines(error).join('\n')}\n`);
}

export function noteAbout(file: string, message: string): void {
  writeStderr(`${printable(`jtx: ${file}: ${message}`)}\n`);
}

export function warnAbout(file: string): Warn {
  return (message, location) => {
    const path = location?.path ? ` (at ${location.path})` : '';
    writeStderr(`${printable(`jtx: ${formatPosition({ ...location, file })}: warning: ${message}${path}`)}\n`);
  };
}
