// Reads the rows under one header. A plain row comes out at once. One that is in doubt waits for what later rows show,
// and they wait behind it. All that happens is decided by the rows' order, never by the pieces that they came in.
import { Habit, mapGuarded, repeat } from '../../../base/regex/guard.js';
import { type Verdict, weigh } from './align.js';
import { type Doubt, misfitIn, misplacedIn, twoReadings } from './doubts.js';
import { type Cells, cellsOf, type Layout, type Line } from './layout.js';
import { flushCuts } from './plain.js';
import { Precedents } from './precedents.js';
import { type SureCutter, sureCutter } from './sure.js';

/** How many rows may wait, and how many show so much that none need wait for more. */
const MAX_WAITING = 32;
const ENOUGH_ROWS = 200;
/** So many waiting rows are worth a search for gutters. */
const SURVEYED_ROWS = 8;
/** How many plain rows in a run are kept, to be learnt from should a later row need weighing; few once enough is known. */
const MAX_UNSTUDIED = { atFirst: 64, later: 4 };
/** By how much a reading must beat the next. `quiet` is about a hundred to one, and `atOnce` a thousand. */
const MARGIN = {
  /** To come out without waiting. */
  atOnce: 7,
  /** To come out with no warning; less if neither it nor any other row overflows. */
  quiet: 4.7,
  quietIfTidy: 0.5,
  /** To be decided before the rows that are wholly in doubt. */
  slight: 2,
};

const habit = new Habit(true);

export interface Row<L> {
  line: L;
  cells: Cells;
  doubt: Doubt;
}

interface PlainRow<L> extends Row<L> {
  cuts: number[] | undefined;
}

interface Weighed {
  verdict: Verdict;
  cells: Cells;
  misfit: Doubt;
}

/** A row that waits: `row` is set once it is decided. */
interface Waiting<L> {
  line: L;
  row?: Row<L>;
}

