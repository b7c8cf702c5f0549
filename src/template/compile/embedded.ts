import { amend, JtxError } from '../../base/errors.js';
import { type Selector, usedAt } from '../check/selector.js';
import type { SourceName } from '../check/tree.js';
import { relocated } from '../run/audit.js';
import type { Source } from '../source.js';
import { type Evaluate, inside, lineOf } from './context.js';

/** `$from`: reads the text of a record of `outer` as a document of another source, and applies `evaluate` to that. */
export function embedded(
  evaluate: Evaluate,
  selector: Selector,
  outer: Source,
  source: Source,
  from: SourceName,
): Evaluate {
  return (context) => {
    const text = outer.text(context.node);
    if (from !== 'text' && text.trim() === '') return null;
    try {
      const notes = relocated(context.notes, () => outer.locate(context.node));
      const document = source.parse(text);
      const origin = { ...context.origin, outerLine: () => lineOf(outer, context) };
      const value = evaluate({ ...inside(context, document), notes, origin });
      source.noteLeftovers?.(document, notes);
      return value;
    } catch (error) {
      if (!(error instanceof JtxError)) throw error;
      // A line of the embedded text is not a line of the file.
      error.location = outer.locate(context.node);
      throw amend(error, { template: usedAt(selector).template });
    }
  };
}
