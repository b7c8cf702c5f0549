import { suggest } from '../../base/suggest.js';
import { type Chain, parseChain } from '../filters/chain.js';
import {
  choiceOf,
  fault,
  itemsOf,
  type Member,
  optionsOf,
  outputKey,
  type StringSyntax,
  type Syntax,
  stringOf,
} from '../read/syntax.js';
import { checkFormula, checkSteps, STEP_KEYS } from '../steps/check.js';
import { FROM_MATCH, regexParts, type Selector, splitSelector } from './selector.js';
import { DUPLICATE_RULES, IN_THEN, INPUT_FACTS, SOURCE_NAMES, type Template } from './tree.js';

/** What any directive's result may go through, in this order. */
const AFTER = ['$as', '$then'] as const;

/** Each directive, with the keys that may go with it. */
const DIRECTIVES = {
  $each: ['$value', '$where', '$key', '$duplicates', ...STEP_KEYS, ...AFTER],
  $in: ['$value', '$from', ...AFTER],
  $first: [...AFTER],
  $merge: [...AFTER],
  $ref: [...AFTER],
  $calc: [...AFTER],
  $input: [...AFTER],
  $value: [...AFTER],
} as const;
type Directive = keyof typeof DIRECTIVES;

const NAMES = Object.keys(DIRECTIVES) as Directive[];
const KEYS = [...new Set([...NAMES, ...Object.values(DIRECTIVES).flat()])];

/** The record selectors that are written as objects, with the keys that may stand beside each. */
export type RecordForms = Record<string, { beside?: object }>;

function isDirectiveKey(key: string): boolean {
  return key.startsWith('$') && !key.startsWith('$$');
}

/** Gives syntax its meaning as a template, and refuses what has none. */
export class Checker {
  readonly selectors: Selector[] = [];

  constructor(
    private readonly forms: RecordForms,
    private readonly literalChar: string,
    private readonly definitionNames: readonly string[],
    private readonly types: Selector['types'],
  ) {}

  template(syntax: Syntax, path: string): Template {
    switch (syntax.kind) {
      case 'scalar':
        return { kind: 'literal', value: syntax.value };
      case 'list':
        return this.list(syntax.items, path);
      case 'object':
        return this.object(syntax, syntax.members, path);
      default:
        if (syntax.kind === 'string' && syntax.value.startsWith(this.literalChar)) {
          return { kind: 'literal', value: syntax.value.slice(this.literalChar.length) };
        }
        return { kind: 'select', ...this.selector(syntax, path) };
    }
  }

  private add(selector: Omit<Selector, 'id'>): Selector {
    const numbered = { ...selector, types: this.types, id: this.selectors.length };
    this.selectors.push(numbered);
    return numbered;
  }

  private selector(syntax: Syntax, path: string): { selector: Selector; filters?: Chain } {
    const { place } = syntax;
    if (syntax.kind === 'regex') {
      return { selector: this.add({ text: `/${syntax.source}/${syntax.flags}`, isRegex: true, path, place }) };
    }
    if (syntax.kind !== 'string') {
      throw fault(syntax, 'expected a selector', 'A list is [selector, template]; a fixed list starts with null.');
    }
    const { selector: text, filtersAt } = splitSelector(syntax.value);
    if (text === '')
      throw fault(
        syntax,
        'the selector is empty',
        `Write "." for the current record, or "${this.literalChar}" for "".`,
      );
    const selector = this.add({ text, isRegex: false, path, place });
    return { selector, filters: filtersAt === undefined ? undefined : parseChain(syntax, filtersAt, path) };
  }

  /** A record selector, and the template for each of its matches. */
  private scope(syntax: Syntax, path: string, body?: Syntax): [Selector, Template] {
    const { selector, filters } =
      syntax.kind === 'object' ? this.form(syntax, syntax.members, path) : this.selector(syntax, path);
    if (!body) return [selector, { kind: 'match', filters }];
    if (filters) throw fault(syntax, 'a record selector takes no filters', 'Put them on a value, or in "$as".');
    return [selector, this.template(body, path)];
  }

  private form(syntax: Syntax, members: Member[], path: string): { selector: Selector; filters?: Chain } {
    const names = Object.keys(this.forms);
    const own = members.find(({ key }) => names.includes(key.value)) ?? members[0];
    if (!own || !isDirectiveKey(own.key.value)) {
      const hint = `Write a string, a regex, or an object with one of ${names.join(', ')}. A fixed list starts with null.`;
      throw fault(syntax, 'expected a record selector', hint);
    }
    const name = choiceOf(own.key, 'a record selector', names);
    const beside = optionsOf(syntax, `a record selector with ${name}`, [
      name,
      ...Object.keys(this.forms[name]?.beside ?? {}),
    ]);
    const form = { name, argument: own.value, beside };
    return { selector: this.add({ text: name, isRegex: false, form, path, place: () => own.key.place() }) };
  }

  private list([first, ...rest]: Syntax[], path: string): Template {
    if (!first || (first.kind === 'scalar' && first.value === null)) {
      return { kind: 'list', parts: rest.map((item, index) => this.template(item, `${path}[${index}]`)) };
    }
    if (rest[1]) throw fault(rest[1], 'a list takes a selector and one template', 'For a fixed list, put null first.');
    const [records, item] = this.scope(first, `${path}[]`, rest[0]);
    return { kind: 'each', records, item };
  }

