import { guardedCall, type Named } from '../../base/regex/guard.js';
import { backtracker } from './backtrack.js';
import { parseRegex } from './parse.js';
import { isPlain, translate } from './translate.js';
import { hasAmbiguousRepeat, type Parsed } from './tree.js';

/** The whole match, and then each named group. */
export type Captures = readonly (string | undefined)[];

type Matcher = (text: string) => Captures | null;

/** The backtracker takes stack for each turn of a repeat, so it is given a longer line only if nothing else will do. */
const LONGEST_FOR_BACKTRACKER = 500;

/** Python's `re.match`, under the time limit, for a text of one line. */
export class PythonRegex {
  readonly names: string[];
  readonly groupCount: number;
  private readonly parsed: Parsed;
  private plain?: Matcher;
  private general?: Matcher;

  /** Throws a RegexFault. */
  constructor(
    source: string,
    private readonly named: Named,
  ) {
    this.parsed = parseRegex(source);
    this.names = [...this.parsed.names.keys()];
    this.groupCount = this.parsed.groupCount;
  }

  match(text: string, plain = isPlain(text)): Captures | null {
    if (plain) this.plain ??= this.compile(true);
    else this.general ??= this.compile(false);
    const matcher = (plain ? this.plain : this.general) as Matcher;
    return guardedCall(this.named, matcher, text);
  }

  private compile(forPlain: boolean): Matcher {
    const regex = translate(this.parsed, forPlain);
    if (!regex) return backtracker(this.parsed, forPlain);
    const remembering = hasAmbiguousRepeat(this.parsed.root) ? backtracker(this.parsed, forPlain) : undefined;
    return (text) => {
      if (remembering && text.length <= LONGEST_FOR_BACKTRACKER) return remembering(text);
      regex.lastIndex = 0;
      return regex.exec(text);
    };
  }
}
