import { JtxError, type Warn } from '../../base/errors.js';
import { Habit, mapGuarded } from '../../base/regex-guard.js';
import { objectFrom, type Value } from '../../base/value.js';
import type { Chunk } from '../../input/bytes.js';
import { type Context, count, type Origin, rootContext, type Tally, UNNAMED, withFields } from '../compile/context.js';
import { type Gathering, startGathering } from '../compile/each.js';
import type { Layout, Program, StreamedList } from '../compile/program.js';
import type { ByteReader, Reader } from '../source.js';
import { Audit, type Notes, tentative } from './audit.js';
import { checkCoverage } from './coverage.js';
import type { Backlog, Sink } from './sink.js';

export interface RunOptions {
  strict?: boolean;
  /** The input's name, if it is a file. */
  file?: string;
  warn: Warn;
  /** Takes the leftovers and guesses, which then cause no warning or error. */
  notes?: Notes;
}

/** A streamed list during one run. */
interface Flow {
  gathering: Gathering;
  /** Everything before it has been written, so its items go straight out. */
  live: boolean;
  /** Items have gone straight out, so more can be printed behind them. */
  hasWritten?: boolean;
  backlog?: Backlog;
  /** What later formulas read of its items. */
  kept: Value[];
}

/** Work that yields whenever it needs more input. */
type Waiting<T> = Generator<void, T, void>;

/** Applies a program to one input, and gives the sink each part of the result as soon as it is certain. */
export class Run implements Tally {
  /** How often each selector has matched, by id. */
  readonly matches: Float64Array;
  readonly notes: Notes;
  readonly origin: Origin;
  private readonly audit: Audit;
  private readonly reader: Reader<unknown>;
  private readonly flows: Map<StreamedList, Flow>;
  private readonly writing: Waiting<Value>;
  /** Looks that were answered early, and whose leftovers only the whole document can show. */
  private readonly secondLooks: (() => void)[] = [];
  private readonly habit = new Habit();
  private hasContent = false;
  private hasInputEnded = false;
  /** The document that streams is complete. */
  private ended = false;
  private root: unknown;

  constructor(
    private readonly program: Program,
    private readonly sink: Sink,
    private readonly options: RunOptions,
  ) {
    this.matches = new Float64Array(program.counters);
    this.audit = new Audit(program.exactness, options.warn);
    this.notes = options.notes ?? this.audit;
    this.origin = { file: options.file ?? null };
    this.reader = program.plan.open();
    this.flows = new Map(
      program.streamed.map((list) => [list, { gathering: startGathering(), live: false, kept: [] }]),
    );
    this.writing = this.writeLayout(program.layout);
  }

  get bytes(): ByteReader | undefined {
    const { bytes } = this.reader;
    return bytes && { write: (piece) => this.write(piece), reached: bytes.reached };
  }

  write(piece: Chunk): void {
    const isText = typeof piece === 'string';
    // An empty JSON list is no sign that the template does not fit.
    this.hasContent ||= !isText || (this.program.from === 'json' ? /[^\s[\]]/ : /\S/).test(piece);
    try {
      if (isText) this.reader.write(piece);
      else this.reader.bytes?.write(piece);
    } finally {
      // Even if the input is malformed further on, the records before that point are good.
      this.drain();
      this.audit.flush();
    }
  }

  end(): void {
    this.reader.end();
    this.hasInputEnded = true;
    if (this.isStreaming) {
      this.takeRecords();
      this.endStreaming(this.reader.documents()[0]);
    } else {
      const results = this.reader.documents().map((node) => runOnNode(this.program, node, this));
      this.check();
      this.send(results);
    }
  }

  private get isStreaming(): boolean {
    return this.flows.size > 0 && !this.ended;
  }

  private endStreaming(root: unknown): void {
    this.root = root;
    this.ended = true;
    for (const look of this.secondLooks) look();
    this.writing.next();
  }

  private check(): void {
    const { program, audit } = this;
    audit.end();
    // Only in text do leftovers cover all of the input, so that their absence shows it to be of the right kind.
    const isAccountedFor = program.from === 'text' && program.exactness !== 'ignore' && !audit.hasLeftovers;
    checkCoverage(program, this.matches, this.hasContent && !isAccountedFor, this.options);
  }

  private drain(): void {
    if (this.isStreaming) {
      this.takeRecords();
      if (!this.reader.hasSeveral) return;
    }
    const documents = this.reader.documents();
    if (this.isStreaming && documents.length > 0) this.endStreaming(documents.shift());
    const results: Value[] = [];
    try {
      mapGuarded(documents, (node) => runOnNode(this.program, node, this), this.habit, results);
    } finally {
      this.send(results);
    }
  }

