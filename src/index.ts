import { readTemplate } from '#lookup';
import { type ErrorCode, JtxError, type Warn } from './base/errors.js';
import type { Json } from './base/json.js';
import { asLimit, withinLimits } from './base/limits.js';
import { checkChoice, INVALID_CHARS, type OptionKinds, readOptions, unknownOptions } from './base/options.js';
import { formatPosition } from './base/position.js';
import { printable } from './base/printable.js';
import { toJson, toValue } from './base/value.js';
import { isChunk } from './input/bytes.js';
import { documentsOf, documentsOfStream } from './input/documents.js';
import type { RenderOptions as Rendering } from './output/render/options.js';
import { renderer } from './output/render/render.js';
import { keyWriter } from './output/serialize/keys.js';
import { readRules } from './output/serialize/rules.js';
import { serializeValue, wantsKeys } from './output/serialize/serialize.js';
import type { TemplateOptions } from './sources/options.js';
import { prepare } from './sources/prepare.js';
import type { DomNode } from './sources/xml/dom/dom-node.js';
import { withoutCycles } from './template/read/cycles.js';
import { parseTemplate } from './template/read/parse.js';
import { syntaxOf } from './template/read/syntax.js';
import { Audit } from './template/run/audit.js';
import { type Job, jobOf, resultsOfAll } from './template/run/job.js';
import { runOnNode } from './template/run/run.js';
import { ValueSink } from './template/run/sink.js';
import { textFsmJob } from './textfsm/job.js';
import { parseFsm } from './textfsm/template.js';
import type { ItemOf } from './typing/filters.js';
import type { ResultOf } from './typing/result.js';
import { allForJob, forJob } from './workbook/documents.js';

export { type ErrorCode, JtxError } from './base/errors.js';
export type { Json };

interface Listener {
  /** Called with each warning, such as that nothing matched. By default warnings go to `console.warn`. */
  onWarning?: (message: string) => void;
}

export interface CompileOptions extends TemplateOptions, Listener {
  /** The template is the text of a TextFSM one. */
  syntax?: 'textfsm';
  /** A glob that chooses the files of a zip archive. */
  member?: string;
}

type NoOptions = Record<never, never>;

/** Lets `Options` be inferred, while the argument is checked as `CompileOptions`, so that a misspelt key is an error. */
type Seen<Options> = [Options] extends [never] ? Options : CompileOptions;

export interface CompiledTemplate<Result = Json, Item = ItemOf<Result>> {
  /** The result for one input. */
  run(input: string | Uint8Array): Result;
  /** The items of a top-level list, each as soon as it is complete. Any other result is one item. */
  stream(
    chunks: AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>,
  ): AsyncGenerator<Item, void, undefined>;
}

export interface RenderOptions extends Rendering, Listener {
  /** The text of each partial. */
  partials?: Record<string, string>;
}

export interface SerializeOptions extends Pick<Rendering, 'invalidChars'>, Listener {
  /** Names elements after keys, in place of `rules` and `namespaces`. */
  keys?: boolean;
  /** The element that wraps the output. Implies `keys`. */
  root?: string;
  /** By type, then by member or `__def__`. */
  rules?: Record<
    string,
    Record<string, { nodetype?: 'element' | 'attribute' | 'content'; nodename?: string; namespace?: string }>
  >;
  /** The prefix of each URI. */
  namespaces?: Record<string, string>;
  pretty?: boolean;
}

const COMPILE_OPTIONS: OptionKinds<CompileOptions> = {
  from: 'text',
  var: 'texts',
  ns: 'texts',
  strictNamespaces: 'flag',
  lenient: 'flag',
  literalChar: 'text',
  engine: 'text',
  slurp: 'flag',
  encoding: 'text',
  strict: 'flag',
  exact: 'flag',
  syntax: 'text',
  member: 'text',
  onWarning: 'function',
};

