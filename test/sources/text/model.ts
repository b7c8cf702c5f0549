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

const lineIn = (chars, at) => (chars[at] ?? chars.at(-1)).line;

function matchValue(match) {
  if (match.groups) return Object.fromEntries(Object.entries(match.groups).map(([name, text]) => [name, text ?? null]));
  return match.length === 1 ? match[0] : (match.slice(1).find((text) => text !== undefined) ?? null);
}

const depthOf = (chars) =>
  chars.reduce((column, { char }) => column + ({ '\t': 8 - (column % 8), '\f': 0 }[char] ?? 1), 0);
const startOf = (chars, from = 0) => from + textOf(chars.slice(from)).search(/\S/);
const indentOf = (line) => depthOf(line.slice(0, startOf(line)));

/** A branch sets the depth, whatever blanks follow it. Under guides alone, a line is a little deeper than its text. */
function treeDepthOf(line) {
  const [drawing = ''] = /^[\s│]*(?:└─|│)/.exec(textOf(line)) ?? [];
  const depth = indentOf(undrawn(line));
  if (drawing.endsWith('─')) return Math.min(depth, depthOf(line.slice(0, drawing.length)) + 1);
  return drawing ? depth + 0.5 : depth;
}

function linesOf(chars) {
  const lines = [[]];
  for (const char of chars) {
    if (char.char === '\n') lines.push([]);
    else lines.at(-1).push(char);
  }
  return lines;
}

const across = (chars, first, last) => chars.slice(chars.indexOf(first[0]), chars.indexOf(last.at(-1)) + 1);

function pairsOf(separator, chars) {
  const pairs = [];
  let open: { lines: unknown[]; key: string; parts: string[]; column: number };
  for (const line of linesOf(chars)) {
    const at = textOf(line).indexOf(separator);
    if (open && !isBlank(line) && indentOf(line) > indentOf(open.lines[0])) {
      if (at === -1 || indentOf(line) >= open.column) {
        if (open.parts.length === 0) open.column = indentOf(line);
        open.parts.push(textOf(line).trim());
        open.lines.push(line);
        continue;
      }
    }
    open = undefined;
    // Dot leaders go, but not one dot that touches the key.
    const [, stem, tail] = /^(.*?)([.\s]*)$/s.exec(textOf(line.slice(0, Math.max(at, 0))));
    const key = (/^\.\s*$/.test(tail) ? `${stem}.` : stem).trim();
    if (key === '') continue;
    const value = textOf(line.slice(at + 1)).trim();
    const column = value ? depthOf(line.slice(0, startOf(line, at + 1))) : Infinity;
    open = { lines: [line], key, parts: value ? [value] : [], column };
    pairs.push(open);
  }
  return pairs.map(({ lines, key, parts }) => {
    const all = across(chars, lines[0], lines.at(-1));
    return { chars: all, opener: all, line: all[0].line, value: { key, value: parts.join('\n') } };
  });
}

/** A line with blanks for the tree that is drawn at its start. They are the same characters, for all but their looks. */
function undrawn(line) {
  const { length } = /^[\s│]*(?:└─|│)/.exec(textOf(line))?.[0] ?? '';
  for (const char of line.slice(0, length)) char.isSeparator = true;
  return line.map((char, at) => (at < length && /\S/.test(char.char) ? { ...char, char: ' ' } : char));
}

function blocksOf(source, chars) {
  const lines = linesOf(chars).filter((line) => !isBlank(undrawn(line)));
  const blocks = [];
  while (lines.length > 0) {
    const head = lines.shift();
    const [found] = [...matchesOf(source, undrawn(head)), ...matchesOf(source, head)];
    if (!found) continue;
    const under = [];
    while (lines.length > 0 && treeDepthOf(lines[0]) > treeDepthOf(head)) under.push(lines.shift());
    blocks.push({
      chars: under.length > 0 ? across(chars, under[0], under.at(-1)) : [],
      opener: head.slice(found.from, found.to),
      match: found.match,
      line: head[0].line,
    });
  }
  return blocks;
}

function formsOf(sources, chars) {
  const names = sources.flatMap((source) => [...source.matchAll(/\(\?<(\w+)>/g)].map(([, name]) => name));
  return linesOf(chars).flatMap((line) => {
    const [found] = sources.flatMap((source) => matchesOf(source, line));
    if (!found || isBlank(line)) return [];
    const { match, from, to } = found;
    const value = Object.fromEntries(names.map((name) => [name, match.groups?.[name] ?? null]));
    return { chars: line, opener: line.slice(from, to), match, line: line[0].line, value };
  });
}

/** Each record is its `chars`, the `opener` that its selector matched, and that `match`. */
function recordsOf({ kind, source, end }, chars) {
  if (kind === 'pairs') return pairsOf(source, chars);
  if (kind === 'indent') return blocksOf(source, chars);
  if (kind === 'any') return formsOf(source, chars);
  const text = textOf(chars);
  // There is no line after the last line end.
  const found = matchesOf(source, chars).filter(({ from }) => from < text.length || /[^\n]$/.test(text));
  if (kind === 'match') {
    return found.map(({ match, from, to }) => {
      const isGroup = match.length === 2 && !match.groups;
      return {
        chars: chars.slice(...(isGroup ? match.indices[1] : [from, to])),
        opener: chars.slice(from, to),
        match,
        line: lineIn(chars, from),
      };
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
  return records.map((record, index) => {
    let own = chars.slice(record.start, records[index + 1]?.start);
    const { index: at, 0: matched } = record.match;
    const below = linesOf(own).slice(lineAt(at + Math.max(matched.length - 1, 0)) - lineAt(record.start) + 1);
    const closer = end && below.find((line) => line.length > 0 && matchesOf(end, line).length > 0);
    if (closer) own = own.slice(0, own.indexOf(closer[0]));
    if (closer) read(closer);
    return { ...record, line: lineIn(chars, record.start), chars: withoutLineEnds(own, false) };
  });
}

function apply(template, record) {
  const inner = (found) => {
    read(found.opener);
    const child = { ...found, parent: record };
    if (template.body) return apply(template.body, child);
    if (found.value) return found.value;
    if (template.records.trims) return { w: found.match[0].trim() };
    return template.records.kind === 'match' ? matchValue(found.match) : read(found.chars);
  };
  switch (template.kind) {
    case 'text':
      return record.parent ? read(record.chars) : read(record.chars).replace(/\n$/, '');
    case 'line':
      return record.line ?? record.chars[0].line;
    case 'attribute':
      return (template.ofParent ? record.parent : record).match[0];
    case 'all':
      return record.value ?? matchValue(record.match);
    case 'attributes':
      return Object.entries(record.value ?? matchValue(record.match)).map(([key, value]) => ({ key, value }));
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
  const result = apply(template, { chars, line: 1 });
  const printed = chars.filter(({ char }) => char.trim() !== '');
  const leftovers = [...new Set(printed.filter(({ isSeparator }) => !isSeparator).map(({ line }) => line))].filter(
    (number) => !printed.some(({ line, isRead }) => line === number && isRead),
  );
  return { result, leftovers };
}
