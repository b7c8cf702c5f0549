import { isObject, member } from '../../base/value.js';
import { type Selector, usedAt } from '../../template/check/selector.js';
import type { Notes } from '../../template/run/audit.js';
import { isNews } from '../../template/run/findings.js';
import { locate } from './lines.js';
import { childNode, type JsonNode } from './node.js';
import type { Reserved } from './query.js';
import { blanked } from './syntax.js';

export const asksLength = (text: string): boolean => /[^.]\.length\b/.test(blanked(text));

/** Where `x.length` was asked of a list or a string, which have no members, though JavaScript would give a number. */
export class LengthSlips {
  private readonly found = new Map<Selector, JsonNode>();

  /** Looks `length` up as any other name, and keeps the first slip. */
  watching(selector: Selector): Reserved | undefined {
    const query = (node: JsonNode): JsonNode[] => {
      const { value } = node;
      if ((Array.isArray(value) || typeof value === 'string') && !this.found.has(selector))
        this.found.set(selector, node);
      const own = isObject(value) ? member(value, 'length') : undefined;
      return own === undefined ? [] : [childNode(node, 'length', own)];
    };
    return asksLength(selector.text) ? (name) => (name === 'length' ? query : undefined) : undefined;
  }

  note(notes: Notes): void {
    if (this.found.size === 0) return;
    const found = [...this.found].filter(([selector]) => isNews(notes, selector, ''));
    this.found.clear();
    for (const [selector, node] of found) {
      const isInFilter = !selector.text.endsWith('.length');
      notes.add('guess', () => ({
        message: isInFilter
          ? `in ${selector.text}, .length finds nothing: it asks for a member of that name. Write length(@.tags).`
          : `${selector.text} is null: it asks for a member named length. Count with "$totals": {"n": "count()"}.`,
        hint: isInFilter ? "For the member, write ['length']." : 'Put that beside "$each".',
        location: locate(node),
        ...usedAt(selector),
      }));
    }
  }
}
