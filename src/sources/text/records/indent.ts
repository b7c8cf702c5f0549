import { repeat } from '../../../base/regex/guard.js';
import type { Matcher } from '../match/matcher.js';
import { byLines, type CutLines, columnAt, endOfLine, type Line, lineAt, lineRecord } from './lines.js';
import { type Cutting, markLayout, type Passage, regexFor, type TextRecord, wholeText } from './record.js';

/** Guides and a branch, as tree, npm, lsblk and Maven draw them. In ASCII a guide alone could be a table's bar. */
const DRAWING =
  /^(?:[\s│┃|]*(?:[├└╰┣┗][─━┬╴]*|[|`]-+(?=\s*[^-\s|:+=])|[+\\]-+(?=\s+[^-\s|:+=]))|[\s│┃]*[│┃](?!.*\S\s*[│┃]))/;

/** A line with blanks in place of the tree that is drawn before its text. */
function undrawn(line: Line, passage: Passage): Line {
  const length = line.indent === -1 ? 0 : (DRAWING.exec(line.text)?.[0].length ?? 0);
  if (length === 0) return line;
  markLayout(passage, line.offset, length);
  const blanked = lineAt(line.text.slice(0, length).replace(/\S/g, ' ') + line.text.slice(length), line.offset);
  if (blanked.indent === -1) return blanked;
  // A name may start with blanks. A line with guides and no branch is a note under the one above.
  const isBranch = !/[│┃]/.test(line.text[length - 1] as string);
  const indent = isBranch ? Math.min(blanked.indent, columnAt(line.text, length) + 1) : blanked.indent + 0.5;
  return { ...blanked, indent };
}

/** Each matching line, with the deeper lines under it as its text. */
export function indented(matcher: Matcher): Cutting {
  const cut: CutLines = (written, passage, parent) => {
    const lines = /[│┃├└╰┣┗]|[|`+\\]-/.test(passage.text) ? written.map((line) => undrawn(line, passage)) : written;
    const regex = regexFor(matcher.regex, passage);
    const found: { record?: TextRecord; head: Line; next: number }[] = [];
    repeat((turn) => {
      const at = found[turn - 1]?.next ?? 0;
      const head = lines[at];
      if (!head) return false;
      // A pattern may spell the drawing itself.
      const drawn = written[at] as Line;
      const match =
        head.indent === -1 ? null : (regex.find(head.text) ?? (drawn === head ? null : regex.find(drawn.text)));
      let next = at + 1;
      let first: Line | undefined;
      let last: Line | undefined;
      for (
        let line = lines[next];
        match && line && (line.indent === -1 || line.indent > head.indent);
        line = lines[++next]
      ) {
        if (line.indent === -1) continue;
        first ??= line;
        last = line;
      }
      const offset = first?.offset ?? endOfLine(head);
      const text = last ? passage.text.slice(offset, endOfLine(last)) : '';
      const record =
        match && Object.assign(lineRecord(head, matcher, match, passage, parent), { text, offset, head: head.offset });
      found[turn] = { record: record ?? undefined, head, next };
      return true;
    });
    const final = found.at(-1);
    return {
      records: found.map(({ record }) => record).filter((record) => record !== undefined),
      open: final?.record && final.head,
    };
  };
  return { ...byLines(cut), attributes: [...matcher.slots.keys()], value: wholeText };
}
