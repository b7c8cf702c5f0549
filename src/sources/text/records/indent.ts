import { repeat } from '../../../base/regex-guard.js';
import type { Matcher } from '../match/matcher.js';
import { byLines, type CutLines, endOfLine, type Line, lineRecord } from './lines.js';
import { type Cutting, type TextRecord, wholeText } from './record.js';

/** Each matching line, with the deeper lines under it as its text. */
export function indented(matcher: Matcher): Cutting {
  const cut: CutLines = (lines, passage, parent) => {
    const found: { record?: TextRecord; head: Line; next: number }[] = [];
    repeat((turn) => {
      const at = found[turn - 1]?.next ?? 0;
      const head = lines[at];
      if (!head) return false;
      const match = head.indent === -1 ? null : matcher.regex.find(head.text);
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
    return { records: found.flatMap(({ record }) => record ?? []), open: final?.record && final.head };
  };
  return { ...byLines(cut), attributes: [...matcher.slots.keys()], value: wholeText };
}
