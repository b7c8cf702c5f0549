import type { Excerpt, JtxError, Warn } from '../base/errors.js';
import { formatPosition } from '../base/position.js';
import { printable } from '../base/printable.js';
import { displayWidth } from '../base/width.js';
import { writeStderr } from './io/stderr.js';

const BEFORE_CARET = 70;
const AFTER_CARET = 40;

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
  const details = [
    location.path && `at ${location.path}`,
    inTemplate,
    ...(excerpt ? caretLines(excerpt) : []),
    hint && !message.endsWith(hint) && hint,
  ];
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
