import { JtxError } from '../../base/errors.js';
import { objectFrom, type Value } from '../../base/value.js';
import { lineEnds } from '../../input/lines.js';
import { checkChoice, stringMap } from '../../sources/prepare.js';
import type { XmlHandler } from '../../sources/xml/read/markup.js';
import { XmlScanner } from '../../sources/xml/read/scanner.js';
import { INVALID_CHARS } from '../xml-characters.js';
import { MustacheCompiler, type Page, type Settings } from './compile.js';
import { ESCAPES, escapeForFile, outputExtension } from './escapes.js';
import { penFor, startCursor } from './pens.js';
import type { MustacheText } from './tokens.js';

export interface RenderOptions {
  /** `xml` by default. */
  escape?: 'xml' | 'html' | 'json' | 'csv' | 'markdown' | 'shell' | 'none';
  /** What to do with a character that XML cannot hold; `error` by default. */
  invalidChars?: 'error' | 'drop' | 'replace';
  /** Fail on an unknown variable or partial. */
  strict?: boolean;
  /** The value of each `{{@var.name}}`. */
  var?: Record<string, string>;
}

const IGNORE: XmlHandler = { wantsText: false, open() {}, close() {}, text() {}, comment() {}, instruction() {} };

function checkXml(pieces: string[], file: string | undefined): void {
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf-?8["'])([^"']*)/i.exec(pieces[0] ?? '')?.[1];
  if (declared && pieces.some((piece) => /[^\0-\x7f]/.test(piece))) {
    throw new JtxError('OUTPUT_INVALID', `the output declares the encoding ${declared}, but jtx writes UTF-8`, {
      location: { file },
      hint: 'Declare encoding="UTF-8".',
    });
  }
  const scanner = new XmlScanner(IGNORE);
  const tidy = lineEnds();
  try {
    for (const piece of pieces) scanner.write(tidy(piece, false));
    scanner.end();
  } catch (error) {
    if (!(error instanceof JtxError)) throw error;
    const { line = 1, column = 1 } = error.location;
    throw new JtxError(
      'OUTPUT_INVALID',
      `the output is not well-formed at its line ${line}, column ${column}: ${error.message.replace(/^malformed XML: /, '')}`,
      {
        location: { file },
        excerpt: error.excerpt,
        hint: 'Check that the tags in each section balance, and that any {{{raw}}} value is XML.',
      },
    );
  }
}

/** Compiles a Mustache template into a function that gives its output in pieces, and only once all of it is sound. */
export function renderer(
  template: MustacheText,
  partial: Settings['partial'],
  options: RenderOptions,
): (data: Value) => string[] {
  checkChoice('escape', options.escape, ESCAPES);
  checkChoice('invalidChars', options.invalidChars, INVALID_CHARS);
  const pen = penFor(options.escape ?? escapeForFile(template.file), options.invalidChars ?? 'error', template.text);
  const body = new MustacheCompiler(
    {
      strict: options.strict ?? false,
      vars: objectFrom(stringMap(options.var)),
      partial,
    },
    pen,
  ).compile(template);
  const promisesXml = outputExtension(template.file) === 'xml' || /^\s*<\?xml\s/.test(template.text);
  return (value) => {
    const page: Page = { ...startCursor(), done: [], text: '', depth: 0, sections: new Map() };
    body({ value, outer: undefined, index: -1, count: 0 }, page);
    for (const neverFound of page.sections.values()) if (neverFound) throw neverFound();
    const pieces = [...page.done, page.text + (pen.end?.(page) ?? '')];
    if (promisesXml) checkXml(pieces, template.file);
    return pieces;
  };
}
