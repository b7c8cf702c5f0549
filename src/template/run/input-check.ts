import type { Warn } from '../../base/errors.js';
import type { Chunk } from '../../input/bytes.js';
import type { Origin, Tally } from '../compile/context.js';
import type { Program } from '../compile/program.js';
import type { Sheet } from '../source.js';
import { Audit, type Notes } from './audit.js';
import { checkCoverage } from './coverage.js';

export interface RunOptions {
  strict?: boolean;
  /** The input's name, if it is a file. */
  file?: string;
  /** Set if the input is a workbook's sheet. */
  sheet?: Sheet;
  warn: Warn;
  /** Takes the leftovers and guesses, which then cause no warning or error. */
  notes?: Notes;
}

/** What is counted and noted of one input, and the warnings and errors that come of it. */
export class InputCheck implements Tally {
  readonly matches: Float64Array;
  readonly notes: Notes;
  readonly origin: Origin;
  private readonly audit: Audit;
  private hasContent = false;

  constructor(
    private readonly program: Program,
    private readonly options: RunOptions,
    /** The part of the template that this input must fit. */
    private readonly root = program.file.root,
  ) {
    this.matches = new Float64Array(program.counters);
    this.audit = new Audit(program.exactness, options.warn);
    this.notes = options.notes ?? this.audit;
    this.origin = { file: options.file ?? null, hasWorkbook: options.sheet && (() => true) };
  }

  /** Does the work that a piece of the input brings, and then gives its warnings. */
  reading(piece: Chunk, work: () => void): void {
    // An empty JSON list is no sign that the template does not fit.
    this.hasContent ||= typeof piece !== 'string' || (this.program.from === 'json' ? /[^\s[\]]/ : /\S/).test(piece);
    try {
      work();
    } finally {
      this.audit.flush();
    }
  }

  end(): void {
    const { program, audit } = this;
    audit.end();
    // Only in text do leftovers cover all of the input, so that their absence shows it to be of the right kind.
    const isAccountedFor = program.from === 'text' && program.exactness !== 'ignore' && !audit.hasLeftovers;
    checkCoverage(program, this.root, this.matches, this.hasContent && !isAccountedFor, this.options);
  }
}
