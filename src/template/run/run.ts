import { JtxError } from '../../base/errors.js';
import { Habit, mapGuarded } from '../../base/regex/guard.js';
import { objectFrom, type Value } from '../../base/value.js';
import type { Chunk } from '../../input/bytes.js';
import { type Context, count, type Origin, rootContext, type Tally, withFields } from '../compile/context.js';
import { type Gathering, startGathering } from '../compile/each.js';
import type { Layout, Program, Stage, StreamedList } from '../compile/program.js';
import { type Host, inResult, tallyAfter } from '../compile/then.js';
import type { ByteReader, Reader, Sheet } from '../source.js';
import { type Notes, tentative } from './audit.js';
import { Feed } from './feed.js';
import { InputCheck, type RunOptions } from './input-check.js';
import { type Sink, send, ValueSink } from './sink.js';
import { WaitingItems } from './waiting-items.js';

/** A streamed list during one run. */
interface Flow {
  gathering: Gathering;
  sink: Sink;
  /** Everything before it has been written, so its items go straight out. */
  live: boolean;
  /** Items have gone straight out, so more can be printed behind them. */
  hasWritten?: boolean;
  waiting: WaitingItems;
  /** What later formulas read of its items. */
  kept: Value[];
}

/** Work that yields whenever it needs more input. */
type Waiting<T> = Generator<void, T, void>;

/** Applies a stage to its document, and gives the sink each part of the result as soon as it is certain. */
class StageRun implements Tally {
  /** How often each selector has matched, by id. */
  readonly matches: Float64Array;
  readonly notes: Notes;
  readonly origin: Origin;
  protected readonly reader: Reader<unknown>;
  private readonly flows = new Map<StreamedList, Flow>();
  private readonly nextStages = new Map<Layout, NextStage>();
  private readonly writing: Waiting<Value>;
  /** Looks that were answered early, and whose leftovers only the whole document can show. */
  private readonly secondLooks: (() => void)[] = [];
  private readonly habit = new Habit();
  private hasInputEnded = false;
  /** The document that streams is complete. */
  private ended = false;
  private root: unknown;

  constructor(
    private readonly program: Stage,
    private readonly sink: Sink,
    { matches, notes, origin }: Tally,
    sheet?: Sheet,
  ) {
    this.matches = matches;
    this.notes = notes;
    this.origin = origin;
    this.reader = program.plan.open(sheet);
    this.route(program.layout, sink);
    this.writing = this.writeLayout(program.layout, sink);
  }

  write(piece: Chunk): void {
    try {
      if (typeof piece === 'string') this.reader.write(piece);
      else this.reader.bytes?.write(piece);
    } finally {
      // Even if the input is malformed further on, the records before that point are good.
      this.drain();
    }
  }

  end(): void {
    this.reader.end();
    this.hasInputEnded = true;
    if (this.isStreaming) {
      this.takeRecords();
      this.endStreaming(this.reader.documents()[0]);
    } else {
      const results = this.reader.documents().map((node) => this.resultFor(node));
      this.check();
      send(this.sink, results);
    }
  }

