import { HtmlScanner } from './html.js';
import type { XmlHandler } from './read/markup.js';
import type { Names } from './read/names.js';
import { type ScanOptions, XmlScanner } from './read/scanner.js';

export interface MarkupOptions extends ScanOptions {
  isHtml?: boolean;
}

export type Scanner = Pick<XmlScanner, 'write' | 'end'> & Partial<Pick<XmlScanner, 'hasSkipped' | 'noteSkipped'>>;

export function scannerFor(handler: XmlHandler, names: Names, options: MarkupOptions): Scanner {
  return options.isHtml ? new HtmlScanner(handler, names) : new XmlScanner(handler, names, options);
}
