import type { Value } from '../../base/value.js';
import type { Chunk } from '../../input/bytes.js';
import { type Context, count, inside, rootContext, UNNAMED } from '../compile/context.js';
import { type EachProgram, startGathering } from '../compile/each.js';
import type { Joining, Program } from '../compile/program.js';
import type { Reader } from '../source.js';
import { Audit, type Notes } from './audit.js';
import { checkCoverage, checkStage } from './coverage.js';
import { withFileField } from './file-field.js';
import { InputCheck, type RunOptions } from './input-check.js';
import { NextStage } from './run.js';
import { type Sink, send } from './sink.js';

export type InputRun = Pick<Reader<unknown>, 'write' | 'end' | 'bytes'>;

/** Takes any number of inputs, each to its end before the next starts. They need not be known beforehand. */
export interface Batch {
  start(options: RunOptions): InputRun;
  end(): void;
}

/** Makes one result from any number of inputs, whose records follow one another in one list. */
export class Concatenation implements Batch {
  private readonly gathering = startGathering();
  private readonly stages: NextStage[] = [];
  /** For the work that spans the inputs: the list's steps, and each `$then`. */
  private readonly shared: Context;
  /** What the list's steps have counted and no input has been judged by. */
  private readonly stepMatches: Float64Array;
  private readonly audit: Audit;
  /** Takes the list itself. */
  private readonly sink: Sink;
  /** The notes of the input that is being read. */
  private current?: Notes;
  private keptEarlier = 0;
  private hasWritten = false;
  private hasWorkbook = false;

  constructor(
    private readonly program: Program,
    private readonly joining: Joining,
    sink: Sink,
    private readonly options: RunOptions,
  ) {
    this.audit = new Audit(program.exactness, options.warn);
    const notes: Notes = { add: (...finding) => (this.current ?? this.audit).add(...finding) };
    const origin = { ...UNNAMED, hasWorkbook: () => this.hasWorkbook };
    this.shared = rootContext(undefined, { matches: new Float64Array(program.counters), notes, origin });
    this.sink = sink;
    for (const { stage } of joining.after) {
      const next = new NextStage(stage);
      next.start(this.sink, this.shared);
      this.stages.unshift(next);
      this.sink = next.feed;
    }
    this.stepMatches = new Float64Array(program.counters);
    joining.list?.begin(this.gathering, { ...this.shared, matches: this.stepMatches });
    if (this.isItemwise) this.sink.open('list');
  }

  start(options: RunOptions): InputRun {
    const { program } = this;
    const input = new InputCheck(program, options, this.joining.head);
    const reader = program.plan.open(options.sheet);
    this.hasWorkbook ||= options.sheet !== undefined;
    const outer = rootContext(undefined, input);
    let streaming = program.streamed.length > 0 ? this.joining.list : undefined;
    const drain = (hasEnded: boolean): void => {
      if (streaming) {
        this.add(streaming, reader.records(streaming.each, input.notes), outer);
        reader.noteLeftovers?.(input.notes);
        if (!hasEnded && !reader.hasSeveral) return;
      }
      for (const root of reader.documents()) {
        this.addDocument(rootContext(root, input), streaming !== undefined);
        streaming = undefined;
      }
    };
    const write = (piece: Chunk): void =>
      input.reading(piece, () => {
        try {
          if (typeof piece === 'string') reader.write(piece);
          else reader.bytes?.write(piece);
        } finally {
          drain(false);
        }
      });
    this.current = input.notes;
    return {
      write,
      bytes: reader.bytes && { write, reached: reader.bytes.reached },
      end: () => {
        reader.end();
        drain(true);
        this.restartPositions();
        this.current = undefined;
        this.creditFields(input);
        input.end();
      },
    };
  }

  end(): void {
    const { joining, gathering, program, shared } = this;
    gathering.kept = this.keptEarlier;
    if (this.isItemwise) this.sink.close();
    else this.sink.value((joining.list as EachProgram).finish(gathering, shared));
    for (const stage of this.stages) stage.end();
    this.audit.end();
    for (const [id, found] of this.stepMatches.entries()) count(shared, id, found);
    const parts = joining.after.map(({ template }) => template);
    checkCoverage(program, { kind: 'list', parts }, shared.matches, false, this.options);
    if (parts[0] && this.keptEarlier > 0)
      checkStage(parts[0], program.file.definitions, shared.matches, this.options.warn);
  }

  private get isItemwise(): boolean {
    return this.joining.list?.isItemwise ?? true;
  }

  /** Each input must have the fields that the steps read of its items. In `coalesce`, one input is enough. */
  private creditFields(input: InputCheck): void {
    for (const { id, site } of this.program.uncheckedFields) {
      if (site.isOptional) continue;
      for (const counter of [id, id + 1]) count(input, counter, this.stepMatches[counter]);
      this.stepMatches.fill(0, id, id + 2);
    }
  }

  /** `position()` counts within a document. */
  private restartPositions(): void {
    this.keptEarlier += this.gathering.kept;
    this.gathering.kept = this.gathering.seen = 0;
  }

  /** If its records have streamed, all that is left is to count the matches of each `$in` around them. */
  private addDocument(root: Context, hasStreamed: boolean): void {
    const { list, within, evaluate, source, fileField } = this.joining;
    const enter = (context: Context, depth: number): void => {
      const level = within[depth];
      if (!level) {
        if (list && !hasStreamed) this.add(list, list.recordsIn(context), context);
        return;
      }
      const node = level.records.first(context);
      if (node === undefined) return;
      count(context, level.selector.id);
      enter(inside(context, node), depth + 1);
      if (!hasStreamed) level.records.used?.(node, context.notes, true);
    };
    if (list) enter(root, 0);
    else {
      const items = evaluate(root) ?? [];
      this.deliver((fileField === undefined ? items : withFileField(items, fileField, root.origin.file)) as Value[]);
    }
    if (!hasStreamed) source.noteLeftovers?.(root.node, root.notes);
    this.restartPositions();
  }

  private add(list: EachProgram, nodes: unknown[], outer: Context): void {
    if (nodes.length === 0) return;
    const { gathering, program } = this;
    const streams = program.streamed.length > 0;
    const printed = streams && this.hasWritten && list.canPrint ? this.sink.moreItems?.() : undefined;
    try {
      list.add(gathering, nodes, outer, streams && program.exactness === 'fail', printed);
    } finally {
      if (list.isItemwise) this.deliver(list.finish(gathering, outer) as Value[]);
    }
  }

  private deliver(items: Value[]): void {
    if (items.length === 0) return;
    send(this.sink, items);
    this.hasWritten = true;
  }
}
