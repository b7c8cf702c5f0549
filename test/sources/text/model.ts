// The text source as the manual describes it, as slowly and plainly as can be. A text is a list of characters that each
// know their line, so that there are no offsets to get wrong.

const textOf = (chars) => chars.map(({ char }) => char).join('');
const isBlank = (chars) => textOf(chars).trim() === '';

function charsOf(text) {
  let line = 1;
  return [...text].map((char) => ({ char, line: char === '\n' ? line++ : line, isRead: false, isSeparator: false }));
}

function read(chars) {
  for (const char of chars) char.isRead = true;
  return textOf(chars);
}

function withoutLineEnds(chars, alsoLeading) {
  const kept = [...chars];
  while (kept.at(-1)?.char === '\n') kept.pop();
  while (alsoLeading && kept[0]?.char === '\n') kept.shift();
  return kept;
}

function matchesOf(source, chars) {
  const text = textOf(chars);
  return [...text.matchAll(new RegExp(source, 'dgm'))].map((match) => ({
    match,
    from: match.index,
    to: match.index + match[0].length,
  }));
}

function matchValue(match) {
  if (match.groups) return Object.fromEntries(Object.entries(match.groups).map(([name, text]) => [name, text ?? null]));
  return match.length === 1 ? match[0] : (match.slice(1).find((text) => text !== undefined) ?? null);
}

/** Each record is its `chars`, the `opener` that its selector matched, and that `match`. */
function recordsOf({ kind, source }, chars) {
  const text = textOf(chars);
  // There is no line after the last line end.
  const found = matchesOf(source, chars).filter(({ from }) => from < text.length || /[^\n]$/.test(text));
  if (kind === 'match') {
    return found.map(({ match, from, to }) => {
      const isGroup = match.length === 2 && !match.groups;
      return { chars: chars.slice(...(isGroup ? match.indices[1] : [from, to])), opener: chars.slice(from, to), match };
    });
  }
  if (kind === 'split') {
    const parts = [];
    let rest = 0;
    for (const { from, to } of found) {
      parts.push(chars.slice(rest, from));
      for (const char of chars.slice(from, to)) char.isSeparator = true;
      rest = to;
    }
    parts.push(chars.slice(rest));
    return parts.filter((part) => !isBlank(part)).map((part) => ({ chars: withoutLineEnds(part, true), opener: [] }));
  }
  const lineAt = (at) => text.slice(0, at).split('\n').length;
  const reached = new Set();
  const records = [];
  for (const { match, from, to } of found) {
    if (kind === 'keyed' || !reached.has(lineAt(from))) {
      const start = kind === 'keyed' ? from : from - text.slice(0, from).split('\n').at(-1).length;
      records.push({ start, opener: chars.slice(from, to), match });
    }
    for (let at = from; at === from || at < to; at++) reached.add(lineAt(at));
  }
  return records.map((record, index) => ({
    ...record,
    chars: withoutLineEnds(chars.slice(record.start, records[index + 1]?.start), false),
  }));
}

function apply(template, record) {
  const inner = (found) => {
    read(found.opener);
    const child = { ...found, parent: record };
    if (template.body) return apply(template.body, child);
    return template.records.kind === 'match' ? matchValue(found.match) : read(found.chars);
  };
  switch (template.kind) {
    case 'text':
      return record.parent ? read(record.chars) : read(record.chars).replace(/\n$/, '');
    case 'attribute':
      return (template.ofParent ? record.parent : record).match[0];
    case 'regex': {
      const found = matchesOf(template.source, record.chars).slice(0, template.isGlobal ? undefined : 1);
      for (const { from, to } of found) read(record.chars.slice(from, to));
      const values = found.map(({ match }) => matchValue(match));
      return template.isGlobal ? values : (values[0] ?? null);
    }
    case 'pair':
      return template.parts.map((part) => apply(part, record));
    case 'in': {
      const [first] = recordsOf(template.records, record.chars);
      return first ? inner(first) : null;
    }
    case 'keyed': {
      const entries = recordsOf(template.records, record.chars).map((found) => [found.match[1], inner(found)]);
      if (new Set(entries.map(([key]) => key)).size < entries.length) throw new Error('KEY_REPEATED');
      return Object.fromEntries(entries);
    }
    default:
      return recordsOf(template.records, record.chars).map(inner);
  }
}

/** The result, and the numbers of the lines that are left over. */
export function model(template, input) {
  const chars = charsOf(input === '' || input.endsWith('\n') ? input : `${input}\n`);
  const result = apply(template, { chars });
  const printed = chars.filter(({ char }) => char.trim() !== '');
  const leftovers = [...new Set(printed.filter(({ isSeparator }) => !isSeparator).map(({ line }) => line))].filter(
    (number) => !printed.some(({ line, isRead }) => line === number && isRead),
  );
  return { result, leftovers };
}
