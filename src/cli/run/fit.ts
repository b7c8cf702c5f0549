// Holds a command line against one form of a template's `$command`.
import { escapeRegex } from '../../base/regex/regex.js';
import type { CommandForm } from '../../template/check/command.js';

/** A flag or an operand of the command line. `shown` is how an error names it. */
interface Argument {
  name: string;
  isFlag: boolean;
  value?: string;
  shown: string;
}

/** A word of `$command`, such as `addr|a` or `-o|--output=wide`. A flag that has `values` takes one. */
interface Word {
  names: string[];
  isFlag: boolean;
  values?: string[];
}

export interface Fit {
  /** The number of words that had to fit. */
  specificity: number;
  /** The first argument that the template would misread. */
  refused?: string;
}

const looksLikeFlag = (text: string): boolean => /^-./s.test(text);

export function commandName(path: string): string {
  const name = path.replace(/^.*[\\/]/s, '');
  return (process.platform === 'win32' || /\.exe$/i.test(name) ? name.toLowerCase() : name).replace(/\.exe$/, '');
}

function wordOf(text: string): Word {
  const isFlag = looksLikeFlag(text);
  const at = isFlag ? text.indexOf('=') : -1;
  if (at < 0) return { names: text.split('|'), isFlag };
  return { names: text.slice(0, at).split('|'), isFlag, values: text.slice(at + 1).split('|') };
}

function fitsAny(patterns: string[], text: string): boolean {
  const sourceOf = (pattern: string): string => pattern.split(/\*+/).map(escapeRegex).join('.*');
  return patterns.some((pattern) =>
    pattern.includes('*') ? new RegExp(`^${sourceOf(pattern)}$`, 's').test(text) : pattern === text,
  );
}

function isMatch({ names, isFlag, values }: Word, argument: Argument): boolean {
  if (isFlag !== argument.isFlag || !fitsAny(names, argument.name)) return false;
  return !values || fitsAny(values, argument.value ?? '');
}

/** Reads arguments as getopt does. An abbreviation stands for the first of the `known` flags that it could be. */
function argumentsIn(args: string[], known: Word[]): Argument[] {
  const flags = known.filter(({ isFlag }) => isFlag);
  const names = flags.flatMap((word) => word.names);
  const takesValue = (name: string): boolean => flags.some((word) => word.values && word.names.includes(name));
  // A command with flags such as ip's -json does not bundle its letters.
  const hasWordFlags = names.some((name) => /^-\w\w/.test(name));
  const found: Argument[] = [];
  const rest = [...args];
  // A value may be optional, so what looks like a flag is always judged as one.
  const nextValue = (): string | undefined => (looksLikeFlag(rest[0] ?? '') ? undefined : rest.shift());
  const operand = (name: string): Argument => ({ name, isFlag: false, shown: name });
  const addFlag = (name: string, typed: string, attached?: string): void => {
    const value = attached ?? (takesValue(name) ? nextValue() : undefined);
    found.push({ name, isFlag: true, value, shown: value === undefined ? typed : `${typed} ${value}` });
  };
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') found.push(...rest.splice(0).map(operand));
    else if (!looksLikeFlag(arg)) found.push(operand(arg));
    else if (hasWordFlags || arg.startsWith('--')) {
      const [typed = '', attached] = arg.split(/=(.*)/s);
      const spellings = hasWordFlags ? [typed, typed.replace(/^--/, '-')] : [typed];
      const name =
        names.find((each) => spellings.includes(each)) ??
        names.find((each) => spellings.some((start) => each.startsWith(start)));
      addFlag(name ?? typed, typed, attached);
    } else {
      for (let at = 1; at < arg.length; at++) {
        const name = `-${arg[at]}`;
        const attached = takesValue(name) ? arg.slice(at + 1) : '';
        addFlag(name, name, attached.replace(/^=/, '') || undefined);
        if (attached) break;
      }
    }
  }
  return found;
}

/** Windows commands have flags such as `/all`. They ignore case, and take `dir/s/b` for three words. */
const isSwitch = ({ names }: Word): boolean => names.some((name) => /^\/[\w*:-]+$/.test(name));
const asSwitches = (args: string[]): string[] => args.flatMap((arg) => arg.toLowerCase().split(/(?=\/)/));

export function fitOf(form: CommandForm, [command = '', ...args]: string[]): Fit | undefined {
  const [name, ...needed] = form.fits.map(wordOf);
  if (!name?.names.includes(commandName(command))) return undefined;
  const [refused, allowed] = [form.refuses.map(wordOf), form.allows.map(wordOf)];
  const known = [...refused, ...needed, ...allowed];
  const left = argumentsIn(known.some(isSwitch) ? asSwitches(args) : args, known);
  for (const word of needed) {
    // A flag may stand anywhere, but an operand must be the next one.
    const at = left.findIndex((argument) => (word.isFlag ? isMatch(word, argument) : !argument.isFlag));
    if (at < 0 || !isMatch(word, left[at] as Argument)) return undefined;
    left.splice(at, 1);
  }
  const isAmong = (words: Word[], argument: Argument): boolean => words.some((word) => isMatch(word, argument));
  return {
    specificity: form.fits.length,
    refused: left.find((argument) => isAmong(refused, argument) && !isAmong(allowed, argument))?.shown,
  };
}
