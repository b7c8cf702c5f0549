import { escapeRegex } from '../../base/regex.js';
import type { Value } from '../../base/value.js';
import { snakeCase } from '../../sources/text/columns.js';
import { entryOf, objectTemplate, Samples } from './fields.js';

const LABELLED = /^([ \t]*)([\p{L}_][^:=,;\t]{0,60}?)([ \t]*)(:(?=[ \t]|$)|=)([ \t]*)(.*)$/u;

interface Label {
  mark: string;
  samples: Samples;
  /** How its lines are written up to the value, with runs of blanks as one. */
  openings: Set<string>;
  repeats: boolean;
}

/** A pattern where the label's lines all open alike, and else a regex. */
function selectorFor(label: string, { mark, openings }: Label): string {
  const [opening, other] = openings;
  if (other !== undefined) return `/^[ \\t]*${escapeRegex(label)}[ \\t]*${mark}[ \\t]*(.*?)[ \\t]*$/`;
  return `^${opening?.replace(/[{}]/g, '$&$&')}{:rest}`;
}

/** For `label: value` lines, alone or in blocks. Undefined if the text is not like that. */
export function inferLabels(text: string): Value | undefined {
  const paragraphs = text
    .split(/\n(?:[ \t]*\n)+/)
    .map((block) =>
      block
        .split('\n')
        .map((line) => LABELLED.exec(line))
        .filter((match) => match !== null),
    )
    .filter((block) => block.length > 0);
  const lines = paragraphs.flat();
  const unindented = text.split('\n').filter((line) => /^[^\s#]/.test(line) || LABELLED.test(line));
  const first = lines[0]?.[2];
  if (
    first === undefined ||
    lines.length < unindented.length * 0.7 ||
    lines.some((line) => /\S {2,}\S/.test(line[2] as string))
  )
    return undefined;

  const openers = (block: RegExpExecArray[]): number => block.filter((line) => line[2] === first).length;
  const byBlankLines = paragraphs.filter(openers).length > 1 && paragraphs.every((block) => openers(block) <= 1);
  const byOpener = !byBlankLines && openers(lines) > 1;
  const labels = new Map<string, Label>();
  let seen = new Set<string>();
  for (const block of paragraphs) {
    if (byBlankLines) seen = new Set();
    for (const [, indent, name = '', gap, mark = '', after, value = ''] of block) {
      if (byOpener && name === first) seen = new Set();
      const label = entryOf(labels, name, () => ({
        mark,
        samples: new Samples(),
        openings: new Set<string>(),
        repeats: false,
      }));
      label.samples.add(value);
      label.openings.add(`${indent && ' '}${name}${gap && ' '}${mark}${mark === ':' || after ? ' ' : ''}`);
      label.repeats ||= seen.has(name);
      seen.add(name);
    }
  }

  const record = objectTemplate(
    [...labels].map(([name, label]) => {
      const selector = label.samples.typed(selectorFor(name, label));
      return [snakeCase(name) || name, label.repeats ? [selector] : selector];
    }),
  );
  if (byOpener) return [{ $start: selectorFor(first, labels.get(first) as Label) }, record];
  return byBlankLines ? ['\n\n', record] : record;
}
