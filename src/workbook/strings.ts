import { checkMemory } from '../base/limits.js';
import { detached } from '../base/value.js';
import type { StartTag } from '../sources/xml/read/tag.js';
import { type Part, PartHandler, scan } from './parts.js';

/** `_x000D_` stands for a character, and `_x005F_` for an underscore that would start such an escape. */
export function unescaped(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Gathers the runs of a string, without the phonetic ones, which only say how it is pronounced. */
export abstract class StringHandler extends PartHandler {
  protected depth = 0;
  private phoneticDepth = 0;
  private runs = '';
  private run = '';

  /** For an element inside a string. */
  protected openInString(name: string): void {
    if (name === 'rPh') this.phoneticDepth = this.depth;
    this.wantsText = name === 't' && this.phoneticDepth === 0;
  }

  override text(text: string): void {
    if (this.wantsText) this.run += text;
  }

  override close(): void {
    if (this.wantsText) {
      this.runs += unescaped(this.run);
      this.run = '';
      this.wantsText = false;
    }
    if (this.depth-- === this.phoneticDepth) this.phoneticDepth = 0;
  }

  protected takeString(): string {
    const { runs } = this;
    this.runs = '';
    return runs;
  }
}

/** The shared strings, each as `change` leaves it. */
export function sharedStrings(part: Part, change: (text: string) => string): string[] {
  const strings: string[] = [];
  const handler = new (class extends StringHandler {
    open({ name }: StartTag): void {
      this.depth++;
      this.openInString(name.local);
    }
    override close(): void {
      super.close();
      if (this.depth !== 1) return;
      const text = detached(change(this.takeString())) as string;
      checkMemory(2 * text.length + 32);
      strings.push(text);
    }
  })();
  scan(part, handler);
  return strings;
}