  private object(syntax: Syntax, members: Member[], path: string): Template {
    if (members.some(({ key }) => isDirectiveKey(key.value))) return this.directive(syntax, members, path);
    const [only] = members;
    if (only && members.length === 1 && regexParts(only.key.value)?.flags.includes('g'))
      return this.keyedByRegex(only, path);
    const keys = members.map(({ key }) => outputKey(key));
    const parts = members.map(({ value }, index) => this.template(value, `${path}${path && '.'}${keys[index]}`));
    return { kind: 'object', keys, parts };
  }

  private keyedByRegex({ key, value }: Member, parent: string): Template {
    const path = `${parent}${parent && '.'}*`;
    const { place } = key;
    const records = this.add({
      text: key.value,
      isRegex: true,
      form: { name: FROM_MATCH, argument: key },
      path,
      place,
    });
    return { kind: 'each', records, key: { kind: 'match' }, item: this.template(value, path) };
  }

  private directive(syntax: Syntax, members: Member[], path: string): Template {
    const name = directiveName(members, this.forms);
    const keys = optionsOf(syntax, name, [name, ...DIRECTIVES[name]]);
    const body = this.beforeThen(name, keys, path);
    if (!keys.$then) return body;
    return { kind: 'then', body, next: this.template(keys.$then, `${path}${path && ' '}${IN_THEN}`) };
  }

  private beforeThen(name: Directive, keys: Partial<Record<(typeof KEYS)[number], Syntax>>, path: string): Template {
    const argument = keys[name] as Syntax;
    const filters = keys.$as && filtersOf(keys.$as, path);
    if (name === '$each') {
      if (keys.$duplicates && !keys.$key) throw fault(keys.$duplicates, '$duplicates needs $key', 'Add "$key".');
      const inner = keys.$key ? `${path}${path && '.'}*` : `${path}[]`;
      const [records, item] = this.scope(argument, inner, keys.$value);
      const where = keys.$where && this.template(keys.$where, `${inner} ($where)`);
      const key = keys.$key && this.template(keys.$key, `${inner} ($key)`);
      const duplicates = keys.$duplicates && choiceOf(keys.$duplicates, '$duplicates', DUPLICATE_RULES);
      return { kind: 'each', records, item, where, key, duplicates, steps: checkSteps(keys, path), filters };
    }
    const body = this.unfiltered(name, argument, keys, path);
    return filters ? { kind: 'filtered', body, filters } : body;
  }

  private unfiltered(
    name: Directive,
    argument: Syntax,
    keys: { $value?: Syntax; $from?: Syntax },
    path: string,
  ): Template {
    const parts = (): Template[] => itemsOf(argument, name).map((item) => this.template(item, path));
    switch (name) {
      case '$in': {
        if (!keys.$value) throw fault(argument, '$in needs $value', 'Add "$value": the template for the match.');
        const [records, body] = this.scope(argument, path, keys.$value);
        return { kind: 'in', records, body, from: keys.$from && choiceOf(keys.$from, '$from', SOURCE_NAMES) };
      }
      case '$calc': {
        const { formula, filters } = checkFormula(argument, name, path);
        return filters ? { kind: 'filtered', body: { kind: 'calc', formula }, filters } : { kind: 'calc', formula };
      }
      case '$input':
        return { kind: 'input', fact: choiceOf(argument, name, INPUT_FACTS) };
      case '$first':
        return { kind: 'first', parts: parts() };
      case '$merge':
        return { kind: 'merge', parts: parts(), path, place: argument.place };
      case '$ref': {
        const target = stringOf(argument, '$ref');
        if (this.definitionNames.includes(target)) return { kind: 'ref', name: target, place: argument.place };
        throw fault(argument, `$defs has no "${target}"`, suggest(target, this.definitionNames));
      }
      default:
        return this.template(argument, path);
    }
  }
}

function filtersOf(syntax: Syntax, path: string): Chain {
  stringOf(syntax, '$as');
  return parseChain(syntax as StringSyntax, 0, path);
}

function directiveName(members: Member[], forms: RecordForms): Directive {
  for (const { key } of members) {
    if (!isDirectiveKey(key.value)) {
      const hint = 'Move it into "$value", or write $$name for an output key that starts with $.';
      throw fault(key, `the plain key "${key.value}" stands among $ keys`, hint);
    }
    if (Object.hasOwn(forms, key.value)) {
      throw fault(key, `${key.value} selects records`, `Put it first in a list: [{"${key.value}": …}, template].`);
    }
    const owner = Object.keys(forms).find((name) => key.value in (forms[name]?.beside ?? {}));
    if (owner)
      throw fault(key, `${key.value} goes with ${owner}`, `Write [{"${owner}": …, "${key.value}": …}, template].`);
    if (!(KEYS as string[]).includes(key.value)) {
      throw fault(
        key,
        `unknown directive ${key.value}`,
        `${suggest(key.value, KEYS)} For an output key, write $${key.value}.`,
      );
    }
  }
  const name = NAMES.find((candidate) => members.some(({ key }) => key.value === candidate));
  if (name) return name;
  const { key } = members[0] as Member;
  const partners = NAMES.filter((candidate) => (DIRECTIVES[candidate] as readonly string[]).includes(key.value));
  throw fault(key, `${key.value} cannot stand alone`, `It goes with ${partners.join(' or ')}.`);
}
