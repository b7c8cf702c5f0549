// The type of a template's result. It never claims more than the engine gives: any part in doubt is Json.
import type { Json } from '../base/json.js';
import type { Filtered, Numeric } from './filters.js';
import type { Matched, Selected, SourceKind } from './selectors.js';
import type { DirectiveKey, IsTooDeep, IsVague, SourceNamed, SourceOf } from './source.js';
import type { IsLiteral, Turns } from './strings.js';

/** Where a part of a template stands. */
interface Setting {
  source: SourceKind;
  /** The selector of the enclosing record. */
  records: unknown;
  depth: Turns;
}

type Below<At extends Setting, Records = At['records'], Source extends SourceKind = At['source']> = {
  source: Source;
  records: Records;
  depth: [...At['depth'], 0];
};

type Part<Template, At extends Setting> = true extends IsVague<Template> | IsTooDeep<At['depth']>
  ? Json
  : Template extends `:${string}`
    ? string
    : Template extends string
      ? Selected<Template, At['source'], At['records']>
      : Template extends RegExp
        ? Json
        : Template extends readonly unknown[]
          ? List<Template, At>
          : Template extends object
            ? [DirectiveKey<Template>] extends [never]
              ? Fields<Template, At>
              : Directive<Template, At>
            : Constant<Template>;

type Constant<Value> = Value extends number
  ? number
  : Value extends bigint
    ? Numeric
    : Value extends boolean
      ? boolean
      : Value extends null
        ? null
        : Json;

type Parts<Templates, At extends Setting> = { -readonly [Index in keyof Templates]: Part<Templates[Index], Below<At>> };

type List<Template, At extends Setting> = Template extends readonly [infer Records, ...infer Rest]
  ? [Records, IsVague<Records>] extends [null, false]
    ? Parts<Rest, At>
    : null extends Records
      ? Json[]
      : Rest extends []
        ? Matched<Records, At['source']>[]
        : Rest extends [infer Item]
          ? Part<Item, Below<At, Records>>[]
          : Json[]
  : Json[];

/** The `& {}` makes an editor show the fields, and not this name. */
type Fields<Template, At extends Setting> = {
  -readonly [Key in keyof Template as Key extends `$$${infer Name}` ? `$${Name}` : Exclude<Key, symbol>]: Part<
    Template[Key],
    Below<At>
  >;
} & {};

type Directive<Template, At extends Setting> = Template extends { $then: infer Next }
  ? Part<Next, Below<At, unknown, 'any'>>
  : Template extends { $as: infer Chain extends string }
    ? IsLiteral<Chain> extends true
      ? Filtered<Unfiltered<Template, At>, Chain>
      : Json
    : Template extends { $as: unknown }
      ? Json
      : Unfiltered<Template, At>;

type Unfiltered<Template, At extends Setting> = Template extends { $each: infer Records }
  ? Gathered<
      Template,
      Template extends { $value: infer Item } ? Part<Item, Below<At, Records>> : Matched<Records, At['source']>
    >
  : Template extends { $in: infer Records; $value: infer Body }
    ? Part<
        Body,
        Template extends { $from: infer Name } ? Below<At, unknown, SourceNamed<Name>> : Below<At, Records>
      > | null
    : Template extends { $first: infer Choices }
      ? First<Parts<Choices, At>>
      : Template extends { $merge: infer Objects }
        ? Merged<Parts<Objects, At>>
        : Template extends { $value: infer Body }
          ? Part<Body, Below<At>>
          : Template extends { $input: 'line' }
            ? number | null
            : Template extends { $input: 'file' }
              ? string | null
              : Json;

type Gathered<Each, Item> = Each extends { $group: unknown }
  ? Json[]
  : Each extends { $totals: unknown }
    ? Json
    : Each extends { $key: unknown }
      ? Each extends { $duplicates: infer Rule }
        ? { [key: string]: Rule extends 'first' | 'last' ? Item : Rule extends 'list' ? Item[] : Json }
        : { [key: string]: Item }
      : Item[];

type First<Results> = Results extends [...unknown[], infer Last]
  ? Exclude<Results[number], null> | Extract<Last, null>
  : Json;

type IsOneObject<Value, Whole = Value> = Value extends { [key: string]: unknown }
  ? [Whole, string extends keyof Value ? true : false] extends [Value, false]
    ? [keyof Value] extends [keyof Whole]
      ? true
      : false
    : false
  : false;

/** Later keys win, so one part whose keys are not certain leaves them all in doubt. */
type Merged<Results, Sum = unknown, Taken extends Turns = []> = Results extends []
  ? unknown extends Sum
    ? Json
    : { [Key in keyof Sum]: Sum[Key] }
  : [Results, IsTooDeep<Taken>] extends [[infer Next, ...infer Rest], false]
    ? IsOneObject<Next> extends true
      ? Merged<Rest, Omit<Sum, keyof Next> & Next, [...Taken, 0]>
      : Json
    : Json;

/** The options may be absent when the program runs, so `from` is trusted only where the template agrees. */
type SourceWith<Own extends SourceKind, From> = [From] extends [never]
  ? Own
  : [Own] extends [SourceNamed<From>]
    ? Own
    : 'any';

/** `$types` may give a built-in hole type another meaning. */
type OwnSource<File> = File extends { $types: infer Types }
  ? [Extract<'int' | 'number' | 'hex', keyof Types>] extends [never]
    ? SourceOf<File>
    : 'any'
  : SourceOf<File>;

type Inferred<File, From> =
  true extends IsVague<File>
    ? Json
    : File extends unknown
      ? Part<
          File extends { $template: infer Template } ? Template : File,
          { source: SourceWith<OwnSource<File>, From>; records: unknown; depth: [] }
        >
      : never;

type Given<Options, Name> = Options extends unknown ? Exclude<Options[Name & keyof Options], undefined> : never;

/** `Named` if the caller gave it. Under `literalChar` or `syntax`, a template is read in another way. */
export type ResultOf<Named, Template, Options> = 0 extends 1 & Named
  ? Named
  : unknown extends Named
    ? [Given<Options, 'literalChar' | 'syntax'>] extends [never]
      ? Inferred<Template, Given<Options, 'from'>>
      : Json
    : Named;
