import { JtxError } from '../../base/errors.js';
import { toJson, type Value, type ValueObject } from '../../base/value.js';
import { prepare } from '../../sources/prepare.js';
import type { SourceName } from '../../template/check/tree.js';
import { syntaxOf } from '../../template/read/syntax.js';
import type { Finding, FindingKind } from '../../template/run/audit.js';
import { resultsOf } from '../../template/run/job.js';
import type { Listener } from './kept.js';
import type { Line } from './lines.js';

export interface TextSample extends Listener {
  text: string;
}

export interface LinedSample extends TextSample {
  lines: Line[];
  /** The page headers and footers, which are not among `lines`. */
  pageLines: Line[];
}

export interface Trial {
  result: Value;
  unread: number[];
  guesses: Finding[];
}

/** What a draft with its header makes of a text. Undefined if it fails. */
export function tryDraft(file: ValueObject, text: string, from: SourceName): Trial | undefined {
  const trial: Trial = { result: null, unread: [], guesses: [] };
  const add = (kind: FindingKind, describe: () => Finding): void => {
    if (kind === 'guess') trial.guesses.push(describe());
    else if (kind === 'line') trial.unread.push(describe().location.line ?? 0);
  };
  try {
    const program = prepare(syntaxOf(toJson({ ...file, $exact: true })), { from });
    return { ...trial, result: resultsOf(program, [text], { warn() {}, notes: { add } })[0] ?? null };
  } catch (error) {
    // A lack of memory says nothing against the template.
    if (error instanceof JtxError && error.code !== 'LIMIT_SIZE') return undefined;
    throw error;
  }
}

export function tryOut(template: Value, text: string, header: ValueObject = {}): Trial | undefined {
  return tryDraft({ ...header, $template: template }, text, 'text');
}
