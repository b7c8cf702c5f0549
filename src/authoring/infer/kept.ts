// How much of a sample's values a draft keeps, and what is said about that.
import type { Warn } from '../../base/errors.js';
import { isObject, type Value } from '../../base/value.js';
import { isHole, piecesOf } from './pieces.js';

export interface Listener {
  warn: Warn;
  /** Hears that nothing is lost. */
  note?: (message: string) => void;
}

export interface Tally {
  kept: number;
  lost: number;
  /** Why the draft is poor, however much it keeps. */
  flaw?: string;
}

/** A draft that keeps a smaller share is poor. A judgement. */
const LEAST_KEPT = 0.7;
/** So much of a line is cut into values, which bounds the time. A judgement. */
const CHARACTERS_CUT = 400;

const TEXT_ADVICE =
  'Give infer more samples or only the part that you need, ask the command for CSV or JSON, or write patterns such as "user {name} from {host}".';

export function countValues(result: Value): number {
  if (!Array.isArray(result) && !isObject(result)) return result === null || result === '' ? 0 : 1;
  return Object.values(result).reduce((sum: number, item) => sum + countValues(item), 0);
}

/** The values in a line: its data, its cells, or else the line as a whole. A heading has none. */
export function valuesIn(line: string): string[] {
  const text = line.slice(0, CHARACTERS_CUT).trim();
  const data = piecesOf(text).flatMap((piece) => (isHole(piece) && piece.text !== '' ? [piece.text] : []));
  if (/:(?:\s|$)|=/.test(text)) return data;
  const cells = text.split(/\s{2,}|[\t|│]/).filter((cell) => /[\p{L}\p{N}]/u.test(cell));
  return cells.length > data.length ? cells : data;
}

export function reportKept({ kept, lost, flaw }: Tally, { warn, note }: Listener, advice = TEXT_ADVICE): void {
  const total = kept + lost;
  const percent = Math.floor((100 * kept) / total);
  const amount = lost === 0 ? `all the values (${kept})` : `${kept} of about ${total} values (${percent}%)`;
  if (flaw || kept < total * LEAST_KEPT)
    warn(`this is a poor draft: it keeps ${amount}${flaw ? `, but ${flaw}` : ''}. ${advice}`);
  else (lost > 0 ? warn : note)?.(`the draft keeps ${amount}`);
}
