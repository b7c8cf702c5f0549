import { type ErrorDetails, JtxError, type Location, type Warn } from '../../base/errors.js';
import { ifCutOff } from '../../base/regex/guard.js';

/** Each kind of leftover, and what several are called. */
const LEFTOVERS = {
  line: 'lines were not read',
  column: 'columns were not read',
  match: 'second matches were passed over',
  number: 'texts were not numbers',
};

type Leftover = keyof typeof LEFTOVERS;

/** Guesses and warnings are said whatever the flags: each guess, and the first warning of each topic. */
export type FindingKind = Leftover | 'guess' | 'warning';

export interface Finding extends ErrorDetails {
  message: string;
  hint: string;
  location: Location;
}

/** Takes what a run left behind or had to guess. Most are only counted, so each is described on demand, and at once. */
export interface Notes {
  /** Warnings are counted by `topic`, or else by their message. */
  add(kind: FindingKind, describe: () => Finding, topic?: string): void;
}

export function unreadLine(text: string, line: number, hint: string): Finding {
  const message = `nothing reads this line: ${text.trim().replace(/^(.{200}).+/su, '$1…')}`;
  return { message, hint, location: { line, column: text.search(/\S/) + 1 } };
}

/** What becomes of a leftover: with `ignore`, none is looked for. */
export type Exactness = 'ignore' | 'warn' | 'fail';

/** The notes of one input, as errors or warnings. */
export class Audit implements Notes {
  private readonly leftovers = new Map<string, number>();
  private readonly warnings = new Map<string, number>();
  private unsaid: Finding[] = [];

  constructor(
    private readonly exactness: Exactness,
    private readonly warn: Warn,
  ) {}

  get hasLeftovers(): boolean {
    return this.leftovers.size > 0;
  }

  add(kind: FindingKind, describe: () => Finding, topic?: string): void {
    if (this.exactness === 'fail') {
      const finding = describe();
      throw new JtxError('INPUT_UNREAD', finding.message, finding);
    }
    const counts = kind === 'warning' ? this.warnings : this.leftovers;
    const key = kind === 'warning' ? (topic ?? describe().message) : kind;
    const earlier = counts.get(key) ?? 0;
    if (earlier === 0) this.unsaid.push(describe());
    if (kind !== 'guess') counts.set(key, earlier + 1);
    // A leftover is noted once however often it is met, but a warning each time.
    if (kind === 'warning') ifCutOff(() => counts.set(key, (counts.get(key) as number) - 1));
  }

  /** Warnings wait for this, since the regex guard may cut off the work that `add` is part of, and have it done again. */
  flush(): void {
    const distinct = new Map(
      this.unsaid.splice(0).map((each) => [JSON.stringify([each.message, each.location]), each]),
    );
    for (const { message, location } of distinct.values()) this.warn(message, location);
  }

  end(): void {
    this.flush();
    for (const [kind, count] of this.leftovers)
      if (count > 1) this.warn(`${count} ${LEFTOVERS[kind as Leftover]} in all. jtx explain lists them.`);
    for (const [topic, count] of this.warnings)
      if (count > 1) this.warn(`${count} times in all: ${topic.replace(/\.$/, '')}. jtx explain lists them.`);
  }
}

/** For a text that `$from` took from another source, whose lines are not the input's. */
export function relocated(notes: Notes, locate: () => Location): Notes {
  return { add: (kind, describe, topic) => notes.add(kind, () => ({ ...describe(), location: locate() }), topic) };
}

/** Holds the notes of work whose result may yet be dropped. */
export function tentative(): Notes & { commit(notes: Notes): void } {
  const held: [FindingKind, Finding, string?][] = [];
  return {
    add: (kind, describe, topic) => held.push([kind, describe(), topic]),
    commit(notes) {
      for (const [kind, finding, topic] of held) notes.add(kind, () => finding, topic);
    },
  };
}
