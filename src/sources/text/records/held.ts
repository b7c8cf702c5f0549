import { checkMemory, isTooSoon, MAX_DOCUMENT, MAX_RECORD, tooLarge } from '../../../base/limits.js';
import { lineStartBefore, positionAfter, positionAt } from '../../../base/position.js';
import { type Cutter, type Passage, passageAt, type TextRecord } from './record.js';

/** The records that are certain, and the offset of the text that must wait. With none, it all waits for the input's end. */
type CutSoFar = (passage: Passage, last: boolean) => { records: TextRecord[]; waitsFrom: number | undefined };

/** A cutter that holds back unfinished text, and cuts it again with the next piece. `what` names a record. */
export function holdingBack(what: string, cut: CutSoFar): Cutter {
  let held: Passage | undefined;
  let triedLength = 0;
  return (piece, last) => {
    // The first search of a joined text copies it.
    if (held) checkMemory(held.text.length + piece.text.length);
    const passage = held ? passageAt(held.text + piece.text, held.start(), held.at, held) : piece;
    const isDue = last || !isTooSoon(triedLength, passage.text.length);
    const { records, waitsFrom } = isDue ? cut(passage, last) : { records: [], waitsFrom: undefined };
    held = last ? undefined : restOf(passage, waitsFrom ?? 0, piece);
    if (waitsFrom !== undefined) triedLength = held?.text.length ?? 0;
    const limit = waitsFrom === undefined ? MAX_DOCUMENT : MAX_RECORD;
    if (held && held.text.length > limit) throw tooLarge(what, limit, held.start());
    return { records, heldFrom: held?.at };
  };
}

/** What is left of a passage that ends with `piece`. It is short, so its line is counted back from the end. */
function restOf(passage: Passage, offset: number, piece: Passage): Passage | undefined {
  if (offset >= passage.text.length) return undefined;
  if (offset === 0) return passage;
  const text = passage.text.slice(offset);
  const line = positionAfter(piece.text, piece.start()).line - positionAt(text, text.length).line + 1;
  const column = offset - lineStartBefore(passage.text, offset) + 1;
  return passageAt(text, { line, column }, passage.at + offset, passage);
}
