export type Shorthand = 'd' | 'D' | 's' | 'S' | 'w' | 'W';

/** One character, out of ranges of code points and shorthands. */
export interface CharSet {
  kind: 'set';
  ranges: [number, number][];
  shorthands: Shorthand[];
  isNegated: boolean;
  ignoresCase: boolean;
  isAscii: boolean;
}

export interface Repeat {
  kind: 'repeat';
  body: Part;
  min: number;
  max: number;
  isLazy: boolean;
}

/** A Python regex, with its flags worked into its parts. */
export type Part =
  | CharSet
  | Repeat
  | { kind: 'sequence' | 'choice'; parts: Part[] }
  | { kind: 'group'; body: Part; index: number }
  | { kind: 'atomic'; body: Part }
  | { kind: 'edge'; edge: 'start' | 'end' | 'word' | 'not word'; isAscii: boolean }
  | { kind: 'look'; body: Part; isNegated: boolean; behind?: number }
  | { kind: 'backreference'; index: number; ignoresCase: boolean; width: [min: number, max: number] }
  | { kind: 'condition'; index: number; parts: [Part, Part] };

export interface Parsed {
  root: Part;
  /** The number of each named group. */
  names: Map<string, number>;
  groupCount: number;
}

/** `at` is an offset in the regex. */
export class RegexFault extends Error {
  constructor(
    message: string,
    readonly at: number,
  ) {
    super(message);
  }
}

export function partsIn(part: Part): Part[] {
  return 'parts' in part ? part.parts : 'body' in part ? [part.body] : [];
}

export function some(part: Part, test: (part: Part) => boolean): boolean {
  return test(part) || partsIn(part).some((inner) => some(inner, test));
}

/** Whether a part can match by a repeat alone, with all else in it taking nothing. */
function mayBeRepeatAlone(part: Part): boolean {
  if (part.kind === 'repeat' && part.max > Math.max(part.min, 1)) return true;
  const needed = part.kind === 'sequence' ? part.parts.filter((inner) => widthOf(inner)[0] > 0) : [];
  return needed.length < 2 && (needed.length === 1 ? needed : partsIn(part)).some(mayBeRepeatAlone);
}

/** Whether it has a repeat such as `(\w+ ?)+`, which can share a text among its turns in exponentially many ways. */
export function hasAmbiguousRepeat(root: Part): boolean {
  return some(root, (part) => part.kind === 'repeat' && part.max > 1 && mayBeRepeatAlone(part.body));
}

/** The fewest and the most characters that a part can take. */
export function widthOf(part: Part): [min: number, max: number] {
  if (part.kind === 'set') return [1, 1];
  if (part.kind === 'edge' || part.kind === 'look') return [0, 0];
  if (part.kind === 'backreference') return part.width;
  const widths = partsIn(part).map(widthOf);
  const [mins, maxes] = [widths.map(([min]) => min), widths.map(([, max]) => max)];
  if (part.kind === 'choice' || part.kind === 'condition') return [Math.min(...mins), Math.max(...maxes)];
  const [min, max] = [mins, maxes].map((all) => all.reduce((sum, each) => sum + each, 0)) as [number, number];
  return part.kind === 'repeat' ? [min * part.min, max && part.max && max * part.max] : [min, max];
}
