import { JtxError } from '../base/errors.js';
import { withinLimits } from '../base/limits.js';
import { checkChoice, stringMap } from '../base/options.js';
import { checkEncoding } from '../input/decoder.js';
import { checkTemplate } from '../template/check/header.js';
import { SOURCE_NAMES, type SourceName, type TemplateFile } from '../template/check/tree.js';
import { buildProgram, type ManyInputs, type Program } from '../template/compile/program.js';
import type { Syntax } from '../template/read/syntax.js';
import type { Source } from '../template/source.js';
import { detectSource } from './detect.js';
import { jsonSource } from './json/source.js';
import type { TemplateOptions } from './options.js';
import { FORMS } from './text/forms.js';
import { textSource } from './text/source.js';
import { domSource } from './xml/dom/source.js';
import { xmlSource } from './xml/source.js';
import { htmlSource } from './xml/table/page.js';

export const ENGINES = ['stream', 'dom'] as const;

export type { TemplateOptions };

export const checkFile = (syntax: Syntax, literalChar?: string): TemplateFile =>
  checkTemplate(syntax, FORMS, literalChar);

/** Checks and compiles a template for the source that it is written for. `wrap` sees the input's own source first. */
export function prepare(
  syntax: Syntax,
  options: TemplateOptions & ManyInputs,
  wrap = (source: Source): Source => source,
): Program {
  checkChoice('from', options.from, SOURCE_NAMES);
  checkChoice('engine', options.engine, ENGINES);
  checkEncoding(options.encoding);
  if (options.literalChar === '')
    throw new JtxError('USAGE', 'the literal marker cannot be empty', { hint: 'Use a mark such as #.' });
  return withinLimits(() => {
    const file = checkFile(syntax, options.literalChar);
    const from = options.from ?? file.from ?? detectSource(file);
    if (options.slurp && from !== 'json') {
      throw new JtxError('USAGE', `--slurp gathers JSON values, but this template reads ${from}`, {
        hint: 'Leave it out, or pass --from json.',
      });
    }
    const vars = stringMap(options.var);
    const exactness = options.exact ? 'fail' : file.exact ? 'warn' : 'ignore';
    const seeksLeftovers = exactness !== 'ignore';
    const xpath = {
      vars,
      namespaces: stringMap({ ...file.namespaces, ...options.ns }),
      strictNamespaces: options.strictNamespaces ?? false,
      lenient: options.lenient || file.lenient,
    };
    const html = { ...xpath, lenient: false, isHtml: true };
    const ignore = seeksLeftovers ? file.ignore : undefined;
    const markupSource = options.engine === 'dom' ? domSource : xmlSource;
    const makers: Record<SourceName | 'results', () => Source> = {
      xml: () => markupSource(xpath, seeksLeftovers),
      html: () => htmlSource(options.engine, html, seeksLeftovers, ignore),
      text: () => textSource({ seeksLeftovers, ignore: file.ignore, types: file.types }),
      json: () => jsonSource(options.slurp ?? false, seeksLeftovers),
      results: () => jsonSource(false, seeksLeftovers),
    };
    const made: Partial<Record<keyof typeof makers, Source>> = {};
    const source = (name: keyof typeof makers): Source => (made[name] ??= makers[name]());
    // The text source is what checks these.
    if (file.types.size > 0 || file.ignore.length > 0) source('text');
    const sources = { named: (name: SourceName) => wrap(source(name)), results: () => source('results') };
    return buildProgram(file, from, sources, vars, exactness, options);
  });
}
