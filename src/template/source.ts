import type { Location } from '../base/errors.js';
import type { Position } from '../base/position.js';
import type { Value } from '../base/value.js';
import type { Selector } from './check/selector.js';
import type { Definitions, Each, SourceName, Template } from './check/tree.js';
import type { Notes } from './run/audit.js';
import type { JsonOut } from './run/sink.js';

/** The record that a selector is applied to, and its place in its list. */
export interface Focus<Node> {
  node: Node;
  position: number;
  size: number;
  notes: Notes;
}

/** What is asked of a selector: its value, whether it matches, or as in `$where` whether its value passes. */
export type Use = 'value' | 'existence' | 'test';

/** Where a match stands in the input. With no `length`, it is the element or the JSON value that starts there. */
export interface Spot extends Position {
  length?: number;
  /** It is this attribute of the element. */
  attribute?: string;
}

/** A record whose attributes are listed in `values`. Those that list the same ones share their `slots`. */
export interface Slotted {
  slots: ReadonlyMap<string, number>;
  values: readonly (Value | undefined)[];
  columns?: readonly string[];
}

export interface ValueSelector<Node> {
  /** The first match; undefined if there is none. */
  get(focus: Focus<Node>): Value | undefined;
  /** Writes what `get` would give, if there is a match, and says if there is. */
  print?(focus: Focus<Node>, out: JsonOut): boolean;
  /** Writes the match as a number, if `JsonOut.numeral` takes it. Else it does nothing, and gives false. */
  printNumeral?(focus: Focus<Node>, out: JsonOut, takesPoint: boolean): boolean;
  /** For one that only reads a record's `values`: at which index, or -1 for none; or for an object, at which by key. */
  slotIn?: ((node: Slotted) => number | { names: readonly string[]; slots: number[] }) | undefined;
  /** For a selector that gives `""`, 0 or `[]` when it finds nothing: whether it found anything. */
  found?(focus: Focus<Node>, value: Value): boolean;
  /** Where the match is, if that can be said more exactly than where the record is. */
  locate?(focus: Focus<Node>): Location | undefined;
  /** For a workbook: whether its value, which is now `text`, comes from a number or date cell, if that is known. */
  isStored?(focus: Focus<Node>, text: string): boolean | undefined;
  /** What its value was taken from, for showing. It may be slow. */
  spots?(focus: Focus<Node>): Spot[];
  /** For one that does arithmetic of its own, and gave no value: what is wrong with one operand, if another is a number. */
  gap?(focus: Focus<Node>): 'blank' | 'missing' | undefined;
  /** What to say if it never matches, because it may not mean what its author thought. */
  caveat?: string;
}

export interface RecordSelector<Node, Scope> {
  /** What the selectors inside each record may refer to. */
  scope: Scope;
  all(focus: Focus<Node>): Node[];
  first(focus: Focus<Node>): Node | undefined;
  /** What a record is as a value, for a list with no template of its own. */
  value(node: Node): Value;
  /** Whether it finds nothing in any record that has this one's slots. */
  lacks?: ((node: Slotted) => boolean) | undefined;
  /** It finds records in any input, as a separator does, so a match is no sign that the template fits. */
  matchesAnything?: boolean;
  caveat?: string;
  /** Called when the template has been applied to a record, or `$where` has dropped it. */
  used?(node: Node, notes: Notes, isKept: boolean): void;
}

/** A list that no other list encloses, so that its records could be written and dropped as they arrive. */
export interface OuterList {
  each: Each;
  /** The selectors of the `$in` directives around it, outermost first. */
  within: Selector[];
}

export interface Outline {
  root: Template;
  definitions: Definitions;
  lists: OuterList[];
}

/** Why a list must wait for the whole input. */
export interface Obstacle {
  selector: Selector;
  reason: string;
}

/** Takes what `Decoder.pass` leaves as bytes. */
export interface ByteReader {
  write(bytes: Uint8Array): void;
  /** Where all that has been written ends, as bytes or as text. */
  reached(): Position;
}

