import { amend, JtxError, type Warn } from '../../base/errors.js';
import type { Value } from '../../base/value.js';
import type { DecodeOptions } from '../../input/decoder.js';
import { textOf } from '../../input/read.js';
import { JsonDocuments } from '../../sources/json/documents.js';
import type { SourceName } from '../../template/check/tree.js';
import { inferHtml, startsAsHtml } from './html.js';
import { inferJson } from './json.js';
import { type Listener, reportKept } from './kept.js';
import { reportJsonLosses } from './markup-losses.js';
import { inferText } from './text.js';
import type { TextSample } from './trial.js';
import { inferXml, surveyXml } from './xml.js';
import { Survey } from './xml-survey.js';

interface InferOptions extends DecodeOptions {
  from?: SourceName;
  lenient?: boolean;
  /** Where each sample came from, for the errors and warnings about it. */
  origins?: ({ name: string } & Listener)[];
}

function isPageWithTable(sample: Uint8Array, start: string, encoding: string | undefined): boolean {
  if (!startsAsHtml(start)) return false;
  const text = [...textOf(sample, 'html', { encoding, warn() {} })].join('');
  return /<table[\s>]/i.test(text) && /<t[dh][\s>]/i.test(text);
}

/** Only here does the input decide the source: there is no template yet to decide it. */
function sourceOf(sample: Uint8Array, encoding: string | undefined): SourceName {
  for (const piece of textOf(sample, 'text', { encoding, warn() {} })) {
    // A prompt such as `<router>display version` opens like XML, but nothing closes.
    if (/^\s*<[\w.-]+>[a-z ].*\n/.test(piece) && !/<\/|\/>/.test(piece)) return 'text';
    if (/^\s*<[?!\p{L}_]/u.test(piece)) return isPageWithTable(sample, piece, encoding) ? 'html' : 'xml';
    if (/^\s*(?:\{\s*["}]|\[\s*(?:["[\]{]|$|(?:-?\d[\d.e+-]*|true|false|null)\s*(?:,|\]\s*(?:\[|$))))/.test(piece))
      return 'json';
    if (/\S/.test(piece)) return 'text';
  }
  throw new JtxError('INPUT_EMPTY', 'the sample is empty', { hint: 'Give infer a file, or pipe a sample into it.' });
}

function documentsIn(text: string): Value[] {
  const documents = new JsonDocuments();
  documents.write(text);
  documents.end(false);
  return documents.take().map(({ value }) => value);
}

/** Drafts one template that captures the data in all the samples. */
export function infer(samples: Uint8Array[], options: InferOptions): Value {
  const { encoding, lenient = false, origins } = options;
  const each = <T>(work: (sample: Uint8Array, listener: Listener, index: number) => T): T[] =>
    samples.map((sample, index) => {
      const origin = origins?.[index];
      try {
        return work(sample, origin ?? { warn: options.warn }, index);
      } catch (error) {
        throw origin ? amend(error, { location: { file: origin.name } }) : error;
      }
    });
  let from = options.from;
  if (from === undefined) {
    each((sample) => {
      const source = sourceOf(sample, encoding);
      from ??= source;
      if (source === from) return;
      throw new JtxError('USAGE', `this sample is ${source}, but the first is ${from}`, {
        hint: 'One template reads one source. Draft one for each, or name the source with --from.',
      });
    });
  }
  const source = from ?? 'text';
  const whole = (sample: Uint8Array, warn: Warn): string => [...textOf(sample, source, { encoding, warn })].join('');
  if (source === 'xml') {
    const survey = new Survey();
    each((sample, listener) => {
      const before = survey.valueCount;
      surveyXml(textOf(sample, 'xml', { encoding, warn: listener.warn }), survey, lenient);
      reportKept({ kept: survey.valueCount - before, lost: 0 }, listener);
    });
    const template = inferXml(survey);
    return lenient ? { $lenient: true, $template: template } : template;
  }
  if (source === 'json') {
    const documents = each((sample, listener) => {
      const text = whole(sample, listener.warn);
      const found = documentsIn(text);
      reportJsonLosses(found, text, listener);
      return found;
    });
    return inferJson(documents.flat());
  }
  const texts = each((sample, { warn, note }) => ({ text: whole(sample, warn), warn, note }));
  return source === 'html'
    ? inferHtml((take) => each((_, __, index) => take(texts[index] as TextSample)))
    : inferText(texts);
}