const RENDER_OPTIONS: OptionKinds<RenderOptions> = {
  flatten: 'flag',
  partials: 'texts',
  escape: 'text',
  invalidChars: 'text',
  strict: 'flag',
  var: 'texts',
  onWarning: 'function',
};

const SERIALIZE_OPTIONS: OptionKinds<SerializeOptions> = {
  keys: 'flag',
  root: 'text',
  rules: 'object',
  namespaces: 'object',
  pretty: 'flag',
  invalidChars: 'text',
  onWarning: 'function',
};

function warnerFor({ onWarning = (message) => console.warn(`jtx: ${printable(message)}`) }: Listener): Warn {
  return (message, location = {}) =>
    onWarning([formatPosition(location), location.path, message].filter(Boolean).join(': '));
}

function checked<Options extends Listener>(given: Options | undefined, kinds: OptionKinds<Options>): Options {
  const options = readOptions(given, kinds);
  for (const message of unknownOptions(given, kinds)) warnerFor(options)(message);
  return options;
}

function demand(holds: boolean, message: string): void {
  if (!holds) throw new JtxError('USAGE', message);
}

function causedBy(cause: unknown, code: ErrorCode, what: string): JtxError {
  return new JtxError(code, `${what}: ${(cause as Error | undefined)?.message ?? String(cause)}`, { cause });
}

async function* readFrom<T>(chunks: AsyncIterable<T> | Iterable<T>): AsyncGenerator<T> {
  try {
    yield* chunks;
  } catch (error) {
    throw causedBy(error, 'FILE_READ', 'the input could not be read');
  }
}

function jobFor(template: unknown, options: CompileOptions): Job {
  checkChoice('syntax', options.syntax, ['textfsm']);
  if (options.syntax === undefined) return jobOf(prepare(syntaxOf(withoutCycles(template)), options));
  demand(typeof template === 'string', 'a TextFSM template is given as its text');
  return textFsmJob([parseFsm((template as string).replace(/^\ufeff/, ''))], options);
}

function runnerOf(job: Job, options: CompileOptions): CompiledTemplate {
  const member = options.member === undefined ? undefined : [options.member];
  const settings = { member, encoding: options.encoding, strict: options.strict, warn: warnerFor(options) };
  return {
    run: (input) =>
      withinLimits(() => {
        demand(isChunk(input), 'run takes a string or a Uint8Array');
        const [results = [], ...others] = resultsOfAll(
          job,
          allForJob(documentsOf(input, job.content, settings), job),
          settings,
        );
        if (others.length > 0) {
          throw new JtxError('INPUT_SHAPE', `the archive holds ${others.length + 1} files, and run gives one result`, {
            hint: 'Use stream to read them all, or the member option to choose one.',
          });
        }
        if (results.length === 1) return toJson(results[0] ?? null);
        throw new JtxError('INPUT_SHAPE', `the input holds ${results.length} JSON values, and run gives one result`, {
          hint: 'Use stream for a result each, or the slurp option to gather them into one list.',
        });
      }),
    async *stream(chunks) {
      demand(
        Symbol.asyncIterator in Object(chunks) || Symbol.iterator in Object(chunks),
        'stream takes an iterable of chunks',
      );
      const sink = new ValueSink(true);
      const source = readFrom(isChunk(chunks) ? [chunks] : chunks);
      try {
        for await (const document of documentsOfStream(source, job.content, settings)) {
          const { pieces, file, sheet, warn, blame } = forJob(document, job);
          try {
            const run = job.start(sink, { ...settings, file, sheet, warn });
            for await (const text of pieces) {
              run.write(text);
              yield* sink.take().map(toJson);
            }
            run.end();
          } catch (error) {
            throw blame(error);
          }
        }
      } catch (error) {
        yield* sink.take().map(toJson);
        const failure = asLimit(error);
        throw failure instanceof JtxError ? failure : causedBy(error, 'USAGE', 'the stream was stopped');
      }
      yield* sink.take().map(toJson);
    },
  };
}

