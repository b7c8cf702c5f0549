import type { Candidate } from '../authoring/auto/candidate.js';
import { JtxError } from '../base/errors.js';
import { bundledFiles, findTemplate, type TemplateKind } from '../lookup/templates.js';
import { parseTemplate } from '../template/read/parse.js';
import type { Syntax } from '../template/read/syntax.js';
import { readSource } from './io/inputs.js';

export interface TemplateFlags {
  template?: string;
  expression?: string;
}

export function bundledTemplates(): Candidate[] {
  return Object.entries(bundledFiles())
    .filter(([file]) => file.endsWith('.json'))
    .map(([file, text]) => ({ name: file.slice(0, -'.json'.length), text }));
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

export const isTextFsm = ({ template }: TemplateFlags): boolean =>
  template?.toLowerCase().endsWith('.textfsm') === true;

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
