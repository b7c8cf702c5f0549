// Runs the few regexes that cannot be translated, by Python's own rules. Each part becomes a function that matches it
// at an offset and then calls what follows it.
import { edgeSource, setSource } from './translate.js';
import { type CharSet, type Parsed, type Part, type Repeat, some } from './tree.js';

type Match = (at: number) => boolean;

/** For each repeat around a part, all of its state that can bear on the rest of the match from an offset. */
type Around = ((at: number) => string)[];

/** Most matches take far fewer turns of their repeats, and are quicker with nothing remembered. */
const TURNS_BEFORE_MEMO = 200;

const isLowHalf = (text: string, at: number): boolean => at > 0 && (text.codePointAt(at - 1) as number) > 0xffff;

/** The whole match and then each named group, as `exec` gives them; null if there is no match at the text's start. */
export function backtracker(
  { root, names }: Parsed,
  forPlain: boolean,
): (text: string) => (string | undefined)[] | null {
  let text = '';
  let groups: ([from: number, to: number] | undefined)[] = [];
  let turns = 0;
  /** The states from which no match follows. Without these, a repeat inside a repeat takes exponential time. */
  let deadEnds: Set<string> | undefined;
  let repeatCount = 0;
  const readsGroups = some(root, ({ kind }) => kind === 'backreference' || kind === 'condition');

  /** Where a sticky regex ends, or -1. */
  const ending = (source: string, flags = ''): ((at: number) => number) => {
    const regex = new RegExp(source, `uy${flags}`);
    return (at) => {
      regex.lastIndex = at;
      return regex.test(text) ? regex.lastIndex : -1;
    };
  };
  const run = (set: CharSet, count = ''): ((at: number) => number) =>
    ending(`(?:${setSource(set, forPlain)})${count}`, set.ignoresCase ? 'i' : '');

  /** A repeat of single characters needs no stack. */
  const repeatedSet = ({ min, max, isLazy }: Repeat, set: CharSet, next: Match): Match => {
    const [least, most] = [run(set, `{${min}}`), run(set, `{${min},${Number.isFinite(max) ? max : ''}}`)];
    return (at) => {
      const [from, to] = [least(at), most(at)];
      for (let end = isLazy ? from : to; from !== -1 && end >= from && end <= to; end += isLazy ? 1 : -1) {
        if (!isLowHalf(text, end) && next(end)) return true;
      }
      return false;
    };
  };

  /** A turn that takes nothing counts, and is the last. */
  const repeated = ({ body, min, max, isLazy }: Repeat, next: Match, outside: Around): Match => {
    let state = { count: 0, lastStart: -1 };
    const id = repeatCount++;
    const mostToTell = Number.isFinite(max) ? max : min;
    const around: Around = [
      ...outside,
      (at) => `${Math.min(state.count, mostToTell)}${state.lastStart === at ? '=' : '<'}`,
    ];
    const within = (inner: typeof state, match: Match, at: number): boolean => {
      const outer = state;
      state = inner;
      const isMatch = match(at);
      state = outer;
      return isMatch;
    };
    const turnOrLeave: Match = (at) => {
      const { count, lastStart } = state;
      if (count < min) return within({ count: count + 1, lastStart }, turn, at);
      if (isLazy && next(at)) return true;
      if (count < max && at !== lastStart && within({ count: count + 1, lastStart: at }, turn, at)) return true;
      return !isLazy && next(at);
    };
    const choose: Match = (at) => {
      if (readsGroups || ++turns < TURNS_BEFORE_MEMO) return turnOrLeave(at);
      const key = `${id} ${at} ${around.map((stateAt) => stateAt(at))}`;
      deadEnds ??= new Set();
      if (deadEnds.has(key)) return false;
      if (turnOrLeave(at)) return true;
      deadEnds.add(key);
      return false;
    };
    const turn = compile(body, choose, around);
    return (at) => within({ count: 0, lastStart: -1 }, choose, at);
  };

  /** Matches once, and is never gone back into. It gives where it ended, or -1. */
  const once = (body: Part): ((at: number) => number) => {
    let end = -1;
    const match = compile(
      body,
      (at) => {
        end = at;
        return true;
      },
      [],
    );
    return (at) => (match(at) ? end : -1);
  };

  const undoing =
    (match: Match): Match =>
    (at) => {
      const before = [...groups];
      if (match(at)) return true;
      groups = before;
      return false;
    };

  const thenFrom =
    (end: (at: number) => number, next: Match): Match =>
    (at) => {
      const to = end(at);
      return to !== -1 && next(to);
    };

  const captured = (index: number, body: Part, next: Match, around: Around): Match => {
    let start = -1;
    const match = compile(
      body,
      (at) => {
        const [before, own] = [groups[index], start];
        groups[index] = [start, at];
        if (next(at)) return true;
        [groups[index], start] = [before, own];
        return false;
      },
      around,
    );
    return (at) => {
      start = at;
      return match(at);
    };
  };

  function compile(part: Part, next: Match, around: Around): Match {
    switch (part.kind) {
      case 'set':
        return thenFrom(run(part), next);
      case 'edge':
        return thenFrom(ending(edgeSource(part, forPlain)), next);
      case 'sequence':
        return part.parts.reduceRight((rest, inner) => compile(inner, rest, around), next);
      case 'choice': {
        const choices = part.parts.map((inner) => compile(inner, next, around));
        return (at) => choices.some((choice) => choice(at));
      }
      case 'group':
        return captured(part.index, part.body, next, around);
      case 'repeat':
        return part.body.kind === 'set' ? repeatedSet(part, part.body, next) : repeated(part, next, around);
      case 'atomic':
        return undoing(thenFrom(once(part.body), next));
      case 'look': {
        const end = once(part.body);
        return undoing((at) => {
          let from = at;
          for (let left = part.behind ?? 0; left > 0; left--) from -= isLowHalf(text, from - 1) ? 2 : 1;
          return (from >= 0 && end(from) !== -1) !== part.isNegated && next(at);
        });
      }
      case 'backreference':
        return (at) => {
          const group = groups[part.index];
          if (!group) return false;
          const [wanted, found] = [text.slice(...group), text.slice(at, at + group[1] - group[0])];
          return (
            (part.ignoresCase ? wanted.toLowerCase() === found.toLowerCase() : wanted === found) &&
            next(at + found.length)
          );
        };
      case 'condition': {
        const [yes, no] = part.parts.map((inner) => compile(inner, next, around)) as [Match, Match];
        return (at) => (groups[part.index] ? yes : no)(at);
      }
    }
  }

  const end = once(root);
  return (line) => {
    [text, groups, turns, deadEnds] = [line, [], 0, undefined];
    const to = end(0);
    if (to === -1) return null;
    return [line.slice(0, to), ...Array.from(names.values(), (index) => groups[index] && line.slice(...groups[index]))];
  };
}
