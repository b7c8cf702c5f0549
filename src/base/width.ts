import { eastAsianWidth } from 'get-east-asian-width';

let graphemes: { segmenter: Intl.Segmenter; invisible: RegExp; emoji: RegExp } | undefined;

export function displayWidth(text: string): number {
  if (!/[^\0-\xff]/.test(text)) return text.length;
  graphemes ??= {
    segmenter: new Intl.Segmenter('en'),
    invisible: /^[\p{Mn}\p{Me}\p{Cf}]/u,
    emoji: /^\p{Regional_Indicator}{2}|\ufe0f/u,
  };
  let width = 0;
  for (const { segment } of graphemes.segmenter.segment(text)) {
    if (graphemes.invisible.test(segment)) continue;
    width += graphemes.emoji.test(segment) ? 2 : eastAsianWidth(segment.codePointAt(0) as number);
  }
  return width;
}
