import type { Location } from '../../../base/errors.js';
import { describe } from '../../../base/value.js';
import { usedAt } from '../../../template/check/selector.js';
import type { Notes } from '../../../template/run/audit.js';
import { isNews, noteSecondMatch } from '../../../template/run/findings.js';
import type { Watch } from './ast.js';
import { isLostAsNumber } from './watch.js';

/** A node that a watch has met, in either engine. */
export interface Sighting {
  /** The same object whenever this node is met. */
  identity(): object;
  text(): string;
  /** Undefined for any node but an element. */
  elementName(): string | undefined;
  locate(): Location;
}

function howToChoose({ isWhole, selector: { text } }: Watch): string {
  if (!isWhole) return 'A function or an operator takes only the first node. If that is meant, write a[1] or (//a)[1].';
  return `If the first is meant, write ${/^[\w.-]+$/.test(text) ? text : `(${text})`}[1].`;
}

export function checkSecond(watch: Watch, second: Sighting, notes: Notes): void {
  if (!isNews(notes, second.identity(), `match ${watch.selector.id}`)) return;
  noteSecondMatch(notes, watch.selector, () => {
    // Where only the node is taken, its text may not have been kept.
    const name = watch.first === 'node' ? second.elementName() : undefined;
    const shown = name === undefined ? describe(second.text()) : `<${name}>`;
    return { shown, location: second.locate(), howToChoose: howToChoose(watch) };
  });
}

/** `text` is the text of `origin`, or was made from it. */
export function checkNumber({ selector, args }: Watch, text: string, origin: Sighting, notes: Notes): void {
  if (!isLostAsNumber(text)) return;
  const isInTemplate = args[0].kind === 'string';
  if (!isNews(notes, isInTemplate ? selector : origin.identity(), `number ${selector.id} ${text}`)) return;
  notes.add('number', () => ({
    message: `${describe(text)} is not a number to XPath, so it is NaN in ${selector.text}`,
    hint: "XPath reads only plain decimals. Convert it with => number('.') or translate(), or skip it: a[number(.) = number(.)].",
    location: isInTemplate ? {} : origin.locate(),
    ...usedAt(selector),
  }));
}
