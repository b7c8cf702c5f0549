import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import os from 'node:os';
import { delimiter, join } from 'node:path';
import type { Candidate } from '../authoring/candidate.js';
import { JtxError } from '../base/errors.js';
import { nearest } from '../base/suggest.js';
import { parseTemplate } from '../template/read/parse.js';
import type { Syntax } from '../template/read/syntax.js';
import { readSource } from './io/inputs.js';
import { within } from './io/paths.js';
import { orElse } from './io/system.js';

const KINDS = ['json', 'mustache'] as const;
type TemplateKind = (typeof KINDS)[number];

export interface NamedTemplate {
  /** Its file name without `.json` or `.mustache`. */
  name: string;
  kind: TemplateKind;
  path: string;
}

export interface TemplateFlags {
  template?: string;
  expression?: string;
}

/** A file of this package. `__dirname` is that of bin/jtx.js. */
export function packageFile(path: string): string {
  return join(__dirname, '..', path);
}

function folders(): string[] {
  const { JTX_TEMPLATES = '', XDG_CONFIG_HOME, HOME } = process.env;
  const personal = within(XDG_CONFIG_HOME || within(HOME || os.homedir(), '.config'), join('jtx', 'templates'));
  return [...JTX_TEMPLATES.split(delimiter).filter(Boolean), personal, packageFile('templates')];
}

/** The templates that have a name, in the order of lookup, without those that an earlier one hides. */
export function namedTemplates(): NamedTemplate[] {
  const found = new Map<string, NamedTemplate>();
  for (const folder of folders()) {
    for (const file of orElse(() => readdirSync(folder), []).sort()) {
      const [, name, kind] = /^(.+)\.(json|mustache)$/.exec(file) ?? [];
      if (name && !found.has(file)) found.set(file, { name, kind: kind as TemplateKind, path: within(folder, file) });
    }
  }
  return [...found.values()];
}

/** The text of each template of this package, by its file's name, whatever hides it. */
export function bundledFiles(): Record<string, string> {
  const folder = packageFile('templates');
  return Object.fromEntries(readdirSync(folder).map((file) => [file, readFileSync(`${folder}/${file}`, 'utf8')]));
}

export function bundledTemplates(): Candidate[] {
  return Object.entries(bundledFiles())
    .filter(([file]) => file.endsWith('.json'))
    .map(([file, text]) => ({ name: file.slice(0, -'.json'.length), text }));
}

/** The path of a template that was given by path or by name. With no `kind`, a JSON template is preferred. */
export function findTemplate(wanted: string, kind?: TemplateKind): string {
  // A folder of that name, such as ./env, must not hide a template.
  const isFolder = existsSync(wanted) ? statSync(wanted).isDirectory() : undefined;
  if (isFolder === false || /[\\/]/.test(wanted)) return wanted;
  const files = (kind ? [kind] : KINDS).map((each) => (wanted.endsWith(`.${each}`) ? wanted : `${wanted}.${each}`));
  const exact = folders()
    .flatMap((folder) => files.map((file) => within(folder, file)))
    .find(existsSync);
  if (exact) return exact;
  const candidates = namedTemplates().filter((template) => (kind ?? template.kind) === template.kind);
  const byStem = candidates.filter(({ name, kind }) => kind === 'mustache' && name.replace(/\.\w+$/, '') === wanted);
  if (byStem.length === 1) return (byStem[0] as NamedTemplate).path;
  if (isFolder) return wanted;
  const near =
    byStem.length > 0
      ? byStem.map(({ name }) => name)
      : nearest(
          wanted.replace(/\.(?:json|mustache)$/, ''),
          candidates.map(({ name }) => name),
        ).slice(0, 1);
  const hint = `${near.length > 0 ? `Did you mean ${near.join(' or ')}? ` : ''}jtx list shows the names; -e takes a template's text.`;
  throw new JtxError(
    /\.(?:json|js|mustache|textfsm)$/i.test(wanted) ? 'FILE_READ' : 'USAGE',
    `there is no file or template named ${wanted}`,
    { hint },
  );
}

/** The template that `-t` or `-e` gives. `path` is set if it is a file. */
export function templateText(
  { template, expression }: TemplateFlags,
  kind: TemplateKind,
): { text: string; file: string; path?: string } {
  if (expression !== undefined) return { text: expression, file: '<expression>' };
  if (template === undefined)
    throw new JtxError('USAGE', 'no template was given', { hint: 'Pass -t FILE, -t NAME or -e TEXT. See jtx --help.' });
  const path = findTemplate(template, kind);
  return { text: readSource(path), file: path, path };
}

export const isTextFsm = ({ template }: TemplateFlags): boolean => /\.textfsm$/i.test(template ?? '');

export function jtxTemplateText(flags: TemplateFlags): { text: string; file: string } {
  if (isTextFsm(flags))
    throw new JtxError('USAGE', 'this command does not take a TextFSM template', {
      hint: 'Run it with --exact to see a line that no rule matches.',
    });
  return templateText(flags, 'json');
}

export function templateSyntax(flags: TemplateFlags): Syntax {
  const { text, file } = jtxTemplateText(flags);
  return parseTemplate(text, file);
}