/**
 * Checks a template, given as a value, and makes it ready for any number of inputs. The result's type is inferred from a
 * template that is written in place. `compile<T>` names it instead, unchecked.
 */
export function compile<Result = unknown, const Template = unknown, const Options extends CompileOptions = NoOptions>(
  template: Template,
  options?: Seen<Options>,
): CompiledTemplate<ResultOf<Result, Template, Options>>;
export function compile(template: unknown, given?: CompileOptions): CompiledTemplate<unknown> {
  const options = checked(given, COMPILE_OPTIONS);
  return runnerOf(jobFor(template, options), options);
}

/** Compiles the template that `jtx -t` would find, by its name or path. For Node only. */
export function load<Result = Json>(nameOrPath: string, options?: CompileOptions): CompiledTemplate<Result>;
export function load(nameOrPath: string, given?: CompileOptions): CompiledTemplate<unknown> {
  const options = checked(given, COMPILE_OPTIONS);
  demand(typeof nameOrPath === 'string' && nameOrPath !== '', "load takes a template's name or path, as a string");
  checkChoice('syntax', options.syntax, ['textfsm']);
  const { text, file } = readTemplate(nameOrPath, warnerFor(options));
  const isTextFsm = options.syntax !== undefined || /\.textfsm$/i.test(file);
  return runnerOf(
    isTextFsm ? textFsmJob([parseFsm(text, file)], options) : jobOf(prepare(parseTemplate(text, file), options)),
    options,
  );
}

/** Jath's call: applies an XPath template to a W3C DOM, from `node` or else from the document. */
export function parse(
  template: unknown,
  document: DomNode,
  node?: DomNode | null,
  given?: Pick<CompileOptions, 'var' | 'ns' | 'strictNamespaces' | 'literalChar' | 'onWarning'>,
): Json {
  const options = checked<CompileOptions>(given, COMPILE_OPTIONS);
  const start = node ?? document;
  demand(
    typeof start?.nodeType === 'number',
    'parse takes a DOM document; for XML text, use compile(template).run(text)',
  );
  const program = prepare(syntaxOf(withoutCycles(template)), { ...options, from: 'xml', engine: 'dom' });
  const notes = new Audit(program.exactness, warnerFor(options));
  return withinLimits(() => {
    const result = runOnNode(program, start, {
      matches: new Float64Array(program.counters),
      notes,
      origin: { file: null },
    });
    notes.end();
    return toJson(result);
  });
}

/** Renders a Mustache template. */
export function render(text: string, data: unknown, given?: RenderOptions): string {
  const { partials = {}, ...options } = checked(given, RENDER_OPTIONS);
  demand(typeof text === 'string', 'render takes the text of a Mustache template');
  const partial = (name: string): { text: string; file: string } | undefined =>
    Object.hasOwn(partials, name) ? { text: String(partials[name]), file: name } : undefined;
  return withinLimits(() => renderer({ text }, partial, options)(toValue(data)).join(''));
}

/** Writes data as XML, by key names or by rules. */
export function serialize(data: unknown, given?: SerializeOptions): string {
  const options = checked(given, SERIALIZE_OPTIONS);
  const { rules = {}, namespaces = {}, root, keys = root !== undefined, ...settings } = options;
  checkChoice('invalidChars', settings.invalidChars, INVALID_CHARS);
  demand(keys || root === undefined, 'root needs keys');
  if (keys) {
    demand(!options.rules && !options.namespaces, 'keys and root do not go with rules or namespaces');
    return withinLimits(() => keyWriter(root, settings)(toValue(data)));
  }
  return withinLimits(() => {
    const value = toValue(data);
    const xml = serializeValue(value, readRules(syntaxOf({ namespaces, rules })), settings);
    if (!options.rules && wantsKeys(value))
      warnerFor(options)('with no rules, keys are dropped. Pass keys: true to name elements after them.');
    return xml;
  });
}
