// Rules templates out without compiling them. One that fits reads every line, so some selector must read the first, and
// a selector reads nothing where its fixed text is missing. Whatever is not understood here counts as able to read.

import { requiredText } from '../../base/regex/facts.js';
import { Regex, regexTokens } from '../../base/regex/regex.js';
import { isObject, type Value } from '../../base/value.js';
import { hasHole } from '../../sources/text/match/parts.js';
import { regexParts } from '../../template/check/selector.js';
import type { Candidate } from './candidate.js';

/** `head` goes as far as the first line that must be read. A regex that reads it may reach into the rest of `whole`. */
interface Opening {
  head: string;
  whole: string;
}

/** The words and marks that a pattern has outside its holes and optional parts. */
function fixedPartsOf(pattern: string): string[] {
  const parts: string[] = [];
  let depth = 0;
  for (const [token] of pattern.matchAll(/\{\?|\?\}|\{[\w*:-]*\}|[{}?]|[^\s{}?^$]+/g)) {
    if (token === '{?' || token === '?}') depth += token === '{?' ? 1 : -1;
    else if (depth === 0 && !/^[{}?]/.test(token)) parts.push(token);
  }
  return /\{\{|\}\}\}/.test(pattern) ? [] : parts;
}

function mayMatch(matcher: Value | undefined, { head, whole }: Opening): boolean {
  if (typeof matcher !== 'string') return true;
  const regex = regexParts(matcher);
  if (!regex) return matcher.startsWith('/') || fixedPartsOf(matcher).every((part) => head.includes(part));
  return regex.flags.includes('i') || whole.includes(requiredText(regexTokens(new Regex(regex.source, regex.flags))));
}

const isMatcher = (text: string): boolean => regexParts(text) !== undefined || hasHole(text);

function mayReadRecords(records: Value | undefined, body: Value[], opening: Opening): boolean {
  if (isObject(records)) {
    const { $start, $indent, $any, $table } = records;
    if (Array.isArray($any)) return $any.some((form) => mayMatch(form, opening));
    return mayMatch(isObject($table) ? $table.header : ($start ?? $indent), opening);
  }
  // A separator cuts any text, and leaves the reading to the body.
  const isSeparator = typeof records === 'string' && /^\s+$/.test(records);
  if (isSeparator) return body.length === 0 || body.some((part) => mayRead(part, opening));
  // After `null` come the items of a fixed list.
  if (records === null) return body.some((part) => mayRead(part, opening));
  return typeof records !== 'string' || mayRead(records, opening);
}

function mayRead(part: Value, opening: Opening): boolean {
  if (typeof part === 'string') {
    const [selector = ''] = part.split(' => ');
    return /^[.@$]/.test(selector) || !isMatcher(selector) || mayMatch(selector, opening);
  }
  if (Array.isArray(part)) return mayReadRecords(part[0], part.slice(1), opening);
  if (!isObject(part)) return false;
  const { $each, $in, $merge, $first, $as: _, $then: __, ...others } = part;
  if (Object.keys(others).some((key) => key.startsWith('/'))) return true;
  const body = [$merge ?? [], $first ?? [], Object.values(others)].flat();
  if (($each ?? $in) === undefined) return body.some((inner) => mayRead(inner, opening));
  const hasValue = (part.$value ?? $merge ?? $first) !== undefined;
  return mayReadRecords($each ?? $in, hasValue ? body : [], opening);
}

/** Whether a `$where` may hold for some record. */
function mayHold(condition: Value | undefined, whole: string): boolean {
  if (isObject(condition) && Array.isArray(condition.$first) && Object.keys(condition).length === 1)
    return condition.$first.some((each) => mayHold(each, whole));
  return typeof condition !== 'string' || condition.includes('=>') || mayRead(condition, { head: whole, whole });
}

/** False only if the template cannot read these lines exactly. `whole` is all of them. */
export function mayFit({ text }: Candidate, lines: string[], whole: string): boolean {
  const { $template, $ignore = [], $auto = true, $topic } = JSON.parse(text);
  // A list that is empty fills no field, and so does not fit.
  const isList = ['$totals', '$as', '$then'].every((key) => $template[key] === undefined);
  if (!$auto || $topic === 'XML' || (isList && !mayHold($template.$where, whole))) return false;
  const isIgnored = (line: string): boolean =>
    $ignore.some((form: string) => !form.startsWith('@') && mayMatch(form, { head: line, whole: line }));
  const first = lines.findIndex((line) => /[A-Za-z\d]/.test(line) && !line.includes('```') && !isIgnored(line));
  return mayRead($template, { head: first === -1 ? whole : lines.slice(0, first + 1).join(''), whole });
}
