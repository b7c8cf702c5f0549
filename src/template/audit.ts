import { type ErrorDetails, JtxError, type Location, type Warn } from '../base/errors.js';

/** Each kind of leftover, and what several are called. */
const LEFTOVERS = {
  line: 'lines were not read',
  column: 'columns were not read',
  match: 'second matches were passed over',
  number: 'texts were not numbers',
};

/** A guess is no leftover: each is said aloud, whatever the flags. */
export type FindingKind = keyof typeof LEFTOVERS | 'guess';

export interface Finding extends ErrorDetails {
  message: string;
  hint: string;
  location: Location;
}

/** Takes what a run left behind or had to guess. Most are only counted, so each is described on demand, and at once. */
export interface Notes {
  add(kind: FindingKind, describe: () => Finding): void;
}

export function unreadLine(text: string, line: number, hint: string): Finding {
  const message = `nothing reads this line: ${text.trim().replace(/^(.{200}).+/su, '$1…')}`;
  return { message, hint, location: { line, column: text.search(/\S/) + 1 } };
}

/** What becomes of a leftover: with `ignore`, none is looked for. */
export type Exactness = 'ignore' | 'warn' | 'fail';

/** The notes of one input, as errors or warnings. */
export class Audit implements Notes {
  private readonly counts = new Map<keyof typeof LEFTOVERS, number>();
  private unsaid: Finding[] = [];

  constructor(
    private readonly exactness: Exactness,
    private readonly warn: Warn,
  ) {}

  get hasLeftovers(): boolean {
    return this.counts.size > 0;
  }

  add(kind: FindingKind, describe: () => Finding): void {
    if (this.exactness === 'fail') {
      const finding = describe();
      throw new JtxError('INPUT_UNREAD', finding.message, finding);
    }
    const earlier = kind === 'guess' ? 0 : (this.counts.get(kind) ?? 0);
    if (earlier === 0) this.unsaid.push(describe());
    if (kind !== 'guess') this.counts.set(kind, earlier + 1);
  }

  /** Warnings wait for this, since the regex guard may cut off the work that `add` is part of. */
  flush(): void {
    for (const { message, location } of this.unsaid.splice(0)) this.warn(message, location);
  }

  end(): void {
    this.flush();
    for (const [kind, count] of this.counts) {
      if (count > 1) this.warn(`${count} ${LEFTOVERS[kind]} in all. jtx explain lists them.`);
    }
  }
}

/** For a text that `$from` took from another source, whose lines are not the input's. */
export function relocated(notes: Notes, locate: () => Location): Notes {
  return { add: (kind, describe) => notes.add(kind, () => ({ ...describe(), location: locate() })) };
}

/** Holds the notes of work whose result may yet be dropped. */
export function tentative(): Notes & { commit(notes: Notes): void } {
  const held: [FindingKind, Finding][] = [];
  return {
    add: (kind, describe) => held.push([kind, describe()]),
    commit(notes) {
      for (const [kind, finding] of held) notes.add(kind, () => finding);
    },
  };
}
