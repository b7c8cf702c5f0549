import { mapGuarded } from '../../../base/regex-guard.js';
import { objectMaker, type Value } from '../../../base/value.js';
import type { Matcher } from '../match/matcher.js';
import { byLines, type CutLines, lineRecord } from './lines.js';
import type { Cutting, TextRecord } from './record.js';

/** Each line that one of the forms matches. */
export function anyOf(forms: Matcher[]): Cutting {
  const attributes = [...new Set(forms.flatMap(({ slots }) => [...slots.keys()]))];
  const names = attributes.filter((name) => !/^\d+$/.test(name));
  const cut: CutLines = (lines, passage, parent) => {
    const found = mapGuarded(lines, (line): TextRecord | undefined => {
      if (line.indent === -1) return undefined;
      for (const form of forms) {
        const match = form.regex.find(line.text);
        if (match) return lineRecord(line, form, match, passage, parent);
      }
      return undefined;
    });
    return { records: found.filter((record) => record !== undefined) };
  };
  const named = objectMaker(
    names,
    names.map(
      (name) =>
        ({ slots, values }: TextRecord) =>
          values[slots.get(name) ?? -1],
    ),
  );
  const plain = ({ slots, values }: TextRecord): Value =>
    forms.find((form) => form.slots === slots)?.value(values) ?? null;
  return { ...byLines(cut), attributes, value: names.length > 0 ? named : plain };
}
