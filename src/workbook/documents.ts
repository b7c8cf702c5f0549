import { JtxError, type Warn } from '../base/errors.js';
import type { InputDocument } from '../input/documents.js';
import type { Job } from '../template/run/job.js';
import type { Sheet } from '../template/source.js';
import { openSheet, wholeText } from './csv.js';
import type { Part } from './parts.js';

/** What is read of a workbook where no template says. */
export const FIRST_SHEET: Pick<Job, 'sheets'> = { sheets: { names: [undefined], delimiter: ',', exactness: 'ignore' } };

/** A document as a job reads it: a workbook gives its sheet. */
export function forJob<Pieces>(
  document: InputDocument<Pieces>,
  job: Pick<Job, 'sheets'>,
): InputDocument<Pieces | Iterable<string>> & { sheet?: Sheet } {
  try {
    return document.office ? { ...document, ...openSheet(document.office, job, document) } : document;
  } catch (error) {
    throw document.blame(error);
  }
}

export function* allForJob(
  documents: Iterable<InputDocument<Iterable<string>>>,
  job: Pick<Job, 'sheets'>,
): Generator<InputDocument<Iterable<string>> & { sheet?: Sheet }> {
  for (const document of documents) yield forJob(document, job);
}

/** The first sheet's CSV, to draft a template from. */
export function sheetSample(parts: readonly Part[], warn: Warn): string {
  const text = wholeText(openSheet(parts, FIRST_SHEET, { warn }).pieces);
  if (text !== '') return text;
  throw new JtxError('INPUT_EMPTY', "the workbook's first sheet is empty", {
    hint: `Read another by name, as in jtx -e '[{$csv: {sheet: "Sales"}}]'.`,
  });
}
