import { JtxError } from '../../base/errors.js';
import type { Value } from '../../base/value.js';
import type { DecodeOptions } from '../../input/decoder.js';
import { textOf } from '../../input/read.js';
import { JsonDocuments } from '../../sources/json/documents.js';
import type { SourceName } from '../../template/tree.js';
import { inferJson } from './json.js';
import { inferLabels } from './labels.js';
import { inferCsv, inferTable } from './rows.js';
import { inferXml } from './xml.js';

/** Only here does the input decide the source: there is no template yet to decide it. */
function sourceOf(sample: Uint8Array, encoding: string | undefined): SourceName {
  for (const piece of textOf(sample, 'text', { encoding, warn() {} })) {
    if (/^\s*<[?!\p{L}_]/u.test(piece)) return 'xml';
    if (/^\s*(?:\{\s*["}]|\[\s*(?:["[\]{]|$|(?:-?\d[\d.e+-]*|true|false|null)\s*(?:,|\]\s*(?:\[|$))))/.test(piece))
      return 'json';
    if (/\S/.test(piece)) return 'text';
  }
  throw new JtxError('INPUT_EMPTY', 'the sample is empty', { hint: 'Give infer a file, or pipe a sample into it.' });
}

/** Drafts a template that captures the data in a sample. */
export function infer(sample: Uint8Array, options: DecodeOptions & { from?: SourceName }): Value {
  const from = options.from ?? sourceOf(sample, options.encoding);
  if (from === 'html') {
    throw new JtxError('USAGE', 'infer drafts no templates for HTML', {
      hint: "Try selectors with jtx select --from html '//tr'.",
    });
  }
  const pieces = textOf(sample, from, options);
  if (from === 'xml') return inferXml(pieces);
  if (from === 'json') {
    const documents = new JsonDocuments();
    for (const piece of pieces) documents.write(piece);
    documents.end(false);
    return inferJson(documents.take().map(({ value }) => value));
  }
  const text = [...pieces].join('');
  // Under an indented header, as in the output of `free`, labels are a table's first column.
  const headed = /^ +[^\s:=][^:=\n]*\n/.test(text) ? inferTable(text) : undefined;
  const template = headed ?? inferLabels(text) ?? inferCsv(text) ?? inferTable(text);
  if (template !== undefined) return template;
  options.warn(
    'found no table, CSV or labels, so the draft lists the lines. Put a pattern such as "user {name} from {host}" in place of "\\n".',
  );
  return ['\n'];
}