  private resultFor(node: unknown): Value {
    return this.program.evaluate(rootContext(node, this)) ?? null;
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

  /** Called once the input has been read, and if possible before the result's end is written. */
  protected check(): void {}

  /** Settles where each streamed list's items go. */
  private route(layout: Layout, sink: Sink): void {
    if (layout.kind === 'streamed')
      this.flows.set(layout, {
        gathering: startGathering(),
        sink,
        live: false,
        waiting: new WaitingItems(sink, layout.depth),
        kept: [],
      });
    else if (layout.kind === 'container') for (const part of layout.parts) this.route(part, sink);
    else if (layout.kind === 'in') this.route(layout.body, sink);
    else if (layout.kind === 'then') {
      const next = new NextStage(layout.next);
      this.nextStages.set(layout, next);
      this.route(layout.body, next.feed);
    }
  }

  private drain(): void {
    if (this.isStreaming) {
      this.takeRecords();
      this.takeInnerRecords();
      if (!this.reader.hasSeveral) return;
    }
    const documents = this.reader.documents();
    if (this.isStreaming && documents.length > 0) this.endStreaming(documents.shift());
    const results: Value[] = [];
    try {
      mapGuarded(documents, (node) => this.resultFor(node), this.habit, results);
    } finally {
      send(this.sink, results);
    }
  }

  private takeRecords(): void {
    const outer = rootContext(undefined, this);
    for (const [list, flow] of this.flows) {
      const { program } = list;
      const nodes = this.reader.records(program.each, this.notes);
      if (nodes.length === 0) continue;
      const canPrint = flow.hasWritten && !list.keep && !flow.waiting.isNextBegun && program.canPrint;
      const printed = canPrint ? flow.sink.moreItems?.() : undefined;
      try {
        program.add(flow.gathering, nodes, outer, this.program.exactness === 'fail', printed);
      } finally {
        if (program.isItemwise) this.deliver(program.finish(flow.gathering, outer) as Value[], flow, list);
      }
    }
    this.reader.noteLeftovers?.(this.notes);
  }

  private takeInnerRecords(): void {
    for (const [{ program, inner }, { waiting }] of this.flows) {
      const open = inner.length > 0 ? this.reader.openRecord?.(program.each) : undefined;
      open?.drop(waiting.begin(open.node, inner, open.isOpen, rootContext(undefined, this)));
    }
  }

  private deliver(items: Value[], flow: Flow, { keep }: StreamedList): void {
    if (items.length === 0) return;
    if (keep) for (const item of items) flow.kept.push(keep(item));
    if (!flow.live) this.writing.next();
    flow.hasWritten = flow.live;
    if (flow.live) flow.waiting.write(items);
    else flow.waiting.add(items);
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
  private *writeLayout(
    layout: Layout,
    sink: Sink,
    node?: unknown,
    fields: Value = null,
    isRoot = true,
  ): Waiting<Value> {
    if (layout.kind === 'then') {
      const next = this.nextStages.get(layout) as NextStage;
      const held = layout.isRead ? new ValueSink() : undefined;
      const host = node === undefined ? undefined : { source: layout.source, context: rootContext(node, this) };
      next.start(held ?? sink, this, host);
      yield* this.writeLayout(layout.body, next.feed, node, fields, false);
      next.end();
      if (isRoot && this.hasInputEnded) this.check();
      const [value = null] = held?.take() ?? [];
      if (held) sink.value(value);
      return value;
    }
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
        return yield* this.writeLayout(layout.body, sink, match, fields, isRoot);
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
        values.push(yield* this.writeLayout(part, sink, node, keys ? soFar() : fields, false));
      }
      value = soFar();
    } else if (layout.program.isItemwise) {
      const flow = this.flows.get(layout) as Flow;
      sink.open('list');
      flow.waiting.write();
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

/** A `$then` that is given the result before it piece by piece. */
export class NextStage {
  readonly feed = new Feed((text) => inResult(this.host, () => this.run?.write(text)));
  private run?: StageRun;
  private host: Host;

  constructor(private readonly stage: Stage) {}

  start(sink: Sink, tally: Tally, host?: Host): void {
    this.host = host;
    this.run = new StageRun(this.stage, sink, tallyAfter(tally, host));
  }

  end(): void {
    inResult(this.host, () => this.run?.end());
  }
}

/** Applies a program to one input. */
export class Run extends StageRun {
  private readonly input: InputCheck;

  constructor(program: Program, sink: Sink, options: RunOptions) {
    const input = new InputCheck(program, options);
    super(program, sink, input, options.sheet);
    this.input = input;
  }

  get bytes(): ByteReader | undefined {
    const { bytes } = this.reader;
    return bytes && { write: (piece) => this.write(piece), reached: bytes.reached };
  }

  override write(piece: Chunk): void {
    this.input.reading(piece, () => super.write(piece));
  }

  protected override check(): void {
    this.input.end();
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
  tally: Tally = new InputCheck(program, { warn() {} }),
): Value {
  return program.evaluate(rootContext(node, tally)) ?? null;
}
