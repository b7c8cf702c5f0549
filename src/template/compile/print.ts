// Parts of a template that write their results as JSON, and build no value on the way.
import { type Habit, repeat } from '../../base/regex/guard.js';
import { stringify } from '../../base/stringify.js';
import { isAwkwardKey } from '../../base/value.js';
import type { Encoded, ItemsOut, JsonOut } from '../run/sink.js';
import {
  type Context,
  count,
  type Evaluate,
  inside,
  type Members,
  type Print,
  readSlot,
  type Slot,
} from './context.js';

const LINE_FEED = 10;
const COMMA = 44;
const OPEN_LIST = 91;
const CLOSE_LIST = 93;
const OPEN_OBJECT = 123;
const CLOSE_OBJECT = 125;

export function printerOf(evaluate: Evaluate): Print {
  return evaluate.print ?? ((context, out) => out.value(evaluate(context) ?? null));
}

/** A field that is not constant, with all the text since the one before. */
interface Field {
  lead: Encoded;
  evaluate: Evaluate;
  print: Print | undefined;
  slot: Slot | undefined;
}

function layOut({ keys, parts }: Members, out: JsonOut): { fields: Field[]; end: Encoded } {
  const fields: Field[] = [];
  let text = '';
  for (const [index, evaluate] of parts.entries()) {
    const { constant, print, slot } = evaluate;
    text += `${index === 0 ? '{' : ','}${JSON.stringify(keys[index])}:`;
    if (constant) text += stringify(constant.value ?? null);
    else {
      fields.push({ lead: out.encode(text), evaluate, print, slot });
      text = '';
    }
  }
  return { fields, end: out.encode(`${text}}`) };
}

export function objectPrinter(members: Members): Print | undefined {
  const { keys, ids } = members;
  if (keys.length === 0 || keys.some(isAwkwardKey) || new Set(keys).size < keys.length) return undefined;
  let layout: ReturnType<typeof layOut> | undefined;
  return (context, out) => {
    layout ??= layOut(members, out);
    const { fields, end } = layout;
    for (let index = 0; index < ids.length; index++) count(context, ids[index] as number);
    for (let index = 0; index < fields.length; index++) {
      const { lead, evaluate, print, slot } = fields[index] as Field;
      out.copy(lead);
      if (print) print(context, out);
      else out.value((slot ? readSlot(slot, context) : evaluate(context)) ?? null);
    }
    out.copy(end);
  };
}

/** For a `$merge` of parts that give objects or null, and share no key. */
export function mergePrinter(parts: Evaluate[]): Print {
  const prints = parts.map(printerOf);
  return (context, out) => {
    const start = out.length;
    out.mark(OPEN_OBJECT);
    out.mark(CLOSE_OBJECT);
    for (let index = 0; index < prints.length; index++) {
      const seam = out.reopen(start);
      (prints[index] as Print)(context, out);
      out.join(start, seam);
    }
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
