import { existsSync, readFileSync, statSync } from 'node:fs';
import os from 'node:os';
import { delimiter, join } from 'node:path';
import { JtxError } from '../base/errors.js';
import { nearest } from '../base/suggest.js';
import { filesIn, packageFile } from './files.js';
import { within } from './within.js';

const KINDS = ['json', 'mustache'] as const;
export type TemplateKind = (typeof KINDS)[number];

export interface NamedTemplate {
  /** Its file name without `.json` or `.mustache`. */
  name: string;
  kind: TemplateKind;
  path: string;
}

function folders(withBundled = true): string[] {
  const { JTX_TEMPLATES = '', XDG_CONFIG_HOME, HOME } = process.env;
  const personal = within(XDG_CONFIG_HOME || within(HOME || os.homedir(), '.config'), join('jtx', 'templates'));
  return [
    ...JTX_TEMPLATES.split(delimiter).filter(Boolean),
    personal,
    ...(withBundled ? [packageFile('templates')] : []),
  ];
}

/** The templates that have a name, in the order of lookup, without those that an earlier one hides. */
export function namedTemplates(withBundled = true): NamedTemplate[] {
  const found = new Map<string, NamedTemplate>();
  for (const folder of folders(withBundled)) {
    for (const file of filesIn(folder).sort()) {
      const [, name, kind] = /^(.+)\.(json|mustache)$/.exec(file) ?? [];
      if (name && !found.has(file)) found.set(file, { name, kind: kind as TemplateKind, path: within(folder, file) });
    }
  }
  return [...found.values()];
}

/** The text of each template of this package, by its file's name, whatever hides it. */
export function bundledFiles(): Record<string, string> {
  const folder = packageFile('templates');
  return Object.fromEntries(filesIn(folder).map((file) => [file, readFileSync(within(folder, file), 'utf8')]));
}

/** The path of a template that was given by path or by name. With no `kind`, a JSON template is preferred. */
export function findTemplate(
  wanted: string,
  kind?: TemplateKind,
  { advice = "jtx list shows the names; -e takes a template's text.", withBundled = true } = {},
): string {
  // A folder of that name, such as ./env, must not hide a template.
  const isFolder = existsSync(wanted) ? statSync(wanted).isDirectory() : undefined;
  if (isFolder === false || wanted.includes('/') || wanted.includes('\\')) return wanted;
  const files = (kind ? [kind] : KINDS).map((each) => (wanted.endsWith(`.${each}`) ? wanted : `${wanted}.${each}`));
  const exact = folders(withBundled)
    .flatMap((folder) => files.map((file) => within(folder, file)))
    .find(existsSync);
  if (exact) return exact;
  const candidates = namedTemplates(withBundled).filter((template) => (kind ?? template.kind) === template.kind);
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
  const hint = `${near.length > 0 ? `Did you mean ${near.join(' or ')}? ` : ''}${advice}`;
  throw new JtxError(
    /\.(?:json|js|mustache|textfsm)$/i.test(wanted) ? 'FILE_READ' : 'USAGE',
    `there is no file or template named ${wanted}`,
    { hint },
  );
}
