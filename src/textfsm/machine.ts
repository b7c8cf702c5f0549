import { JtxError } from '../base/errors.js';
import { checkMemory, MAX_RECORD, tooLarge } from '../base/limits.js';
import { repeat } from '../base/regex/guard.js';
import { describe, type Value } from '../base/value.js';
import { type Notes, unreadLine } from '../template/run/audit.js';
import { metAt } from './lines.js';
import type { Captures } from './python/regex.js';
import { isPlain } from './python/translate.js';
import { Rows } from './rows.js';
import type { Fsm, Rule } from './template.js';

/** Where Python's `splitlines` ends a line. */
const LINE_END = /\r\n|[\n-\r\x1c-\x1e\x85\u2028\u2029]/;
const RARE_LINE_END = /[\v-\r\x1c-\x1e\x85\u2028\u2029]/;

interface Hit {
  rule: Rule;
  captures: Captures;
  items: Value[] | undefined;
  next: Hit | undefined;
}

/** What a line does: the rules that it matches, and the state that it leaves the machine in. */
interface Move {
  hit: Hit | undefined;
  state: string;
}

const isFinal = (state: string): boolean => state === 'End' || state === 'EOF';

/** Runs a template on one input. */
export class Machine {
  hasMatched = false;
  private readonly rows: Rows;
  private readonly hasNestedLists: boolean;
  private state = 'Start';
  private line = 0;
  private held = '';

  /** With `notes`, it notes the lines that no rule matches. */
  constructor(
    private readonly fsm: Fsm,
    private readonly notes?: Notes,
  ) {
    this.rows = new Rows(fsm.variables);
    this.hasNestedLists = fsm.variables.some(({ regex }) => regex.names.length > 0);
  }

  write(piece: string): void {
    if (isFinal(this.state)) return;
    if (this.held.length > MAX_RECORD) throw tooLarge('a line', MAX_RECORD, { line: this.line + 1 });
    const mayEndLine = LINE_END.test(piece) || this.held.endsWith('\r');
    this.held += piece;
    checkMemory(this.held.length);
    if (!mayEndLine) return;
    // A CR may be the first half of a CRLF.
    const waiting = this.held.endsWith('\r') ? '\r' : '';
    const text = this.held.slice(0, this.held.length - waiting.length);
    const lines = text.split(RARE_LINE_END.test(text) ? LINE_END : '\n');
    this.held = lines.pop() + waiting;
    this.read(lines, isPlain(text));
  }

  end(): void {
    if (this.held !== '' && !isFinal(this.state)) this.read([this.held.replace(/\r$/, '')], false);
    if (this.state !== 'End' && !this.fsm.states.has('EOF')) this.rows.record();
  }

  take(isEnd: boolean): Value[][] {
    return this.rows.take(isEnd);
  }

  /** The lines are matched first and acted on after, since the regex guard may have a turn made twice. */
  private read(lines: string[], arePlain: boolean): void {
    const moves: Move[] = [];
    repeat((index) => {
      const [line, state] = [lines[index], moves[index - 1]?.state ?? this.state];
      if (line === undefined || isFinal(state)) return false;
      moves[index] = this.move(line, state, arePlain || isPlain(line));
      return true;
    });
    for (const [index, { hit, state }] of moves.entries()) {
      const text = lines[index] as string;
      const line = ++this.line;
      if (!hit && this.notes && /\S/.test(text))
        this.notes.add('line', () => unreadLine(text, line, 'Add a rule for it.'));
      for (let each = hit; each; each = each.next) this.act(each, text);
      this.state = state;
    }
  }

  private move(line: string, state: string, plain: boolean): Move {
    const move: Move = { hit: undefined, state };
    let last: Hit | undefined;
    for (const rule of this.fsm.states.get(state) as Rule[]) {
      const captures = rule.regex.match(line, plain);
      if (!captures) continue;
      const items = this.hasNestedLists
        ? rule.targets.map((target, index) => this.rows.itemFor(target, captures[index + 1] ?? null))
        : undefined;
      const hit = { rule, captures, items, next: undefined };
      if (last) last.next = hit;
      else move.hit = hit;
      last = hit;
      if (rule.lineAction === 'Continue') continue;
      move.state = rule.lineAction === 'Error' ? 'End' : (rule.argument ?? state);
      break;
    }
    return move;
  }

  private act({ rule, captures, items }: Hit, text: string): void {
    const { targets, recordAction, lineAction, argument, at } = rule;
    this.hasMatched = true;
    for (let index = 0; index < targets.length; index++) {
      const [target, value] = [targets[index] as number, captures[index + 1] ?? null];
      if (target !== -1) this.rows.assign(target, value, items ? (items[index] as Value) : value);
    }
    if (recordAction === 'Record') this.rows.record();
    else if (recordAction !== 'NoRecord') this.rows.clear(recordAction === 'Clearall');
    if (lineAction !== 'Error') return;
    throw new JtxError(
      'INPUT_SHAPE',
      `the template refuses the line ${describe(text)}${argument ? `: ${argument}` : ''}`,
      {
        location: { line: this.line, column: 1 },
        hint: 'Check that this is the output that it was written for, or add a rule for the line.',
        ...metAt(at),
      },
    );
  }
}
