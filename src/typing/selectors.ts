// The type of a selector's value, before its filters.
import type { Json } from '../base/json.js';
import type { Filtered, Numeric, RegexValue, Scalar } from './filters.js';
import type { Has, IsFalseArrow, IsLiteral, IsName, IsSpent, Trim, Turns } from './strings.js';

/** `xml` includes HTML. `any` is JSON, or a source that cannot be told. */
export type SourceKind = 'xml' | 'text' | 'any';

type IsStep<Step, Marks> = Step extends '.' | '..' | '*' | '@*' | 'text()'
  ? true
  : IsName<Step extends `@${infer Name}` ? Name : Step, Marks>;

/** Whether an XPath is steps and nothing else. `Marks` may stand in a name. */
export type IsPath<Path, Marks, Taken extends Turns = []> = true extends IsSpent<Taken> | Has<Path, '///'>
  ? false
  : Path extends `${infer Step}/${infer Rest}`
    ? (Step extends '' ? true : IsStep<Step, Marks>) extends true
      ? IsPath<Rest, Marks, [...Taken, 0]>
      : false
    : IsStep<Path, Marks>;

type WithoutPredicates<Path, Taken extends Turns = []> = Path extends `${infer Before}[${string}]${infer After}`
  ? [After, IsSpent<Taken>] extends ['' | `/${string}` | `[${string}`, false]
    ? WithoutPredicates<`${Before}${After}`, [...Taken, 0]>
    : Path
  : Path;

/** In a row of an HTML table, `@*` is an object. */
type XPathValue<Path> = Path extends `${string}@*`
  ? Json
  : IsPath<WithoutPredicates<Path>, '-' | '.' | ':'> extends true
    ? string | null
    : Scalar;

type HoleValue<Type> = Type extends 'int' | 'number' | 'hex' ? Numeric : string;

/** The named holes of a pattern, as a union of `[name, value]`. Undefined is among them if they are in doubt. */
type Holes<Pattern, Found = never, Taken extends Turns = []> =
  IsSpent<Taken> extends true
    ? undefined
    : Pattern extends `${string}{${infer Rest}`
      ? Holes<Rest, Found | HoleAt<Rest>, [...Taken, 0]>
      : Found;

type HoleAt<Text> = Text extends `{${string}`
  ? undefined
  : Text extends `${infer Hole}}${string}`
    ? Hole extends `${infer Name}:${infer Type}`
      ? Named<Name, HoleValue<Type>>
      : Named<Hole, string>
    : never;

type Named<Name, Value> = Name extends '' | '*' | `?${string}`
  ? never
  : IsName<Name> extends true
    ? [Name, Value]
    : undefined;

type Cell = string | Numeric | null;
type IfAbsent<Pattern> = Has<Pattern, '{?'> extends true ? null : never;

type PatternValue<Pattern, Found = Holes<Pattern>> = [Found] extends [never]
  ? Cell
  : [Found] extends [[string, unknown]]
    ? { [Hole in Found as Hole[0]]: Hole[1] | IfAbsent<Pattern> }
    : Json;

/** A text that starts with a slash may be a regex or a pattern, and one that starts with `@` an attribute or a pattern. */
type MatchValue<Text> = Text extends `/${string}`
  ? Has<Text, '{'> extends true
    ? Json
    : RegexValue<Text>
  : Text extends `@${string}` | `../${string}`
    ? Json
    : PatternValue<Text>;

/** A record is one match, whatever the flags. */
type RecordValue<Text> = Text extends `/${string}`
  ? Has<Text, '{' | '(?<'> extends true
    ? Json
    : string | null
  : MatchValue<Text>;

/** `Records` is the selector of the enclosing record. */
type AttributeValue<Name, Records> = Records extends RegExp | { $csv: unknown }
  ? string | null
  : Records extends `${'/' | '@' | '../'}${string}`
    ? Cell
    : [Holes<Records>] extends [[string, unknown]]
      ? [Extract<Holes<Records>, [Name, unknown]>] extends [never]
        ? Cell
        : Extract<Holes<Records>, [Name, unknown]>[1] | IfAbsent<Records>
      : Cell;

type TextValue<Text, Records> = Text extends '.'
  ? string
  : Text extends `${'' | '../' | '../../'}@${string}`
    ? Has<Text, '{' | '*'> extends true
      ? Json
      : Text extends `@${infer Name}`
        ? AttributeValue<Name, Records>
        : Cell
    : MatchValue<Text> | null;

type IsVariable<Text> = Text extends `$${infer Name}` ? IsName<Name> : false;

type ValueOf<Text, Source extends SourceKind, Records> =
  IsVariable<Text> extends true ? string : { xml: XPathValue<Text>; text: TextValue<Text, Records>; any: Json }[Source];

/** The selector and its filters. Undefined if it is not certain where they part. */
export type Parted<Text extends string> =
  IsLiteral<Text> extends false
    ? undefined
    : Text extends `${infer Selector}=>${infer Chain}`
      ? true extends IsFalseArrow<Selector, Chain> | IsInRegex<Selector, Chain>
        ? undefined
        : [WithoutEndBlanks<Selector>, Chain]
      : [Text];

type IsInRegex<Before, After> = Before extends `/${infer Rest}`
  ? [Has<Rest, '/'>, Has<After, '/'>] extends [false, true]
    ? true
    : false
  : false;

/** Blanks at the start belong to a pattern. */
type WithoutEndBlanks<Text> = Text extends `${' ' | '\t' | '\n'}${string}` ? Text : Trim<Text>;

type Through<Value, Parts> = Parts extends [unknown, infer Chain] ? Filtered<Value, Chain> : Value;

/** The type of `"selector => filters"`. */
export type Selected<Text extends string, Source extends SourceKind, Records> =
  Parted<Text> extends [infer Selector, ...unknown[]]
    ? Through<ValueOf<Selector, Source, Records>, Parted<Text>>
    : Json;

/** The type of each item of `[selector]`. */
export type Matched<Records, Source extends SourceKind> = Records extends string
  ? Parted<Records> extends [infer Selector, ...unknown[]]
    ? Through<
        { xml: Selector extends `${string}@*` ? Json : string; text: RecordValue<Selector>; any: Json }[Source],
        Parted<Records>
      >
    : Json
  : Json;
