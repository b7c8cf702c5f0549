// Compiled by typing.test.ts as a user's program, and never run.
import { type CompiledTemplate, type CompileOptions, compile, type Json, load } from 'jtx-cli';

type Same<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? false : true) : false;
declare function gives<Wanted>(): <Got>(
  template: { run(input: string): Got },
  ...wrong: Same<Got, Wanted> extends true ? [] : [never]
) => void;
type Numeric = number | bigint;
type Nested<Leaf> = Leaf | Nested<Leaf>[];

gives<{ id: Numeric; who: string | null; lines: { paid: boolean | null }[] }[]>()(
  compile(['//order', { id: '@id => int => required', who: 'a/b[@c = "d"]', lines: ['line', { paid: '. => bool?' }] }]),
);
gives<string[]>()(compile(['//a/@b'], { strict: true, from: 'html' }));
gives<(Numeric | null)[]>()(compile("/r/@a => split(',') => int => default([])"));
gives<string | Numeric | boolean | null>()(compile('count(//a)'));
gives<{ $a: string; b: number; c: [string, null] }>()(compile({ $$a: ':x', b: 1, c: [null, '$name', null] }));
gives<{ [key: string]: string[] }>()(compile({ $each: '//a', $key: '@k', $duplicates: 'list' }));
gives<{ a: string; b: boolean }>()(compile({ $merge: [{ a: 1, b: true }, { a: { $first: ['/a', ':b'] } }] }));
gives<{ name: string; n: Numeric }[]>()(compile(['^{name} {n:int}$']));
gives<{ n: Numeric }[]>()(compile({ $exact: true, $template: ['^{name} {n:int}$', { n: '@n' }] }));
gives<{ n: Numeric | null }[]>()(compile([{ $csv: {} }, { n: '@n => number' }]));
gives<{ a: Json; n: Nested<Numeric | null> }[]>()(compile(['$.rows[*]', { a: 'a', n: 'n => int' }]));
gives<{ a: Json }>()(compile({ a: 'a' }, { from: 'json' }));

declare const text: string;
declare const options: CompileOptions;
declare const maybeXml: { from?: 'xml' };
gives<{ a: Json; b: Json }>()(compile({ a: text, b: 'b' }));
gives<{ a: Json }>()(compile({ a: `a${text}` }));
gives<Json>()(compile('$.a', maybeXml));
gives<Json>()(compile({ a: 'a' }, options));
gives<Json>()(compile({ a: 'a' }, JSON.parse(text)));
gives<Json>()(compile({ a: 'a' }, { literalChar: '#' }));
gives<Json>()(compile('Value', { syntax: 'textfsm' }));
gives<Json>()(compile(JSON.parse(text)));
gives<Json>()(compile(text as unknown));
gives<Json>()(compile(text as Json));
gives<Json>()(compile({} as object));
gives<Json>()(compile({} as Record<string, string>));
gives<Json>()(compile({} as { a: 'a'; $as?: 'exists' }));
gives<Json>()(load('df'));

interface Order {
  id: number;
}
gives<Order[]>()(compile<Order[]>(['//a', { id: '@id => int' }], { literalChar: '#' }));
gives<Order[]>()(load<Order[]>('orders'));
for await (const order of load<Order[]>('orders').stream([])) order satisfies Order;

// What compiled when every result was Json.
const orders = compile(['//a', { id: '@id => int' }]);
export const plain: CompiledTemplate[] = [orders, compile({ a: /b/ }), compile('a'), compile([null, 1])];
export const values: Json[] = [orders.run(''), compile({ $merge: [{ a: 1 }, { b: 'b' }] }).run('')];
export const casts = [orders.run('') as Order[], orders.run('') as Json[], orders.run('') as Record<string, Json>[]];
export const kept: ReturnType<typeof compile> = orders;
gives<Json>()(kept);
export const passed = (...args: Parameters<typeof compile>): Json => compile(...args).run('');
export const generic = <Template,>(template: Template): Json => compile(template).run('');
export const compiled: CompiledTemplate[] = [text].map((each) => compile(each));
export const withOptions = <Options extends CompileOptions>(own: Options): Json => compile('a', own).run('');
compile('a', { onWarning: (message) => message.trim(), var: { a: 'b' } });
compile('a', undefined);
orders.run('').push({ id: 1 });
for (const order of orders.run('')) order.id = 2;
// @ts-expect-error A misspelt option.
compile('a', { strict: true, exakt: true });
// @ts-expect-error The type that is wanted does not name the result.
export const wished: CompiledTemplate<Order[]> = compile(text);

interface Tree {
  name: '@name';
  parts: ['part', Tree];
  next: { $in: 'next'; $value: Tree };
}
export const tree: Json = compile({} as Tree).run('');
