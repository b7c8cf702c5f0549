// A part of a template may have a second form, which writes its result as JSON and builds no value on the way.
import { type Habit, repeat } from '../../base/regex-guard.js';
import { isAwkwardKey } from '../../base/value.js';
import type { ItemsOut, JsonOut } from '../run/sink.js';
import { type Context, type Evaluate, inside } from './context.js';

export type Print = (context: Context, out: JsonOut) => void;

const LINE_FEED = 10;
const COMMA = 44;
const OPEN_LIST = 91;
const CLOSE_LIST = 93;
const CLOSE_OBJECT = 125;

const printers = new WeakMap<Evaluate, Print>();

/** `print` must write what `evaluate` gives, and count and note the same. */
export function printedBy(evaluate: Evaluate, print: Print | undefined): Evaluate {
  if (print) printers.set(evaluate, print);
  return evaluate;
}

export function printerOf(evaluate: Evaluate): Print | undefined {
  return printers.get(evaluate);
}

/** Undefined if no field would gain by it. */
export function objectPrinter(keys: string[], parts: Evaluate[]): Print | undefined {
  if (!parts.some(printerOf) || keys.some(isAwkwardKey) || new Set(keys).size < keys.length) return undefined;
  const prints = parts.map(printerOf);
  let leads: Int32Array[] | undefined;
  return (context, out) => {
    leads ??= keys.map((key, index) => out.encode(`${index === 0 ? '{' : ','}${JSON.stringify(key)}:`));
    for (let index = 0; index < leads.length; index++) {
      out.copy(leads[index] as Int32Array);
      const print = prints[index];
      if (print) print(context, out);
      else out.value((parts[index] as Evaluate)(context) ?? null);
    }
    out.mark(CLOSE_OBJECT);
  };
}

/** Up to this length, a list is left to the regex guard of the loop around it. */
const SHORT_LIST = 16;

export function printList(nodes: unknown[], print: Print, outer: Context, out: JsonOut, habit: Habit): void {
  const { length } = nodes;
  out.mark(OPEN_LIST);
  if (length > SHORT_LIST) printGuarded(nodes, print, outer, out, habit);
  else {
    for (let index = 0; index < length; index++) {
      if (index > 0) out.mark(COMMA);
      print(inside(outer, nodes[index], index + 1, length), out);
    }
  }
  out.mark(CLOSE_LIST);
}

/** The regex guard may cut an item off, which is then printed again from where it began. */
function printGuarded(nodes: unknown[], print: Print, outer: Context, out: JsonOut, habit: Habit): void {
  const starts = [out.length];
  repeat((index) => {
    out.length = starts[index] as number;
    if (index > 0) out.mark(COMMA);
    print(inside(outer, nodes[index], index + 1, nodes.length), out);
    starts[index + 1] = out.length;
    return index + 1 < nodes.length;
  }, habit);
}

/** Prints items of the list that is open. If one fails, those before it are written, and nothing of its own. */
export function printItems(
  length: number,
  printItem: (index: number) => void,
  { out, isBare }: ItemsOut,
  habit: Habit,
): void {
  for (let done = 0; done < length; ) {
    const starts = [0];
    const turn = (index: number): boolean => {
      out.length = starts[index] as number;
      if (!isBare) out.mark(COMMA);
      printItem(done + index);
      if (isBare) out.mark(LINE_FEED);
      starts[index + 1] = out.length;
      return done + index + 1 < length && !out.isFull;
    };
    try {
      repeat(turn, habit);
    } finally {
      out.length = starts.at(-1) as number;
      out.flush();
    }
    done += starts.length - 1;
  }
}
