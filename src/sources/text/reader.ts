import { MAX_DOCUMENT, tooLarge } from '../../limits.js';
import { positionAt, START } from '../../position.js';
import type { Reader } from '../../template/source.js';
import { type Cutter, passageAt, plainRecord, type TextRecord } from './record.js';

export function documentOf(text: string): TextRecord {
  return plainRecord(text, passageAt(text, START), 0);
}

/** Keeps the text, and hands it out at the end. */
export function wholeReader(): Reader<TextRecord> {
  let text = '';
  let documents: TextRecord[] = [];
  return {
    write(piece) {
      if (text.length + piece.length > MAX_DOCUMENT) throw tooLarge('a text that is read whole', MAX_DOCUMENT);
      text += piece;
    },
    end() {
      documents = [documentOf(text)];
    },
    records: () => [],
    documents: () => documents.splice(0),
  };
}

/** Cuts the text into records as it arrives, and keeps none of it. */
export function streamingReader(cut: Cutter): Reader<TextRecord> {
  let position = START;
  let records: TextRecord[] = [];
  const take = (text: string, last: boolean): void => {
    const start = position;
    position = positionAt(text, text.length, start);
    records = cut(passageAt(text, start), last);
  };
  return {
    write: (text) => take(text, false),
    end: () => take('', true),
    records: () => records.splice(0),
    documents: () => [documentOf('')],
  };
}
