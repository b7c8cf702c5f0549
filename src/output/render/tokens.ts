import { type ErrorDetails, JtxError } from '../../base/errors.js';
import { excerptAt, lineStartBefore, positionAt } from '../../base/position.js';
import { load } from '../../platform/load.js';

export interface MustacheText {
  text: string;
  file?: string;
}

/** As the mustache package gives it. A section has its inner tokens fifth. */
export type Token = [type: string, name: string, start: number, end: number, inner?: unknown];

export function siteIn(
  { text, file }: MustacheText,
  offset: number,
): Required<Pick<ErrorDetails, 'location' | 'excerpt'>> {
  return { location: { file, ...positionAt(text, offset) }, excerpt: excerptAt(text, offset) };
}

export function parseMustache(template: MustacheText): Token[] {
  const { Writer } = load('mustache');
  try {
    // A writer of our own, since the package's shared one keeps every template for ever.
    // The tags are given, since the host may have changed the package's default.
    return new Writer().parse(template.text, ['{{', '}}']);
  } catch (error) {
    const [, fault, offset = '0'] = /^(.*?)(?: at (\d+))?$/s.exec((error as Error).message) ?? [];
    throw new JtxError('TEMPLATE_SYNTAX', `invalid Mustache: ${fault}`, {
      ...siteIn(template, Math.min(Number(offset), template.text.trimEnd().length)),
      hint: 'End each tag with }}, and each {{#name}} with {{/name}}.',
    });
  }
}

/** The blanks before a tag that stands alone on its line, by which a partial is indented. */
export function indentationOf(text: string, [, , start, end]: Token): string {
  const before = text.slice(lineStartBefore(text, start), start);
  return /^[ \t]*$/.test(before) && /^[ \t]*(?:\r?\n|$)/.test(text.slice(end)) ? before : '';
}