export class RowReader<L extends Line> {
  private waiting: Waiting<L>[] = [];
  private unstudied: [Line, number[]][] = [];
  private readonly precedents = new Precedents();
  private readonly isTyped: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly emit: (row: Row<L>) => void,
  ) {
    this.isTyped = layout.columns.some(({ type }) => type);
  }

  get firstWaiting(): L | undefined {
    return this.waiting[0]?.line;
  }

  read(lines: readonly L[]): void {
    for (let at = 0; at < lines.length; ) {
      // Plain rows change nothing while none waits, so one guard serves for a whole run of them.
      const run = this.plainRun(lines, at, this.waiting.length > 0 ? at + 1 : lines.length);
      const room = this.layout.rows < ENOUGH_ROWS ? MAX_UNSTUDIED.atFirst : MAX_UNSTUDIED.later;
      for (const row of run) {
        if (row.cuts && this.unstudied.length < room) this.unstudied.push([row.line, row.cuts]);
        this.pass(row.line, row);
      }
      if (run.length === 0) this.take(lines[at] as L);
      at += run.length || 1;
    }
  }

  /** Gives out the rows that wait, as no more will come. */
  flush(): void {
    if (this.waiting.length > 0) this.decideWaiting(true);
  }

  /** The best reading of a line, by all that is known so far. */
  weigh(line: Line): Weighed {
    this.study();
    this.layout.review();
    return this.isTyped ? (mapGuarded([line], () => this.judge(line), habit)[0] as Weighed) : this.judge(line);
  }

  /** Undefined while rows wait, since those may yet move the columns. */
  sureCutter(earlier: SureCutter | undefined): SureCutter | undefined {
    if (this.waiting.length > 0) return undefined;
    this.study();
    this.layout.review();
    return sureCutter(this.layout.columns, earlier);
  }

  private study(): void {
    for (const [line, cuts] of this.unstudied.splice(0)) {
      this.layout.landmarks.note(line.words);
      this.layout.learn(line, { cuts });
    }
  }

  private judge(line: Line): Weighed {
    const { columns } = this.layout;
    let verdict = weigh(line, this.layout);
    // A type may move a value to another column, but a bad value that is in its place is not hidden in a neighbour.
    const flush = this.isTyped ? flushCuts(line.words, columns) : undefined;
    if (flush && new Set([0, ...verdict.cuts]).size < new Set([0, ...flush]).size)
      verdict = { cuts: flush, rival: undefined, margin: Number.POSITIVE_INFINITY };
    const cells = cellsOf(line, verdict.cuts);
    return { verdict, cells, misfit: misfitIn(cells, columns) };
  }

  /** Whether a cell that holds blanks could overflow here, and so look like two that are flush. */
  private isWary(): boolean {
    const { overflows, rows, columns } = this.layout;
    if (overflows === 0 && this.waiting.length === 0) return false;
    return rows < MAX_WAITING || columns.some(({ after, seen }) => after && seen.blanks > 0);
  }

  private plainRun(lines: readonly L[], from: number, to: number): PlainRow<L>[] {
    const { columns } = this.layout;
    const run: PlainRow<L>[] = [];
    const isWary = this.isWary();
    const turn = (index: number): boolean => {
      const line = lines[from + index] as L;
      const cuts = line.cells ? undefined : flushCuts(line.words, columns, isWary);
      const cells = cuts ? cellsOf(line, cuts) : line.cells;
      const doubt = cells && this.isTyped ? misfitIn(cells, columns) : undefined;
      if (!cells || (doubt && cuts)) return false;
      run[index] = { line, cells, doubt, cuts };
      return from + index + 1 < to;
    };
    // Arming the guard is slow, so it is done only for a run that has a first row.
    const { cells, words } = lines[from] as L;
    if (this.isTyped && (cells || flushCuts(words, columns, isWary))) repeat(turn, habit);
    else for (let index = 0; turn(index); ) index++;
    return run;
  }

  private take(line: L): void {
    const cuts = line.lead ? undefined : this.precedents.cutsOf(line);
    const cells = cuts && cellsOf(line, cuts);
    if (cells && !misfitIn(cells, this.layout.columns)) {
      this.pass(line, { line, cells, doubt: undefined });
      return;
    }
    this.layout.landmarks.note(line.words);
    const weighed = this.weigh(line);
    const isFinal = this.layout.rows >= ENOUGH_ROWS || weighed.verdict.margin >= MARGIN.atOnce;
    this.pass(line, isFinal ? this.decide(line, weighed, this.layout.overflows === 0) : undefined);
  }

  private pass(line: L, row: Row<L> | undefined): void {
    if (row && this.waiting.length === 0) {
      this.emit(row);
      return;
    }
    const count = this.waiting.push({ line, row });
    // Trying again only as their number doubles keeps the work in proportion to the rows.
    if (count > 1 && (count & (count - 1)) === 0) this.decideWaiting(count >= MAX_WAITING);
  }

  /** Decides the surest rows first, so that the others gain from them. */
  private decideWaiting(isFinal: boolean): void {
    this.study();
    const undecided = this.waiting.flatMap(({ line, row }) => (row ? [] : [line]));
    const isTidy = (isFinal || this.waiting.length >= SURVEYED_ROWS) && this.layout.survey(undecided);
    for (const needed of isFinal ? [MARGIN.atOnce, MARGIN.quiet, MARGIN.slight, 0] : [MARGIN.atOnce]) {
      for (const held of this.waiting) {
        if (held.row) continue;
        const weighed = this.weigh(held.line);
        if (weighed.verdict.margin >= needed) held.row = this.decide(held.line, weighed, isTidy);
      }
    }
    while (this.waiting[0]?.row) this.emit(this.waiting.shift()?.row as Row<L>);
  }

  private decide(line: L, { verdict, cells, misfit }: Weighed, isTableTidy: boolean): Row<L> {
    const { layout } = this;
    const isTidy = isTableTidy && verdict.standings?.every((standing) => standing === 'placed');
    const isClose = verdict.margin < (isTidy ? MARGIN.quietIfTidy : MARGIN.quiet);
    const misplaced = misplacedIn(line, verdict.cuts, layout.columns);
    const doubt =
      misfit ??
      misplaced ??
      (isClose ? twoReadings(cells, cellsOf(line, verdict.rival as number[]), layout.columns) : undefined);
    if (!doubt) layout.learn(line, verdict);
    if (!doubt && !line.lead && layout.rows >= ENOUGH_ROWS) this.precedents.add(line, verdict);
    return { line, cells, doubt };
  }
}
