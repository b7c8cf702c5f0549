// How far a path reaches, judged from its text, so that standard and extended paths are judged alike.
import { blanked, outline, splitOutside } from './syntax.js';

const NAME = /^(?:\.([A-Za-z_\u0080-\uffff][-\w\u0080-\uffff]*)|\['([^'\\]*)'\]|\["([^"\\]*)"\])(?=$|[.[~])/;

/** The selector as a query from `$`, which then stands for the current item unless the selector began with it. */
export function spelledOut(text: string): string {
  if (text === '.' || text === '@') return '$';
  if (text.startsWith('$')) return text;
  if (/^@[.[~^]/.test(text)) return `$${text.slice(1)}`;
  return /^[.[]/.test(text) ? `$${text}` : `$.${text}`;
}

interface Reach {
  isAbsolute: boolean;
  /** The keys that it begins with. */
  names: string[];
  rest: string;
  /** It may go up from where it is, or back to the root. */
  escapes: boolean;
}

export function reachOf(text: string): Reach {
  const names: string[] = [];
  let rest = spelledOut(text).slice(1);
  for (let match = NAME.exec(rest); match; match = NAME.exec(rest)) {
    names.push((match[1] ?? match[2] ?? match[3]) as string);
    rest = rest.slice(match[0].length);
  }
  return { isAbsolute: text.startsWith('$'), names, rest, escapes: /[$^]|@(?:parent|root|path)/.test(blanked(rest)) };
}

/** Whether the first step takes or leaves each child by itself, as a wildcard and a filter do. */
export function goesByChild(steps: string): boolean {
  if (/^\.\*(?:$|[.[~])/.test(steps)) return true;
  const [brackets] = /^\[_+\]/.exec(outline(steps)) ?? [];
  if (!brackets) return false;
  const [pick = '', ...others] = splitOutside(steps.slice(1, brackets.length - 1), ',');
  return others.length === 0 && (pick === '*' || pick.startsWith('?'));
}
