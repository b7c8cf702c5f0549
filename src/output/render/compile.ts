import { amend, type ErrorDetails, JtxError } from '../../base/errors.js';
import { checkMemory, MAX_NESTING } from '../../base/limits.js';
import { ExactNumber } from '../../base/number.js';
import { stringify } from '../../base/stringify.js';
import { suggest } from '../../base/suggest.js';
import { scalarText, type Value } from '../../base/value.js';
import { type Data, LongList } from './long-list.js';
import { compileLookup, type Frame, visibleNames } from './lookup.js';
import type { Pen } from './pen.js';
import type { PenState } from './pens.js';
import { indentationOf, type MustacheText, parseMustache, siteIn, type Token } from './tokens.js';

export interface Settings {
  strict: boolean;
  vars: Value;
  isFlat: boolean;
  partial(name: string): MustacheText | undefined;
}

/** The state of one rendering. */
export interface Page extends PenState {
  emit(piece: string): void;
  text: string;
  depth: number;
  /** Under `strict`, for each section that was met: the error to raise, until its name has been found once. */
  sections: Map<Token, (() => JtxError) | undefined>;
}

type Renderer = (frame: Frame, page: Page) => void;

const PIECE = 1 << 16;

function isEmpty(value: Data | undefined): boolean {
  return (
    !value ||
    ((Array.isArray(value) || value instanceof LongList) && value.length === 0) ||
    (value instanceof ExactNumber && Number(value.digits) === 0)
  );
}

function printed(value: Data | undefined): string {
  if (typeof value === 'string') return value;
  // `String` caches its answers in the old heap, where millions of ids would pile up between collections.
  if (typeof value === 'number') return JSON.stringify(value);
  if (value === undefined || value === null) return '';
  if (!(value instanceof LongList)) return scalarText(value) ?? stringify(value);
  const parts: string[] = [];
  for (const batch of value.batches()) {
    const text = stringify(batch).slice(1, -1);
    if (batch.length > 0) parts.push(text);
    checkMemory(text.length);
  }
  return `[${parts.join(',')}]`;
}

/** `items` stand from `start` on in a list of `count`. */
export function repeat(body: Renderer, items: Value[], outer: Frame, start: number, count: number, page: Page): void {
  for (let at = 0; at < items.length; at++) {
    body({ value: items[at] as Value, outer, index: start + at, count }, page);
    if (page.text.length > PIECE) {
      // Reading a character flattens the string, which frees the thousands of pieces that it was joined from.
      page.text.charCodeAt(0);
      page.emit(page.text);
      page.text = '';
    }
  }
}

/** Turns Mustache tokens into closures. */
export class MustacheCompiler {
  private readonly partials = new Map<string, Renderer>();

  constructor(
    private readonly settings: Settings,
    private readonly pen: Pen<PenState>,
  ) {}

  compile(template: MustacheText, tokens = parseMustache(template)): Renderer {
    const parts = tokens.flatMap((token) => this.token(token, template) ?? []);
    return (frame, page) => {
      for (const part of parts) part(frame, page);
    };
  }

  private token(token: Token, template: MustacheText): Renderer | undefined {
    const [type, name] = token;
    const site = (): ErrorDetails => siteIn(template, token[2]);
    if (type === 'text') return this.text(name);
    if (type === '#' || type === '^') return this.section(token, this.compile(template, token[4] as Token[]), site);
    if (type === '>') return this.partial(name, indentationOf(template.text, token), site);
    return type === 'name' || type === '&' ? this.variable(name, type === '&', site) : undefined;
  }

  private text(text: string): Renderer {
    const write = this.pen.literal(text);
    return (_, page) => {
      page.text += write(page);
    };
  }

  private variable(name: string, isRaw: boolean, site: () => ErrorDetails): Renderer {
    const lookup = compileLookup(name, this.settings.vars, this.settings.isFlat);
    const write = this.pen.value(name, isRaw);
    return (frame, page) => {
      const value = lookup(frame);
      if (value === undefined && this.settings.strict) throw unknown(name, frame, site());
      try {
        page.text += write(printed(value), page);
      } catch (error) {
        throw amend(error, site());
      }
    };
  }

  private section(token: Token, body: Renderer, site: () => ErrorDetails): Renderer {
    const [type, name] = token;
    const lookup = compileLookup(name, this.settings.vars, this.settings.isFlat);
    if (type === '^') {
      return (frame, page) => {
        if (isEmpty(lookup(frame))) body(frame, page);
      };
    }
    return (outer, page) => {
      const value = lookup(outer);
      if (this.settings.strict && (value !== undefined || !page.sections.has(token))) {
        page.sections.set(token, value === undefined ? () => unknown(name, outer, site()) : undefined);
      }
      if (isEmpty(value)) return;
      if (Array.isArray(value)) repeat(body, value, outer, 0, value.length, page);
      else if (value instanceof LongList) {
        let index = 0;
        for (const batch of value.batches()) {
          repeat(body, batch, outer, index, value.length, page);
          index += batch.length;
        }
      } else body(value === true ? outer : { value: value as Value, outer, index: -1, count: 0 }, page);
    };
  }

  private partial(name: string, indentation: string, site: () => ErrorDetails): Renderer | undefined {
    const found = this.settings.partial(name);
    if (!found) {
      if (!this.settings.strict) return undefined;
      throw new JtxError('TEMPLATE_INVALID', `unknown partial ${name}`, {
        ...site(),
        hint: `Put ${name}.mustache beside the template, or in --partials DIR.`,
      });
    }
    // It is compiled when first used, since one that includes itself is indented further at each level.
    parseMustache(found);
    const key = `${indentation}\n${name}`;
    return (frame, page) => {
      if (++page.depth > MAX_NESTING) {
        throw new JtxError(
          'LIMIT_RECURSION',
          `the partial ${name} passes the recursion limit of ${MAX_NESTING} levels`,
          {
            ...site(),
            hint: 'It makes no progress. A key that an item lacks is taken from its parent, so give the last level an empty list or null.',
          },
        );
      }
      const body =
        this.partials.get(key) ??
        this.compile({ ...found, text: found.text.replace(/(?<![^\n])(?=[^\r\n])/g, indentation) });
      this.partials.set(key, body);
      body(frame, page);
      page.depth--;
    };
  }
}

function unknown(name: string, frame: Frame, site: ErrorDetails): JtxError {
  const hint = name.startsWith('@var.')
    ? `Pass --var ${name.slice(5)}=VALUE.`
    : name.includes('.')
      ? 'Check each part of the name against the data.'
      : suggest(name, visibleNames(frame));
  return new JtxError('VALUE_MISSING', `the data has no ${name}`, { ...site, hint });
}
