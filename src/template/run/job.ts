import type { Value } from '../../base/value.js';
import type { InputDocument } from '../../input/documents.js';
import type { Content } from '../../input/sniff.js';
import type { ManyInputs, Program } from '../compile/program.js';
import type { SheetRequest } from '../source.js';
import type { Exactness } from './audit.js';
import { type Batch, Concatenation, type InputRun } from './concat.js';
import { FileFieldSink } from './file-field.js';
import type { RunOptions } from './input-check.js';
import { Run } from './run.js';
import { NOWHERE, type Sink, ValueSink } from './sink.js';

/** Something that turns each of many inputs into results: a jtx template or a TextFSM one. */
export interface Job {
  content: Content;
  /** Undefined if it cannot read a workbook. */
  sheets?: SheetRequest & { exactness: Exactness };
  start(sink: Sink, options: RunOptions): InputRun;
  /** For a job that was made for `--concat`. `options` are for what belongs to no one input. */
  concat?(sink: Sink, options: RunOptions): Batch;
}

export function jobOf(program: Program): Job {
  const { joining, plan, exactness } = program;
  return {
    content: program.from,
    sheets: plan.sheets && { ...plan.sheets, exactness },
    start: (sink, options) => new Run(program, sink, options),
    concat: joining && ((sink, options) => new Concatenation(program, joining, sink, options)),
  };
}

/** Without a `concat` of its own, a job that is concatenated must give one flat list, piece by piece, as TextFSM does. */
export function batchOf(job: Job, sink: Sink, { concat, fileField }: ManyInputs, options: RunOptions): Batch {
  if (concat && job.concat) return job.concat(sink, options);
  const target: Sink = concat ? { ...NOWHERE, value: (item) => sink.value(item) } : sink;
  if (concat) sink.open('list');
  return {
    start: (own) =>
      job.start(fileField === undefined ? target : new FileFieldSink(target, fileField, own.file ?? null), own),
    end() {
      if (concat) sink.close();
    },
  };
}

/** The results for an input that is all there: one, or for JSON Lines one for each value. */
export function resultsOf(job: Job | Program, pieces: Iterable<string>, options: RunOptions): Value[] {
  const sink = new ValueSink();
  const run = ('start' in job ? job : jobOf(job)).start(sink, options);
  for (const text of pieces) run.write(text);
  run.end();
  return sink.take();
}

/** The results for each document of an input, one after another. */
export function resultsOfAll(
  job: Job | Program,
  documents: Iterable<InputDocument<Iterable<string>> & Pick<RunOptions, 'sheet'>>,
  options: RunOptions,
): Value[][] {
  return Array.from(documents, ({ pieces, file = options.file, sheet, warn, blame }) => {
    try {
      return resultsOf(job, pieces, { ...options, file, sheet, warn });
    } catch (error) {
      throw blame(error);
    }
  });
}
