// What `auto` knows of a bundled template. All of it comes from the checked form, and none from the template's tests.
import { checkFile } from '../../sources/prepare.js';
import { selectorOf, type TemplateFile, walk } from '../../template/check/tree.js';
import { type Syntax, syntaxOf } from '../../template/read/syntax.js';

/** A bundled template, which is strict JSON. */
export interface Candidate {
  name: string;
  text: string;
}

export interface Checked {
  syntax: Syntax;
  file: TemplateFile;
}

/** The template without its tests. */
export function whole({ text }: Candidate): Syntax {
  const { $tests: _, ...template } = JSON.parse(text);
  return syntaxOf(template);
}

/** The template cut down to its header and its outer list. To check every template whole would take half as long again. */
export function outline({ text }: Candidate): Checked {
  const { $template, $topic = '', $auto = true, $types = {} } = JSON.parse(text);
  const records = Array.isArray($template) ? $template[0] : ($template.$each ?? $template.$in);
  const syntax = syntaxOf({ $topic, $auto, $types, $template: records ? { $in: records, $value: true } : true });
  return { syntax, file: checkFile(syntax) };
}

export const isForXml = ({ file }: Checked): boolean => file.topic === 'XML';

function textsIn(syntax: Syntax): string[] {
  if (syntax.kind === 'list') return syntax.items.flatMap(textsIn);
  if (syntax.kind === 'object') return syntax.members.flatMap(({ value }) => textsIn(value));
  return syntax.kind === 'string' ? [syntax.value] : syntax.kind === 'regex' ? [syntax.source] : [];
}

function selectorTexts({ selectors, types }: TemplateFile): string[] {
  const written = selectors.flatMap(({ text, form }) => (form ? textsIn(form.argument) : [text]));
  return [...written, ...[...types.values()].flatMap(textsIn)];
}

/** The fields that a template can name: its keys, its holes and its regexes' groups. */
export function fieldNamesIn(file: TemplateFile): Set<string> {
  const names = new Set(selectorTexts(file).flatMap((text) => text.match(/(?<=\{|\(\?<)\w+/g) ?? []));
  walk(file.root, file.definitions, (part) => {
    if (part.kind === 'object') for (const key of part.keys) names.add(key);
    return true;
  });
  return names;
}

export const wordsIn = (text: string): string[] => text.match(/[A-Za-z]{2,}/g) ?? [];

/** Escapes, classes, names of groups, holes and attributes. */
const NOT_FIXED = /\\.|\[[^\]]*\]|\(\?<\w+>|\{[\w*:]*\}|@[\w-]+/g;

/** The words that a template's selectors look for. */
export function fixedWordsIn(file: TemplateFile): Set<string> {
  return new Set(selectorTexts(file).flatMap((text) => wordsIn(text.replace(NOT_FIXED, ' '))));
}

/** The local names in the paths that an XML template applies to the whole document. */
export function outerNamesIn({ root, definitions }: TemplateFile): Set<string> {
  const names = new Set<string>();
  walk(root, definitions, (part) => {
    for (const name of selectorOf(part)?.text.match(/[\w.-]+/g) ?? []) names.add(name);
    return !('records' in part);
  });
  return names;
}
