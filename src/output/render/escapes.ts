import { JtxError } from '../../base/errors.js';
import { escapeXml } from '../../base/xml-text.js';

export const ESCAPES = ['xml', 'html', 'json', 'csv', 'markdown', 'shell', 'none'] as const;
export type Escape = (typeof ESCAPES)[number];

const BY_EXTENSION: Partial<Record<string, Escape>> = {
  html: 'html',
  htm: 'html',
  json: 'json',
  csv: 'csv',
  md: 'markdown',
  markdown: 'markdown',
  sh: 'shell',
  shell: 'shell',
  txt: 'none',
};

/** `html` for `report.html.mustache`. */
export function outputExtension(file: string | undefined): string | undefined {
  return /\.(\w+)\.mustache$/i.exec(file ?? '')?.[1]?.toLowerCase();
}

export function escapeForFile(file: string | undefined): Escape {
  const extension = outputExtension(file) ?? '';
  return (Object.hasOwn(BY_EXTENSION, extension) && BY_EXTENSION[extension]) || 'xml';
}

function markdown(text: string): string {
  return text
    .replace(/[\\`*_[\]<>|#~&$]/g, '\\$&')
    .replace(/^(\s*)([-+=])(?!\d)/, '$1\\$2')
    .replace(/^(\s*\d+)([.)])(?=\s|$)/, '$1\\$2')
    .replace(/\r\n?|\n/g, '<br>')
    .replace(/^[ \t]/, (blank) => `&#${blank.charCodeAt(0)};`);
}

function shell(text: string): string {
  if (text.includes('\0'))
    throw new JtxError('VALUE_INVALID', 'a shell word cannot hold the character U+0000', {
      hint: 'Remove it first, with the replace filter.',
    });
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** XML and CSV are not here, because their escaping depends on where the value stands. */
export const ESCAPERS: Record<Exclude<Escape, 'xml' | 'csv'>, (text: string) => string> = {
  html: (text) => escapeXml(text, /[&<>"]/g).replaceAll("'", '&#39;'),
  json: (text) => JSON.stringify(text).slice(1, -1),
  markdown,
  shell,
  none: (text) => text,
};
