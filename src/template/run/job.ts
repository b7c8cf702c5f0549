import type { Value } from '../../base/value.js';
import type { Content } from '../../input/sniff.js';
import type { Program } from '../compile/program.js';
import type { Reader } from '../source.js';
import type { RunOptions } from './input-check.js';
import { Run } from './run.js';
import { type Sink, ValueSink } from './sink.js';

/** Something that turns each of many inputs into results: a jtx template or a TextFSM one. */
export interface Job {
  content: Content;
  start(sink: Sink, options: RunOptions): Pick<Reader<unknown>, 'write' | 'end' | 'bytes'>;
}

export function jobOf(program: Program): Job {
  return { content: program.from, start: (sink, options) => new Run(program, sink, options) };
}

/** The results for an input that is all there: one, or for JSON Lines one for each value. */
export function resultsOf(job: Job | Program, pieces: Iterable<string>, options: RunOptions): Value[] {
  const sink = new ValueSink();
  const run = ('start' in job ? job : jobOf(job)).start(sink, options);
  for (const text of pieces) run.write(text);
  run.end();
  return sink.take();
}
