import { objectFrom, type Value } from '../../base/value.js';
import { checkChoice, stringMap } from '../../sources/prepare.js';
import { INVALID_CHARS } from '../xml-characters.js';
import { MustacheCompiler, type Page, type Settings } from './compile.js';
import { ESCAPES, escapeForFile, outputExtension } from './escapes.js';
import type { Data } from './long-list.js';
import { penFor, startCursor } from './pens.js';
import type { MustacheText } from './tokens.js';
import { XmlCheck } from './xml-check.js';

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

/** Compiles a Mustache template into a function that hands over pieces as it goes. They are sound only if it returns. */
export function drafter(
  template: MustacheText,
  partial: Settings['partial'],
  options: RenderOptions,
): (data: Data, take: (piece: string) => void) => void {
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
  return (value, take) => {
    const check = promisesXml ? new XmlCheck(template.file) : undefined;
    const emit = (piece: string): void => {
      check?.write(piece);
      take(piece);
    };
    const page: Page = { ...startCursor(), emit, text: '', depth: 0, sections: new Map() };
    body({ value, outer: undefined, index: -1, count: 0 }, page);
    for (const neverFound of page.sections.values()) if (neverFound) throw neverFound();
    emit(page.text + (pen.end?.(page) ?? ''));
    check?.end();
  };
}

/** Compiles a Mustache template into a function that gives its output in pieces, and only once all of it is sound. */
export function renderer(
  template: MustacheText,
  partial: Settings['partial'],
  options: RenderOptions,
): (data: Value) => string[] {
  const draft = drafter(template, partial, options);
  return (data) => {
    const pieces: string[] = [];
    draft(data, (piece) => pieces.push(piece));
    return pieces;
  };
}
