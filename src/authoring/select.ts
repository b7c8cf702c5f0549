import { stringMap } from '../base/options.js';
import { parseAttribute } from '../sources/columns.js';
import { detectSource } from '../sources/detect.js';
import { checkFile, prepare, type TemplateOptions } from '../sources/prepare.js';
import { parseXPath } from '../sources/xml/xpath/parse.js';
import { type Selector, splitSelector } from '../template/check/selector.js';
import { type Syntax, syntaxOf } from '../template/read/syntax.js';
import { type Job, jobOf } from '../template/run/job.js';
import { FIRST_SHEET } from '../workbook/documents.js';

/** The template that `jtx select` runs: a list of the matches, or the value of an XPath that is not a node-set. */
export function selectionTemplate(text: string, options: TemplateOptions): Syntax {
  const selector: Syntax = { kind: 'string', value: text, place: (offset = 0) => ({ excerpt: { text, offset } }) };
  const list: Syntax = { kind: 'list', items: [selector], place: selector.place };
  const file = checkFile(list);
  if (!['xml', 'html'].includes(options.from ?? detectSource(file))) return list;
  const xpath = { vars: stringMap(options.var), namespaces: new Map(), strictNamespaces: false };
  return parseXPath(file.selectors[0] as Selector, xpath).type === 'nodes' ? list : selector;
}

/** In a workbook, `@name` selects a column, and a pattern or a regex is matched against the sheet's CSV. */
export function selectionJob(text: string, options: TemplateOptions): Job {
  const usual = (): Job => jobOf(prepare(selectionTemplate(text, options), options));
  if (options.from || !parseAttribute(splitSelector(text).selector)) {
    const job = usual();
    return job.content === 'text' ? { ...job, ...FIRST_SHEET } : job;
  }
  // Such a selector is for XML too, unless its name is in quotes. Only the input can tell which is meant.
  const column = (): Job => jobOf(prepare(syntaxOf([{ $csv: {} }, text]), options));
  return { content: 'xml', ...FIRST_SHEET, start: (sink, own) => (own.sheet ? column() : usual()).start(sink, own) };
}
