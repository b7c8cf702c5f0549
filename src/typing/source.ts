// Tells the source from a template's type as sources/detect.ts does from its value, or else gives up.
import type { Json } from '../base/json.js';
import type { IsPath, Parted, SourceKind } from './selectors.js';
import type { CharsOf, ConsistsOf, Has, IsLiteral, IsSpent, Turns } from './strings.js';

/** Deeper parts are Json. This also ends a template that holds itself. */
export type IsTooDeep<Depth extends Turns> = Depth['length'] extends 12 ? true : false;

/** True for `any`, `unknown`, `Json` and `object`, and for an object whose keys are not all certain. */
export type IsVague<Template> = 0 extends 1 & Template
  ? true
  : Json extends Template
    ? true
    : Template extends string | number | bigint | boolean | null | RegExp | readonly unknown[]
      ? false
      : [keyof Template] extends [never]
        ? true
        : IsVagueKey<Template, keyof Template>;

type IsVagueKey<Template, Key extends keyof Template> = Key extends `/${string}/${string}`
  ? true
  : Record<never, never> extends Pick<Template, Key>
    ? true
    : false;

/** `text or xml` is for a selector that only the XPath parser could place. */
type Sign = 'text' | 'html' | 'text or xml' | 'any';

type EndsInFlags<Text, Taken extends Turns = []> =
  IsSpent<Taken> extends true
    ? true
    : Text extends `${string}/${infer Rest}`
      ? EndsInFlags<Rest, [...Taken, 0]>
      : ConsistsOf<Text, CharsOf<'dgimsuvy'>>;

type LooksLikeRegex<Text> = Text extends `/${infer First}${infer Rest}`
  ? [First, Has<Rest, '/'>] extends [string, true]
    ? EndsInFlags<Rest>
    : false
  : false;

/** Outside quotes, XPath has no braces or backslashes. */
type SignOfSelector<Text> = Text extends '$' | `$${'.' | '[' | '~' | '^'}${string}`
  ? 'any'
  : Text extends '\n' | '\n\n'
    ? 'text'
    : Has<Text, '{' | '\\'> extends true
      ? Has<Text, '"' | "'"> extends true
        ? 'text or xml'
        : 'text'
      : Has<Text, '\n' | '\r'> extends true
        ? 'text or xml'
        : [LooksLikeRegex<Text>, IsPath<Text, '-' | '.'>] extends [true, false]
          ? 'text or xml'
          : never;

/** Where a text cannot be parted from its filters, its start still shows whether it is a JSONPath. */
type SignOfText<Text extends string> =
  Parted<Text> extends [infer Selector, ...infer Chain]
    ? SignOfSelector<Selector> | (Chain extends [string] ? SignOfChain<Chain[0]> : never)
    : [IsLiteral<Text>, Text extends `$${string}` ? true : false] extends [true, false]
      ? 'text or xml'
      : 'any';

/** An arrow that no name follows is part of the selector. */
type SignOfChain<Chain> = Chain extends `${'' | ' '}${CharsOf<'abcdefghijklmnopqrstuvwxyz'>}${string}`
  ? never
  : 'text or xml';

type SignOfRecords<Records> =
  true extends IsVague<Records>
    ? 'any'
    : Records extends string
      ? SignOfText<Records>
      : Records extends { $table: infer Table }
        ? 'at' extends keyof Table
          ? Table extends { at: unknown }
            ? 'html'
            : 'any'
          : unknown extends Table
            ? 'any'
            : 'text'
        : Records extends null
          ? never
          : 'text';

type Inner<Template, Keys, Depth extends Turns> = Signs<Template[Keys & keyof Template], [...Depth, 0]>;
type InEach<Parts, Depth extends Turns> = {
  [Key in keyof Parts]: Signs<Parts[Key], [...Depth, 0]>;
}[Parts extends readonly unknown[] ? number & keyof Parts : keyof Parts];

type Signs<Template, Depth extends Turns> = true extends IsVague<Template> | IsTooDeep<Depth>
  ? 'any'
  : Template extends `:${string}`
    ? never
    : Template extends string
      ? SignOfText<Template>
      : Template extends RegExp
        ? 'text'
        : Template extends readonly []
          ? never
          : Template extends readonly [infer Records, ...infer Rest]
            ? SignOfRecords<Records> | InEach<Rest, Depth>
            : Template extends readonly unknown[]
              ? 'any'
              : Template extends object
                ? SignsOfObject<Template, Depth>
                : never;

export type DirectiveKey<Template> = Exclude<Extract<keyof Template, `$${string}`>, `$$${string}`>;

type SignsOfObject<Template, Depth extends Turns> = [DirectiveKey<Template>] extends [never]
  ? InEach<Template, Depth>
  : Template extends { $in: infer Records; $from: unknown }
    ? SignOfRecords<Records>
    : Template extends { $first: infer Parts } | { $merge: infer Parts }
      ? InEach<Parts, Depth>
      : {
          [Key in keyof Template]: Key extends '$each' | '$in'
            ? SignOfRecords<Template[Key]>
            : Key extends '$value' | '$where' | '$key'
              ? Inner<Template, Key, Depth>
              : never;
        }[keyof Template];

type Decided<Seen> = 'any' extends Seen
  ? 'any'
  : 'html' extends Seen
    ? 'xml'
    : 'text' extends Seen
      ? 'text'
      : [Seen] extends [never]
        ? 'xml'
        : 'any';

export type SourceNamed<Name> = [Name] extends ['xml' | 'html'] ? 'xml' : [Name] extends ['text'] ? 'text' : 'any';

/** A definition that is never used counts for the engine as little as one that is absent, so it can only add doubt. */
type SignsOfDefinitions<File> = File extends { $defs: infer Definitions }
  ? InEach<Definitions, []> extends infer Seen
    ? Seen extends 'text'
      ? 'text or xml'
      : Seen extends 'text or xml'
        ? Seen
        : Seen extends Sign
          ? 'any'
          : never
    : never
  : never;

/** The source of a template, with or without a header. */
export type SourceOf<File> = (
  File extends { $template: infer Template }
    ? File extends { $from: infer Name }
      ? SourceNamed<Name>
      : Decided<Signs<Template, []> | SignsOfDefinitions<File>>
    : Decided<Signs<File, []>>
) extends infer Source extends SourceKind
  ? Source
  : 'any';
