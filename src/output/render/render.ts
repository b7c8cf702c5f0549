import { checkChoice, INVALID_CHARS, stringMap } from '../../base/options.js';
import { objectFrom, type Value } from '../../base/value.js';
import { MustacheCompiler, type Page, repeat, type Settings } from './compile.js';
import { ESCAPES, escapeForFile, outputExtension } from './escapes.js';
import { flatRoot } from './flatten.js';
import type { Data } from './long-list.js';
import type { Frame } from './lookup.js';
import { framesList, onePassParts } from './one-pass.js';
import type { RenderOptions } from './options.js';
import { penFor, startCursor } from './pens.js';
import { type MustacheText, parseMustache } from './tokens.js';
import { XmlCheck } from './xml-check.js';

export type { RenderOptions };

type Take = (piece: string) => void;

export interface ListDraft {
  add(items: Value[]): void;
  end(): void;
}

/** Hands over output in pieces as it goes. They are sound only if it finishes. */
export interface Drafter {
  /** Whether the template is written for one list of all the items. */
  wantsList: boolean;
  fill(data: Data, take: Take): void;
  /** Fills from a root list as its items arrive. Absent if the template needs more than one pass. */
  open?(take: Take): ListDraft;
}

const rootFrame = (value: Data): Frame => ({ value, outer: undefined, index: -1, count: 0 });

export function drafter(template: MustacheText, partial: Settings['partial'], options: RenderOptions): Drafter {
  checkChoice('escape', options.escape, ESCAPES);
  checkChoice('invalidChars', options.invalidChars, INVALID_CHARS);
  const pen = penFor(options.escape ?? escapeForFile(template.file), options.invalidChars ?? 'error', template.text);
  const compiler = new MustacheCompiler(
    {
      strict: options.strict ?? false,
      vars: objectFrom(stringMap(options.var)),
      isFlat: options.flatten ?? false,
      partial,
    },
    pen,
  );
  const tokens = parseMustache(template);
  const body = compiler.compile(template, tokens);
  const wantsList = framesList(tokens);
  const promisesXml = outputExtension(template.file) === 'xml' || /^\s*<\?xml\s/.test(template.text);

  const begin = (take: Take): { page: Page; finish(): void } => {
    const check = promisesXml ? new XmlCheck(template.file) : undefined;
    const emit: Take = (piece) => {
      check?.write(piece);
      take(piece);
    };
    // A spread here would be most of the time that JSON Lines take.
    const page: Page = Object.assign(startCursor(), { emit, text: '', depth: 0, sections: new Map() });
    const finish = (): void => {
      for (const neverFound of page.sections.values()) if (neverFound) throw neverFound();
      emit(page.text + (pen.end?.(page) ?? ''));
      check?.end();
    };
    return { page, finish };
  };
  const fill: Drafter['fill'] = (data, take) => {
    const { page, finish } = begin(take);
    body(rootFrame(data), page);
    finish();
  };

  const [before, each, after] = onePassParts(tokens)?.map((part) => compiler.compile(template, part)) ?? [];
  if (!before || !each || !after) return { wantsList, fill };
  const open = (take: Take): ListDraft => {
    const { page, finish } = begin(take);
    const root = rootFrame([]);
    // The latest items wait, since only what follows tells whether one of them is the last.
    let waiting: Value[] = [];
    let done = 0;
    before(root, page);
    return {
      add(items) {
        if (items.length === 0) return;
        repeat(each, waiting, root, done, Number.POSITIVE_INFINITY, page);
        done += waiting.length;
        waiting = items;
      },
      end() {
        repeat(each, waiting, root, done, done + waiting.length, page);
        after(root, page);
        finish();
      },
    };
  };
  return { wantsList, fill, open };
}

/** Compiles a Mustache template into a function that gives its output in pieces, and only once all of it is sound. */
export function renderer(
  template: MustacheText,
  partial: Settings['partial'],
  options: RenderOptions,
): (data: Value) => string[] {
  const { fill } = drafter(template, partial, options);
  return (data) => {
    const pieces: string[] = [];
    fill(options.flatten ? flatRoot(data) : data, (piece) => pieces.push(piece));
    return pieces;
  };
}
