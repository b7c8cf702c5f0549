// What each filter makes of a value's type. A filter that is not listed here gives Json.
import type { Json } from '../base/json.js';
import type { Has, IsFalseArrow, IsSpent, Trim, Turns } from './strings.js';

export type Numeric = number | bigint;
export type Scalar = string | Numeric | boolean | null;

/** What a filter of text gives where the input decides whether the value is a list. */
export type Nested<Leaf> = Leaf | Nested<Leaf>[];

type IsFlat<Item> = [Extract<Item, unknown[]>] extends [never] ? true : false;

/** A filter of text lets null through, and applies to each item of a list. */
type Itemwise<Value, Out> = Value extends null
  ? null
  : Value extends (infer Item)[]
    ? IsFlat<Item> extends true
      ? (Out | Extract<Item, null>)[]
      : Nested<Out | null>[]
    : Out;

type Leaves<Value> = Value extends (infer Item)[]
  ? IsFlat<Item> extends true
    ? Extract<Item, Scalar>
    : Scalar
  : Extract<Value, Scalar>;

export type ItemOf<Value> = Value extends readonly (infer Item)[] ? Item : Value;

/** The value of a regex, given as text. Named groups give an object. */
export type RegexValue<Regex> =
  Has<Regex, '(?<'> extends true
    ? Json
    : Regex extends `/${string}/${'' | 'i' | 's' | 'u'}`
      ? string | null
      : Regex extends `/${string}/${'g' | 'gi' | 'gs' | 'gu'}`
        ? (string | null)[]
        : Json;

type Fallback<Argument, Value> = Argument extends `'${string}'` | `"${string}"`
  ? string
  : Argument extends `${number}`
    ? Numeric
    : Argument extends 'true' | 'false'
      ? boolean
      : Argument extends '[]'
        ? [] extends Value
          ? never
          : Json[]
        : Json;

type Mapped<Table> = Table extends `{${infer Members}` ? (Has<Members, '{' | '['> extends true ? Json : Scalar) : Json;

type GivesNumber = 'int' | 'number' | 'money' | 'bytes' | 'seconds' | 'epoch';
type GivesTextOrNull = 'date' | 'zone' | 'base64' | 'hours' | 'ipv4' | 'fixed' | 'format';
type GivesText =
  'string' | 'trim' | 'squeeze' | 'lower' | 'upper' | 'unquote' | 'snake' | 'camel' | 'title' | 'replace';

/** What each filter of text gives for one scalar. */
type OfText<Value, Argument> = Record<GivesNumber, Numeric | null> &
  Record<GivesTextOrNull, string | null> &
  Record<GivesText, string> & {
    bool: boolean | null;
    auto: Leaves<Value> | Numeric;
    missing: Leaves<Value> | null;
    split: Has<Argument, '('> extends true ? (string | null)[] : string[];
    match: RegexValue<Argument>;
    map: Mapped<Argument>;
  };

interface OfWhole<Value, Argument> {
  join: string | Extract<Value, null>;
  flatten: Value extends (infer Item)[] ? ItemOf<Item>[] : Extract<Value, null>;
  last: (Value extends (infer Item)[] ? Item : never) | null;
  default: Exclude<Value, null> | Fallback<Argument, Value>;
  required: Exclude<Value, null>;
  warn: Value;
  exists: boolean;
}

declare const NO_FILTER: unique symbol;
type IsLost<Value> = typeof NO_FILTER extends Value ? true : false;

type Applied<Value, Name, Argument = ''> = Name extends `${infer Bare}?`
  ? Applied<Value, Bare, Argument>
  : Name extends keyof OfText<Value, Argument>
    ? Itemwise<Value, OfText<Value, Argument>[Name]>
    : Name extends keyof OfWhole<Value, Argument>
      ? OfWhole<Value, Argument>[Name]
      : typeof NO_FILTER;

type Called<Value, Call> = Call extends `${infer Name}(${infer Argument})`
  ? Applied<Value, Name, Trim<Argument>>
  : Call extends `${infer Name}(${infer Argument})?`
    ? Applied<Value, Name, Trim<Argument>>
    : Applied<Value, Call>;

/** The type after `filter => filter(argument)…`. */
export type Filtered<Value, Chain, Taken extends Turns = []> = true extends IsSpent<Taken> | IsLost<Value>
  ? Json
  : Chain extends `${infer Call}=>${infer Rest}`
    ? IsFalseArrow<Call, Rest> extends true
      ? Json
      : Filtered<Called<Value, Trim<Call>>, Rest, [...Taken, 0]>
    : IsLost<Called<Value, Trim<Chain>>> extends true
      ? Json
      : Called<Value, Trim<Chain>>;
