import { JtxError } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import { faultAt, regexAt, type SourceLine, sourceLines } from './lines.js';
import type { PythonRegex } from './python/regex.js';

const OPTIONS = ['Filldown', 'Fillup', 'Key', 'Required', 'List'] as const;
const LINE_ACTIONS = ['Next', 'Continue', 'Error'];
const RECORD_ACTIONS = ['NoRecord', 'Record', 'Clear', 'Clearall'];
const MAX_NAME = 48;

export interface Variable {
  name: string;
  /** In the order given, which matters to `Required` and `List`. */
  options: (typeof OPTIONS)[number][];
  /** As a group of its name. */
  source: string;
  regex: PythonRegex;
}

export interface Rule {
  regex: PythonRegex;
  /** For each named group, the index of its value, or -1. */
  targets: number[];
  lineAction: string;
  recordAction: string;
  /** The next state, or the message of an `Error`. */
  argument: string | undefined;
  at: SourceLine;
}

export interface Fsm {
  variables: Variable[];
  states: Map<string, Rule[]>;
}

function variableOf(at: SourceLine, earlier: Variable[]): Variable {
  const [, listed, name = '', regex = ''] = /^Value (?:(\S*) )?(?!\()(\S+) (\(.*\))$/s.exec(at.text) ?? [];
  if (regex === '') {
    const hint = 'Write Value [options] NAME (regex), with single blanks. An empty line ends the values.';
    throw faultAt(at, 'expected a value', hint);
  }
  const options = listed?.split(',') ?? [];
  for (const [index, option] of options.entries()) {
    if (!(OPTIONS as readonly string[]).includes(option))
      throw faultAt(at, `unknown option "${option}"`, suggest(option, OPTIONS));
    if (options.indexOf(option) < index) throw faultAt(at, `the option ${option} is repeated`, 'Remove one.');
  }
  if (name.length > MAX_NAME) throw faultAt(at, `a name has at most ${MAX_NAME} characters`);
  if (earlier.some((other) => other.name.toLowerCase() === name.toLowerCase()))
    throw faultAt(at, `two values give the field ${name.toLowerCase()}`, 'Rename one.');
  return {
    name,
    options: options as Variable['options'],
    source: `(?P<${name}>${regex.slice(1)}`,
    regex: regexAt(at, regex),
  };
}

function actionOf(at: SourceLine, text: string): Pick<Rule, 'lineAction' | 'recordAction' | 'argument'> {
  const actions = `(${LINE_ACTIONS.join('|')})(?:\\.(${RECORD_ACTIONS.join('|')}))?|(${RECORD_ACTIONS.join('|')})`;
  const parts = new RegExp(`^(?:\\s+(?:${actions}))?(?:\\s+([\\p{L}\\p{N}_]+|".*"))?$`, 'u').exec(text);
  const offset = at.text.length - text.trimStart().length;
  if (!parts) throw faultAt(at, 'this is no action', 'Write, for example, -> Next.Record State.', offset);
  const [, lineAction = 'Next', withLine, alone, argument] = parts;
  if (lineAction === 'Continue' && argument) throw faultAt(at, 'Continue cannot change the state', 'Use Next.', offset);
  return { lineAction, recordAction: withLine ?? alone ?? 'NoRecord', argument };
}

function ruleOf(at: SourceLine, variables: Variable[]): Rule {
  if (!/^(?: {1,2}|\t)\^/.test(at.text))
    throw faultAt(at, 'expected a rule', 'A rule starts with one or two blanks and ^. An empty line ends a state.');
  const [, written = at.text.trim(), action = ''] = /^(.*)\s->(.*)$/s.exec(at.text.trim()) ?? [];
  const fill = (mark: string, braced?: string, bare?: string, offset = 0): string => {
    if (mark === '$$') return '$';
    const name = braced ?? bare;
    const source = variables.find((variable) => variable.name === name)?.source;
    if (source !== undefined) return source;
    const hint = name
      ? suggest(
          name,
          variables.map((variable) => variable.name),
        )
      : 'For the end of the line, write $$.';
    throw faultAt(
      at,
      name ? `there is no value ${name}` : 'this $ names no value',
      hint,
      at.text.indexOf('^') + offset,
    );
  };
  const regex = regexAt(
    at,
    variables.length === 0 ? written : written.replace(/\$(?:\$|\{([A-Za-z_]\w*)\}|([A-Za-z_]\w*))?/g, fill),
  );
  const targets = regex.names.map((name) => variables.findIndex((variable) => variable.name === name));
  return { regex, targets, ...actionOf(at, action), at };
}

export function parseFsm(text: string, file?: string): Fsm {
  const variables: Variable[] = [];
  const states = new Map<string, Rule[]>();
  let isPastValues = false;
  let state: string | undefined;
  for (const at of sourceLines(text, file)) {
    if (at.text === '') [isPastValues, state] = [true, undefined];
    else if (!isPastValues) variables.push(variableOf(at, variables));
    else if (state === 'End' || state === 'EOF')
      throw faultAt(at, `the state ${state} can have no rules`, 'Remove them.');
    else if (state !== undefined) states.get(state)?.push(ruleOf(at, variables));
    else {
      state = at.text;
      if (
        !/^[\p{L}\p{N}_]+$/u.test(state) ||
        state.length > MAX_NAME ||
        [...LINE_ACTIONS, ...RECORD_ACTIONS].includes(state)
      )
        throw faultAt(at, "expected a state's name", 'An empty line ends the values, and each state.');
      if (states.has(state)) throw faultAt(at, `the state ${state} is repeated`, 'Join the two.');
      states.set(state, []);
    }
  }
  if (!states.has('Start'))
    throw new JtxError('TEMPLATE_INVALID', 'the template has no Start state', {
      location: { file },
      hint: 'Put one after the values and an empty line.',
    });
  for (const { lineAction, argument, at } of [...states.values()].flat()) {
    if (lineAction !== 'Error' && argument && argument !== 'End' && argument !== 'EOF' && !states.has(argument))
      throw faultAt(
        at,
        `there is no state ${argument}`,
        suggest(argument, [...states.keys()]),
        at.text.length - argument.length,
      );
  }
  return { variables, states };
}
