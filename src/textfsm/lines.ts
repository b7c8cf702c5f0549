import { type ErrorDetails, JtxError } from '../base/errors.js';
import { PythonRegex } from './python/regex.js';
import { RegexFault } from './python/tree.js';

/** A line of a template or of an index. */
export interface SourceLine {
  text: string;
  line: number;
  file: string | undefined;
}

/** The lines that are not comments, without the blanks at their ends. */
export function sourceLines(text: string, file: string | undefined): SourceLine[] {
  return text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ text: line.trimEnd(), line: index + 1, file }))
    .filter((line) => !/^\s*#/.test(line.text));
}

export function faultAt(
  { text, line, file }: SourceLine,
  message: string,
  hint?: string,
  offset = text.search(/\S|$/),
): JtxError {
  return new JtxError('TEMPLATE_INVALID', message, {
    location: { file, line, column: offset + 1 },
    excerpt: { text, offset },
    hint,
  });
}

/** Where a line stands, for a fault that it met in the input. */
export function metAt({ text, line, file }: SourceLine): ErrorDetails {
  return { template: { file, line }, excerpt: { text, offset: text.search(/\S|$/) } };
}

/** `source` is the regex on that line, with any values filled in. */
export function regexAt(line: SourceLine, source: string): PythonRegex {
  try {
    return new PythonRegex(source, { label: `the regex on line ${line.line}`, details: () => metAt(line) });
  } catch (error) {
    if (!(error instanceof RegexFault)) throw error;
    const start = line.text.indexOf(source.slice(0, error.at + 1));
    const hint =
      start === -1 ? `With its values filled in, the fault is at: ${source.slice(error.at, error.at + 60)}` : undefined;
    throw faultAt(line, `invalid regex: ${error.message}`, hint, start === -1 ? undefined : start + error.at);
  }
}