  private takeRecords(): void {
    const outer = rootContext(undefined, this);
    for (const [list, flow] of this.flows) {
      const { program } = list;
      const nodes = this.reader.records(program.each, this.notes);
      if (nodes.length === 0) continue;
      const printed = flow.hasWritten && !list.keep && program.canPrint ? this.sink.moreItems?.() : undefined;
      try {
        program.add(flow.gathering, nodes, outer, this.program.exactness === 'fail', printed);
      } finally {
        if (program.isItemwise) this.deliver(program.finish(flow.gathering, outer) as Value[], flow, list);
      }
    }
    this.reader.noteLeftovers?.(this.notes);
  }

  private send(values: Value[]): void {
    if (this.sink.items) this.sink.items(values);
    else for (const value of values) this.sink.value(value);
  }

  private deliver(items: Value[], flow: Flow, { depth, keep }: StreamedList): void {
    if (items.length === 0) return;
    if (keep) for (const item of items) flow.kept.push(keep(item));
    if (!flow.live) this.writing.next();
    flow.hasWritten = flow.live;
    if (flow.live) this.send(items);
    else {
      flow.backlog ??= this.sink.backlog(depth);
      for (const item of items) flow.backlog.add(item);
    }
  }

  /** The answer of `look`, once no further input can change it. Its matches are counted only then. */
  private *whenCertain<T>(node: unknown, look: (context: Context) => T): Waiting<T> {
    // Each look may read all that has been kept, so they get rarer as the input goes on.
    for (let turn = 1; !this.ended; turn++) {
      if (Number.isInteger(Math.log2(turn))) {
        const trial = { matches: new Float64Array(this.matches.length), notes: tentative(), origin: this.origin };
        const early = this.reader.peek?.((root) => attempt(() => look(rootContext(node ?? root, trial))))?.answer;
        if (early) {
          for (const [id, times] of trial.matches.entries()) count(this, id, times);
          if (this.program.exactness === 'ignore') trial.notes.commit(this.notes);
          else this.secondLooks.push(() => look(rootContext(node ?? this.root, { ...trial, notes: this.notes })));
          return early.value;
        }
      }
      yield;
    }
    return look(rootContext(node ?? this.root, this));
  }

  private *untilEnd(): Waiting<void> {
    while (!this.ended) yield;
  }

  /**
   * Gives what formulas need of the part that it wrote. `node` is the match of the nearest `$in`, if there is one, and
   * `fields` the nearest object so far. `isRoot` marks the part whose end ends the result.
   */
  private *writeLayout(layout: Layout, node?: unknown, fields: Value = null, isRoot = true): Waiting<Value> {
    const { sink } = this;
    if (layout.kind === 'value') {
      const value = (yield* this.whenCertain(node, (context) => layout.evaluate(withFields(context, fields)))) ?? null;
      sink.value(value);
      return value;
    }
    let value: Value = null;
    let isOpen = true;
    if (layout.kind === 'in') {
      const match = yield* this.whenCertain(node, (context) => layout.records.first(context));
      if (match !== undefined) {
        count(this, layout.selector.id);
        return yield* this.writeLayout(layout.body, match, fields, isRoot);
      }
      isOpen = false;
    } else if (layout.kind === 'container') {
      const { keys } = layout;
      const values: Value[] = [];
      const soFar = (): Value =>
        keys ? objectFrom(values.map((each, index) => [keys[index] as string, each])) : values;
      sink.open(keys ? 'object' : 'list');
      for (const [index, part] of layout.parts.entries()) {
        if (keys) sink.key(keys[index] as string);
        values.push(yield* this.writeLayout(part, node, keys ? soFar() : fields, false));
      }
      value = soFar();
    } else if (layout.program.isItemwise) {
      const flow = this.flows.get(layout) as Flow;
      sink.open('list');
      flow.backlog?.release();
      flow.live = true;
      value = flow.kept;
    } else {
      yield* this.untilEnd();
      value = layout.program.finish((this.flows.get(layout) as Flow).gathering, rootContext(node, this));
      isOpen = false;
    }
    yield* this.untilEnd();
    if (isRoot && this.hasInputEnded) this.check();
    if (isOpen) sink.close();
    else sink.value(value);
    return value;
  }
}

/** A fault met in an unfinished document may not be one. If it is, it is met again at the end. */
function attempt<T>(look: () => T): { value: T } | undefined {
  try {
    return { value: look() };
  } catch (error) {
    if (error instanceof JtxError && error.code !== 'LIMIT_REGEX') return undefined;
    throw error;
  }
}

/** The result for a document that has already been read. */
export function runOnNode(
  program: Program,
  node: unknown,
  tally: Tally = {
    matches: new Float64Array(program.counters),
    notes: new Audit(program.exactness, () => {}),
    origin: UNNAMED,
  },
): Value {
  return program.evaluate(rootContext(node, tally)) ?? null;
}
