// Helpers for string literal types. Each loop gives up after a fixed number of turns, long before the compiler would.
export type Has<Text, Part extends string> = Text extends `${string}${Part}${string}` ? true : false;

export type Turns = readonly 0[];
export type IsSpent<Taken extends Turns> = Taken['length'] extends 100 ? true : false;

/** False for `string`, and for a pattern such as `@${string}`. */
export type IsLiteral<Text extends string> = Record<never, never> extends Record<Text, 0> ? false : true;

type Blank = ' ' | '\t' | '\n';

export type Trim<Text, Taken extends Turns = []> =
  IsSpent<Taken> extends true
    ? Text
    : Text extends `${Blank}${infer Rest}`
      ? Trim<Rest, [...Taken, 0]>
      : Text extends `${infer Rest} `
        ? Trim<Rest, [...Taken, 0]>
        : Text;

export type CharsOf<Text, Found = never> = Text extends `${infer First}${infer Rest}`
  ? CharsOf<Rest, Found | First>
  : Found;

type Letter = CharsOf<'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_'>;
type Digit = CharsOf<'0123456789'>;

export type ConsistsOf<Text, Allowed, Taken extends Turns = []> = Text extends `${infer First}${infer Rest}`
  ? [First, IsSpent<Taken>] extends [Allowed, false]
    ? ConsistsOf<Rest, Allowed, [...Taken, 0]>
    : false
  : true;

export type IsName<Text, Marks = '-'> = Text extends `${infer First}${infer Rest}`
  ? First extends Letter
    ? ConsistsOf<Rest, Letter | Digit | Marks>
    : false
  : false;

type IsLeftOpen<Text, Open extends string, Close extends string, Taken extends Turns = []> =
  IsSpent<Taken> extends true
    ? true
    : Text extends `${string}${Open}${infer Inner}${Close}${infer Rest}`
      ? IsLeftOpen<`${Inner}${Rest}`, Open, Close, [...Taken, 0]>
      : Has<Text, Open>;

type Pair = ["'", "'"] | ['"', '"'] | ['(', ')'] | ['[', ']'] | ['{', '}'];

type Spans<Before, After, Marks> = Marks extends [infer Open extends string, infer Close extends string]
  ? Has<After, Close> extends true
    ? IsLeftOpen<Before, Open, Close>
    : false
  : never;

/** Whether the `=>` between two texts is escaped, or may stand in quotes or brackets. */
export type IsFalseArrow<Before, After> = Before extends `${string}\\`
  ? true
  : true extends Spans<Before, After, Pair>
    ? true
    : false;
