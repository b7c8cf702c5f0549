import { JtxError } from '../base/errors.js';
import { isVariable, regexParts, type Selector } from '../template/check/selector.js';
import { type SourceName, selectorOf, type TemplateFile, walk } from '../template/check/tree.js';
import { isJsonPath } from './json/syntax.js';
import { hasHole } from './text/match/parts.js';
import { parseXPath } from './xml/xpath/parse.js';

function isXPath(selector: Selector): boolean {
  // Most regexes are ruled out without loading the parser.
  if (/^[^"']*[\\^]/.test(selector.text)) return false;
  try {
    parseXPath(selector, { vars: undefined, namespaces: new Map(), strictNamespaces: false });
    return true;
  } catch (error) {
    if (error instanceof JtxError) return false;
    throw error;
  }
}

/** Braces in a string of an XPath or a JSONPath, as in `a[@id = '{x}']`, are no hole. Those in `UUID="{}"` are. */
function isPattern(selector: Selector): boolean {
  const { text } = selector;
  if (!hasHole(text)) return false;
  const unquoted = text.replace(/"[^"]*"|'[^']*'/g, '');
  return hasHole(unquoted) || !(/[@[(/]/.test(unquoted) && (isXPath(selector) || /^[$@]|\[\s*[?\]]/.test(unquoted)));
}

function isForText(selector: Selector, selectsRecords: boolean): boolean {
  const { text } = selector;
  // XPath would read /.+/ as the root plus the root.
  if (selector.isRegex || selector.form || /^\/\.[+*]\/[gs]*$/.test(text)) return true;
  if (regexParts(text) || (selectsRecords && /[\r\n]/.test(text))) return !isXPath(selector);
  return isPattern(selector);
}

function isHtmlTable({ form }: Selector): boolean {
  if (form?.name !== '$table' || form.argument.kind !== 'object') return false;
  return form.argument.members.some(({ key }) => key.value === 'at');
}

/** The source that a template's own selectors are written for. */
export function detectSource({ root, definitions }: TemplateFile): SourceName {
  const seen = new Set<SourceName>();
  walk(root, definitions, (template) => {
    const selector = selectorOf(template);
    if (selector && isHtmlTable(selector)) seen.add('html');
    else if (selector && !seen.has('text') && !isVariable(selector)) {
      if (isForText(selector, template.kind !== 'select')) seen.add('text');
      else if (isJsonPath(selector.text)) seen.add('json');
    }
    return template.kind !== 'in' || template.from === undefined;
  });
  return (['html', 'text', 'json'] as const).find((name) => seen.has(name)) ?? 'xml';
}
