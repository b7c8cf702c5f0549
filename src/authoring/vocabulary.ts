import { nearest } from '../base/suggest.js';
import { columnName } from '../sources/columns.js';
import type { Selector } from '../template/check/selector.js';
import { IN_THEN, type SourceName } from '../template/check/tree.js';
import { selectorLabel } from '../template/run/coverage.js';

type SelectorLanguage = Exclude<SourceName, 'html'>;

const MAX_NAMES = 20_000;
const WORD = /[\p{L}_][\p{L}\p{N}_-]*/gu;

const IN_INPUT: Record<SelectorLanguage, RegExp> = {
  xml: /(?<=<)[\p{L}_][\p{L}\p{N}_.:-]*|(?<=\s)[\p{L}_][\p{L}\p{N}_.:-]*(?=\s*=\s*["'])/gu,
  json: /(?<=")[^"\\\n]{1,100}(?="\s*:)/g,
  text: WORD,
};

/** What in a selector is syntax, and not a name from the input. */
const SYNTAX: Record<SelectorLanguage, RegExp> = {
  xml: /"[^"]*"|'[^']*'|[\w-]+\s*(?:\(|::)|\$[\w-]+|\s(?:and|or|div|mod)\s/g,
  json: /[=<>]\s*(?:"[^"]*"|'[^']*'|\w+)|\w+\(|@\w+/g,
  text: /^\$\w+|\{[^{}]*\}|\\.|\[[^\]]*\]|\(\?<\w+>|\/[a-z]*$/g,
};

/** The names in an input, from which to guess what a selector that never matched was meant to say. */
export class Vocabulary {
  private readonly names = new Set<string>();
  private readonly columns = new Set<string>();

  private readonly from: SelectorLanguage;

  constructor(private readonly source: SourceName) {
    this.from = source === 'html' ? 'xml' : source;
  }

  add(text: string): void {
    if (this.from === 'text' && this.names.size === 0) this.addColumns(text);
    if (this.source === 'html' && this.columns.size < MAX_NAMES)
      for (const [, title = ''] of text.matchAll(/<th(?:\s[^<>]*)?>([^<]+)/gi)) this.columns.add(columnName(title));
    for (const [name] of text.matchAll(IN_INPUT[this.from])) {
      if (this.names.size >= MAX_NAMES) return;
      this.names.add(this.source === 'html' ? name.toLowerCase() : name);
    }
  }

  adviceFor(selector: Selector): string[] {
    if (selector.path.includes(IN_THEN))
      return ['it reads the result before $then, and not the input; leave out $then to see that result'];
    const mayBeColumn =
      this.from === 'text' ||
      (this.columns.size > 0 && /^@[^/]+$/.test(selector.text) && !this.names.has(selector.text.slice(1)));
    const column = mayBeColumn ? /^(?:\.\.\/)*@['"]?(.+?)['"]?$/.exec(selector.text)?.[1] : undefined;
    const known = column === undefined ? this.names : this.columns;
    const bare = selectorLabel(selector).replace(SYNTAX[this.from], ' ');
    const wanted =
      column === undefined ? (bare.match(this.from === 'xml' ? /[\p{L}_][\p{L}\p{N}_.:-]*/gu : WORD) ?? []) : [column];
    const unknown = [...new Set(wanted)].filter((name) => !known.has(name));
    if (unknown.length === 0 && mayBeColumn && this.source === 'html')
      return ['the column is empty, or in another table'];
    if (unknown.length === 0 && wanted.length > 0) {
      return [
        this.from === 'text'
          ? 'its words are in the input, but not in this form or in this record'
          : 'its names are in the input, but this path gives no value',
      ];
    }
    return unknown.map((name) => {
      const near = nearest(name, known).slice(0, 3);
      const isTitle = column !== undefined && this.hasWordsOf(name);
      const fault = isTitle ? `the column "${name}" is empty, or has another name` : `the input has no "${name}"`;
      return `${fault}${near.length > 0 ? `; nearest: ${near.join(', ')}` : ''}`;
    });
  }

  /** Only the reader knows where a header is and how its words join, so any words that could make this name count. */
  private hasWordsOf(column: string): boolean {
    const partsOf = (name: string): string[] => columnName(name).match(/\p{L}[\p{L}\p{N}]*/gu) ?? [];
    const parts = new Set([...this.names, ...this.columns].flatMap(partsOf));
    return /^(?:column_)?\d+$/.test(column) || partsOf(column).every((part) => parts.has(part));
  }

  /** What the first lines would name their columns, if they were a table's or a CSV file's header. */
  private addColumns(text: string): void {
    for (const line of text.split('\n', 10).filter((each) => !/(?:^|[\s,;])\d+(?:$|[\s,;])/.test(each))) {
      if (/[,;\t]/.test(line))
        for (const cell of line.split(/[,;\t]/)) this.columns.add(cell.trim().replaceAll('"', ''));
      else for (const title of [...line.split(/\s+/), ...line.split(/\s{2,}/)]) this.columns.add(columnName(title));
    }
  }
}
