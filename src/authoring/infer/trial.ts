import { JtxError, type Warn } from '../../base/errors.js';
import type { Value } from '../../base/value.js';
import { prepare } from '../../sources/prepare.js';
import { syntaxOf } from '../../template/read/syntax.js';
import type { Finding, FindingKind } from '../../template/run/audit.js';
import { resultsOf } from '../../template/run/job.js';

export interface TextSample {
  text: string;
  warn: Warn;
}

export interface Trial {
  result: Value;
  unread: number[];
  guesses: Finding[];
}

/** What a template makes of a text. Undefined if it fails. */
export function tryOut(template: Value, text: string, header: Record<string, Value> = {}): Trial | undefined {
  const unread: number[] = [];
  const guesses: Finding[] = [];
  const add = (kind: FindingKind, describe: () => Finding): void => {
    if (kind === 'guess') guesses.push(describe());
    if (kind === 'line') unread.push(describe().location.line ?? 0);
  };
  try {
    const program = prepare(syntaxOf({ ...header, $exact: true, $template: template }), { from: 'text' });
    return { result: resultsOf(program, [text], { warn() {}, notes: { add } })[0] ?? null, unread, guesses };
  } catch (error) {
    // A lack of memory says nothing against the template.
    if (error instanceof JtxError && error.code !== 'LIMIT_SIZE') return undefined;
    throw error;
  }
}
