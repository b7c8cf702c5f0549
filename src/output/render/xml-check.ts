import { JtxError } from '../../base/errors.js';
import { lineEnds } from '../../input/lines.js';
import type { XmlHandler } from '../../sources/xml/read/markup.js';
import { XmlScanner } from '../../sources/xml/read/scanner.js';

const IGNORE: XmlHandler = { wantsText: false, open() {}, close() {}, text() {}, comment() {}, instruction() {} };
const OTHER_ENCODING = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf-?8["'])([^"']*)/i;

/** Checks that output is well-formed as it is made. A fault waits for `end`, since one in the data says more. */
export class XmlCheck {
  private readonly scanner = new XmlScanner(IGNORE);
  private readonly tidy = lineEnds();
  private declared?: string;
  private isMisdeclared = false;
  private fault?: JtxError;

  constructor(private readonly file: string | undefined) {}

  write(piece: string): void {
    this.declared ??= OTHER_ENCODING.exec(piece)?.[1] ?? '';
    this.isMisdeclared ||= this.declared !== '' && /[^\0-\x7f]/.test(piece);
    this.scan(() => this.scanner.write(this.tidy(piece, false)));
  }

  end(): void {
    const { file, declared } = this;
    if (this.isMisdeclared) {
      throw new JtxError('OUTPUT_INVALID', `the output declares the encoding ${declared}, but jtx writes UTF-8`, {
        location: { file },
        hint: 'Declare encoding="UTF-8".',
      });
    }
    this.scan(() => this.scanner.end());
    if (!this.fault) return;
    const { location, message, excerpt } = this.fault;
    const { line = 1, column = 1 } = location;
    throw new JtxError(
      'OUTPUT_INVALID',
      `the output is not well-formed at its line ${line}, column ${column}: ${message.replace(/^malformed XML: /, '')}`,
      {
        location: { file },
        excerpt,
        hint: 'Check that the tags in each section balance, and that any {{{raw}}} value is XML.',
      },
    );
  }

  private scan(step: () => void): void {
    try {
      if (!this.fault) step();
    } catch (error) {
      if (!(error instanceof JtxError)) throw error;
      this.fault = error;
    }
  }
}
