// What the drafts for HTML and JSON lose. One for XML takes every text and attribute.
import { isObject, type Value, type ValueObject } from '../../base/value.js';
import { countValues, type Listener, reportKept } from './kept.js';
import { tryDraft } from './trial.js';

const SHOWN_TEXT = 'text()[normalize-space()][not(ancestor::script or ancestor::style)]';

/** `tables` has the XPath of each table in the draft. */
export function reportHtmlLosses(template: Value, tables: string[], text: string, listener: Listener): void {
  const outside = `count(//body//${SHOWN_TEXT}) - count((${tables.join(' | ')})//${SHOWN_TEXT})`;
  const trial = tryDraft({ $template: { template, outside } }, text, 'html');
  if (!trial) return;
  const result = trial.result as ValueObject;
  const tally = { kept: countValues(result.template ?? null), lost: Number(result.outside) };
  reportKept(
    tally,
    listener,
    "Only tables are drafted. Try selectors for the rest with jtx select --from html '//li'.",
  );
}

function countKeys(value: Value): number {
  if (!Array.isArray(value) && !isObject(value)) return 0;
  return Object.values(value).reduce((sum: number, item) => sum + countKeys(item) + Number(isObject(value)), 0);
}

/** Only a key that comes twice in an object is lost. */
export function reportJsonLosses(documents: Value[], text: string, listener: Listener): void {
  let lost = -countKeys(documents);
  let isInString = false;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === '"') isInString = !isInString;
    else if (text[at] === ':' && !isInString) lost++;
  }
  if (lost > 0) listener.warn('a key comes twice in one object, and only its last value is read');
  reportKept({ kept: countValues(documents), lost }, listener, 'Read the sample as text: jtx infer --from text.');
}
