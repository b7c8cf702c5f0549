// A part of a template may have a second form, which writes its result as JSON and builds no value on the way.
import { type Habit, repeat } from '../../base/regex/guard.js';
import { isAwkwardKey, objectMaker, type ValueObject } from '../../base/value.js';
import type { Encoded, ItemsOut, JsonOut } from '../run/sink.js';
import type { Source } from '../source.js';
import { type Context, type Evaluate, inside } from './context.js';
import type { MergePart } from './objects.js';

export type Print = (context: Context, out: JsonOut) => void;

const LINE_FEED = 10;
const COMMA = 44;
const OPEN_LIST = 91;
const CLOSE_LIST = 93;

const printers = new WeakMap<Evaluate, Print>();

/** `print` must write what `evaluate` gives, and count and note the same. */
export function printedBy(evaluate: Evaluate, print: Print | undefined): Evaluate {
  if (print) printers.set(evaluate, print);
  return evaluate;
}

export function printerOf(evaluate: Evaluate): Print | undefined {
  return printers.get(evaluate);
}

/** Whether a part is sure to give nothing for this record, and for any other of its kind. */
type Lacks = (node: unknown) => boolean;

const absences = new WeakMap<Evaluate, Lacks>();

/** `lacks` may hold only where `evaluate` would count and note nothing. */
export function lacking(evaluate: Evaluate, lacks: Lacks | undefined): Evaluate {
  if (lacks) absences.set(evaluate, lacks);
  return evaluate;
}

export const lacksAll =
  (parts: Evaluate[]): Lacks =>
  (node) =>
    parts.every((part) => absences.get(part)?.(node));

/** A field, with all the text since the field before it that may have a value. */
interface Field {
  lead: Encoded;
  evaluate: Evaluate;
  print: Print | undefined;
}

/** A template for a command has fields for all its options, so most records lack most of them. */
export function objectPrinter(keys: string[], parts: Evaluate[], { kindOf }: Source): Print | undefined {
  if (keys.length === 0 || keys.some(isAwkwardKey) || new Set(keys).size < keys.length) return undefined;
  const layOut = (node: unknown, out: JsonOut): { fields: Field[]; end: Encoded } => {
    const fields: Field[] = [];
    let text = '';
    for (const [index, evaluate] of parts.entries()) {
      text += `${index === 0 ? '{' : ','}${JSON.stringify(keys[index])}:`;
      if (absences.get(evaluate)?.(node)) text += 'null';
      else {
        fields.push({ lead: out.encode(text), evaluate, print: printerOf(evaluate) });
        text = '';
      }
    }
    return { fields, end: out.encode(`${text}}`) };
  };
  const layouts = new WeakMap<object, ReturnType<typeof layOut>>();
  let last: { kind: object; layout: ReturnType<typeof layOut> } | undefined;
  return (context, out) => {
    const kind = kindOf?.(context.node) ?? keys;
    if (last?.kind !== kind) {
      last = { kind, layout: layouts.get(kind) ?? layOut(context.node, out) };
      layouts.set(kind, last.layout);
    }
    const { fields, end } = last.layout;
    for (let index = 0; index < fields.length; index++) {
      const { lead, evaluate, print } = fields[index] as Field;
      out.copy(lead);
      if (print) print(context, out);
      else out.value(evaluate(context) ?? null);
    }
    out.copy(end);
  };
}

/** For a `$merge` of an object and parts that share no key with it or each other. */
export function mergePrinter(parts: MergePart[]): Print | undefined {
  const [first, ...others] = parts.map((part) => part.evaluate ?? objectMaker(part.keys, part.fields));
  const print = printerOf(first as Evaluate);
  return (
    print &&
    ((context, out) => {
      print(context, out);
      for (let index = 0; index < others.length; index++) {
        const part = (others[index] as Evaluate)(context);
        if (part !== undefined && part !== null) out.members(part as ValueObject);
      }
    })
  );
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
