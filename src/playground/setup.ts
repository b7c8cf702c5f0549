import type { Escape } from '../output/render/escapes.js';
import type { TemplateOptions } from '../sources/prepare.js';

export const SWITCHES = ['strict', 'exact', 'lenient', 'slurp'] as const;

export type Options = Pick<TemplateOptions, 'from' | 'var' | (typeof SWITCHES)[number]>;

export interface PlayInput {
  text: string;
  /** Set while the text is that of a file. */
  file?: string;
  /** Its place in that file, if that is an archive. */
  member?: string;
  encoding?: string;
  /** For a workbook, its bytes in Base64. Runs read these, and `text` shows its first sheet. */
  workbook?: string;
}

/** The input's name, as the command gives it. */
export function inputName({ file, member }: PlayInput): string | undefined {
  return file === undefined || member === undefined ? file : `${file}/${member}`;
}

/** All that decides a result. */
export interface Setup {
  template: string;
  input: PlayInput;
  options: Options;
  mustache?: { text: string; escape: Escape };
}

/** What `jtx play` puts into the page. */
export interface PageData {
  template?: string;
  input?: PlayInput;
  options: Options;
  /** The text of each bundled template, by its file's name. */
  bundled: Record<string, string>;
}

export type Pane = 'template' | 'input' | 'mustache';

export interface Range {
  from: number;
  to: number;
}

export const covers = ({ from, to }: Range, cursor: number): boolean => from <= cursor && cursor <= to;

export interface Message {
  kind: 'error' | 'warning' | 'note';
  text: string;
  hint?: string;
  places: (Partial<Range> & { pane: Pane; line: number })[];
}

/** How many characters of an input or a result are shown. */
const SHOWN = 200_000;

export function shownPart(text: string): string {
  if (text.length <= SHOWN) return text;
  const lineEnd = text.lastIndexOf('\n', SHOWN);
  return text.slice(0, lineEnd > SHOWN / 2 ? lineEnd : SHOWN);
}
