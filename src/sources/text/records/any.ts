import { lineEndFrom } from '../../../base/position.js';
import { Habit, mapGuarded } from '../../../base/regex/guard.js';
import { objectMaker, type Value } from '../../../base/value.js';
import type { Matcher } from '../match/matcher.js';
import { byLines, type CutLines, type Line, lineAt, lineRecord } from './lines.js';
import { type Cutting, type Passage, passageOf, regexFor, type TextRecord } from './record.js';

/** Each line that one of the forms matches. */
export function anyOf(forms: Matcher[]): Cutting {
  const attributes = [...new Set(forms.flatMap(({ slots }) => [...slots.keys()]))];
  const names = attributes.filter((name) => !/^\d+$/.test(name));
  const recordOf = (line: Line, passage: Passage, parent: TextRecord): TextRecord | undefined => {
    if (line.indent === -1) return undefined;
    for (let index = 0; index < forms.length; index++) {
      const form = forms[index] as Matcher;
      const match = regexFor(form.regex, passage).find(line.text);
      if (match) return lineRecord(line, form, match, passage, parent);
    }
    return undefined;
  };
  const habit = new Habit(true);
  const cut: CutLines = (all, passage, parent) => ({
    records: mapGuarded(all, (line) => recordOf(line, passage, parent), habit).filter((record) => record !== undefined),
  });
  const first: Cutting['first'] = (parent) => {
    const passage = passageOf(parent);
    const { text } = parent;
    // Most often the first line is the one.
    const end = lineEndFrom(text, 0);
    return (
      recordOf(lineAt(text.slice(0, end), 0), passage, parent) ?? (end < text.length ? lines.all(parent)[0] : undefined)
    );
  };
  const lines = byLines(cut);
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
  return { ...lines, first, attributes, value: names.length > 0 ? named : plain };
}
