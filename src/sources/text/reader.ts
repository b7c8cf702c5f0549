import { checkMemory, MAX_DOCUMENT, tooLarge } from '../../base/limits.js';
import { positionAfter, START } from '../../base/position.js';
import { isPlainText } from '../../base/regex/lines.js';
import type { Reader, Sheet } from '../../template/source.js';
import type { Leftovers } from './audit/leftovers.js';
import { ReadCoverage } from './audit/read-coverage.js';
import { checkOneSheet } from './csv/sheet.js';
import { type Cutter, documentOf, passageAt, type TextRecord } from './records/record.js';

/** Keeps the text, and hands it out at the end. */
export function wholeReader(
  leftovers: Leftovers | undefined,
  sheet?: Sheet,
  sheetNames: readonly (string | undefined)[] = [],
): Reader<TextRecord> {
  let text = '';
  let documents: TextRecord[] = [];
  return {
    write(piece) {
      if (text.length + piece.length > MAX_DOCUMENT) throw tooLarge('a text that is read whole', MAX_DOCUMENT);
      text += piece;
      checkMemory(text.length);
    },
    end() {
      if (!sheet) checkOneSheet(sheetNames);
      documents = [documentOf(text, leftovers !== undefined, sheet)];
    },
    records: () => [],
    documents: () => documents.splice(0),
  };
}

/** Cuts the text into records as it arrives, and keeps none of it. */
export function streamingReader(cut: Cutter, leftovers: Leftovers | undefined, sheet?: Sheet): Reader<TextRecord> {
  const coverage = leftovers && new ReadCoverage();
  const tidiness = { isPlain: true };
  let position = START;
  let length = 0;
  let decided = 0;
  let records: TextRecord[] = [];
  const take = (text: string, last: boolean): void => {
    tidiness.isPlain &&= isPlainText(text);
    coverage?.add(text, position.line);
    const piece = passageAt(text, position, length, { tidiness, coverage, sheet });
    position = positionAfter(text, position);
    length += text.length;
    const result = cut(piece, last);
    records = result.records;
    decided = result.heldFrom ?? length;
  };
  return {
    write: (text) => take(text, false),
    end: () => take('', true),
    records: () => records.splice(0),
    documents: () => [documentOf('')],
    noteLeftovers: (notes) => leftovers?.closeLines(coverage, decided, notes),
  };
}