/** A record of a streamed list that has not ended yet. */
export interface OpenRecord<Node> {
  node: Node;
  isOpen(inner: Node): boolean;
  /** Lets go of inner records that have been used. No node is valid after that. */
  drop(inner: Node[]): void;
}

/** Takes one input a piece at a time. What it hands out stays valid until the next `write`. */
export interface Reader<Node> {
  write(text: string): void;
  bytes?: ByteReader;
  end(): void;
  /** The records of a streamed list that have been completed since the last call. */
  records(list: Each, notes: Notes): Node[];
  /** The list's next record, if so much of it is held that its inner lists should not wait for its end. */
  openRecord?(list: Each): OpenRecord<Node> | undefined;
  /** The documents that have been completed since the last call, less whatever only streamed lists need. */
  documents(): Node[];
  /** The streamed document may end before the input does, and others may follow it whole. */
  hasSeveral?: boolean;
  /** Applies `look` to the unfinished document. Undefined if later input could change the answer. */
  peek?<T>(look: (root: Node) => T): { answer: T } | undefined;
  /** Notes the leftovers around the records that it has handed out, once they have all been used. */
  noteLeftovers?(notes: Notes): void;
}

/** The sheet of a workbook that an input's text was written from, as CSV. */
export interface Sheet {
  delimiter: string;
  /** The address of the row at a line of the text, or of its cell in a column counted from 0. */
  place(line: number, column?: number): string;
  /** The sheet of that name, or with none the first that is visible. Undefined if it is this one. */
  other(name: string | undefined): { sheet: Sheet; text: string } | undefined;
}

/** What a template reads of a workbook. The first sheet named is its input. */
export interface SheetRequest {
  names: (string | undefined)[];
  delimiter: string;
}

export interface Plan<Node> {
  /** Whether the records of `inner`, a field of `outer`, read only themselves, and nothing else reads them. */
  isSeparable?(outer: Each, inner: Each): boolean;
  /** The outer lists that do not stream. All the others do. */
  obstacles: Map<Each, Obstacle>;
  /** What else to know of a list that streams. */
  remarks?: ReadonlyMap<Each, string>;
  /** Its reader has `bytes`. */
  readsBytes?: boolean;
  /** Undefined if the template cannot read a workbook. */
  sheets?: SheetRequest;
  open(sheet?: Sheet): Reader<Node>;
}

/** A kind of input. Selectors compile once, and throw a JtxError if they are at fault. */
export interface Source<Node = unknown, Scope = unknown> {
  rootScope: Scope;
  /** A selector may ask for its record's place in the list. */
  countsPositions?: boolean;
  /** An object that a selector gives is made anew each time, and is no part of the input. */
  makesObjects?: boolean;
  value(selector: Selector, scope: Scope, use?: Use): ValueSelector<Node>;
  records(selector: Selector, scope: Scope): RecordSelector<Node, Scope>;
  /** A record's text, for `$from` to read as another source. */
  text(node: Node): string;
  /** The document in a text that `$from` took from another source. */
  parse(text: string): Node;
  /** The document that is this value, for `$then`. */
  holding?(value: Value): Node;
  locate(node: Node): Location;
  spot?(node: Node): Spot;
  /** As for a selector, of a text that was somehow taken from a record. */
  isStored?(node: Node, text: string): boolean | undefined;
  /** The line where a record starts, if `locate` is too slow to ask of every record. */
  line?(node: Node): number;
  /** Notes the leftovers up to the end of a document or a streamed record, once it has been used. */
  noteLeftovers?(node: Node, notes: Notes): void;
  plan(outline: Outline): Plan<Node>;
}

export interface Sources {
  named(name: SourceName): Source;
  /** What `$then` reads with. */
  results(): Source;
}

export function wholeInput(lists: OuterList[], reason: string): Map<Each, Obstacle> {
  return new Map(lists.map(({ each }) => [each, { selector: each.records, reason }]));
}
