import { JtxError } from '../base/errors.js';
import { Decoder } from '../input/decoder.js';
import { PIECE } from '../input/read.js';
import type { XmlHandler } from '../sources/xml/read/markup.js';
import { XmlScanner } from '../sources/xml/read/scanner.js';
import type { StartTag } from '../sources/xml/read/tag.js';

/** A file in a workbook's zip archive. */
export interface Part {
  name: string;
  bytes(): Iterable<Uint8Array>;
}

export function damaged(detail: string, path?: string): JtxError {
  return new JtxError('INPUT_MALFORMED', `the workbook is damaged: ${detail}`, {
    location: { path },
    hint: 'Export it again, or open it in a spreadsheet and save it.',
  });
}

/** Elements and attributes go by their local names, since prefixes differ by writer, and URIs in strict OOXML. */
export abstract class PartHandler implements XmlHandler {
  wantsText = false;
  abstract open(tag: StartTag): void;
  close(): void {}
  text(_: string): void {}
  comment(): void {}
  instruction(): void {}
}

export function attribute({ count, attributes, values }: StartTag, local: string): string | undefined {
  for (let at = 0; at < count; at++) {
    const name = attributes[at];
    if (name?.local === local && name.binds === undefined) return values[at];
  }
  return undefined;
}

export interface TextScanner {
  write(text: string): void;
  end(): void;
}

/** Reads a part, and pauses after each piece. */
export function* scanning(part: Part, scanner: TextScanner): Generator<void> {
  const decoder = new Decoder('xml', { warn() {} });
  try {
    for (const chunk of part.bytes()) {
      for (let at = 0; at < chunk.length; at += PIECE) {
        scanner.write(decoder.write(chunk.subarray(at, at + PIECE)));
        yield;
      }
    }
    scanner.write(decoder.end());
    scanner.end();
  } catch (error) {
    if (!(error instanceof JtxError) || (error.location.line === undefined && error.code !== 'INPUT_EMPTY'))
      throw error;
    // A line of a part would pass for a row.
    const { path } = error.location;
    error.location = { path };
    throw path === undefined && error.code.startsWith('INPUT_') ? damaged(`${part.name}: ${error.message}`) : error;
  }
}

export function scan(part: Part, handler: XmlHandler): void {
  for (const _ of scanning(part, new XmlScanner(handler)));
}

/** Calls `visit` with each start tag of a part, and the name of its parent. */
export function forEachTag(part: Part, visit: (tag: StartTag, parent: string | undefined) => void): void {
  const names: string[] = [];
  const handler = new (class extends PartHandler {
    open(tag: StartTag): void {
      visit(tag, names.at(-1));
      names.push(tag.name.local);
    }
    override close(): void {
      names.pop();
    }
  })();
  scan(part, handler);
}

interface Link {
  id: string | undefined;
  /** The last word of its type, such as `worksheet`. */
  kind: string;
  target: string;
}

/** Part names are the same in any letter case, and with or without percent escapes. */
function keyOf(name: string): string {
  const steps: string[] = [];
  for (const step of name.split(/[/\\]/)) {
    if (step === '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return encodeURI(steps.join('/').toWellFormed()).replaceAll('%25', '%').toLowerCase();
}

/** The parts and their relationships, as in ECMA-376 part 2. */
export class Package {
  private readonly parts: Map<string, Part>;

  constructor(parts: readonly Part[]) {
    this.parts = new Map(parts.map((part) => [keyOf(part.name), part]));
  }

  find(name: string): Part | undefined {
    return this.parts.get(keyOf(name));
  }

  part(name: string): Part {
    const part = this.find(name);
    if (!part) throw damaged(`${keyOf(name)} is missing`);
    return part;
  }

  /** The links from a part, or with `''` from the package itself. */
  links(from: string): Link[] {
    const folder = from.slice(0, from.lastIndexOf('/') + 1);
    const links: Link[] = [];
    forEachTag(this.part(`${folder}_rels/${from.slice(folder.length)}.rels`), (tag) => {
      const [type, target] = [attribute(tag, 'Type'), attribute(tag, 'Target')];
      if (type === undefined || target === undefined) return;
      const kind = type.slice(type.lastIndexOf('/') + 1);
      links.push({ id: attribute(tag, 'Id'), kind, target: /^[/\\]/.test(target) ? target : folder + target });
    });
    return links;
  }
}
