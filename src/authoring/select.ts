import { stringMap } from '../base/options.js';
import { detectSource } from '../sources/detect.js';
import { checkFile, type TemplateOptions } from '../sources/prepare.js';
import { parseXPath } from '../sources/xml/xpath/parse.js';
import type { Selector } from '../template/check/selector.js';
import type { Syntax } from '../template/read/syntax.js';

/** The template that `jtx select` runs: a list of the matches, or the value of an XPath that is not a node-set. */
export function selectionTemplate(text: string, options: TemplateOptions): Syntax {
  const selector: Syntax = { kind: 'string', value: text, place: (offset = 0) => ({ excerpt: { text, offset } }) };
  const list: Syntax = { kind: 'list', items: [selector], place: selector.place };
  const file = checkFile(list);
  if (!['xml', 'html'].includes(options.from ?? detectSource(file))) return list;
  const xpath = { vars: stringMap(options.var), namespaces: new Map(), strictNamespaces: false };
  return parseXPath(file.selectors[0] as Selector, xpath).type === 'nodes' ? list : selector;
}
