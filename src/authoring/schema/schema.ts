// The JSON Schema of a template's result.
import { stringMap } from '../../base/options.js';
import type { ValueObject } from '../../base/value.js';
import type { TemplateOptions } from '../../sources/prepare.js';
import { isVariable } from '../../template/check/selector.js';
import type { Each, SourceName, Template } from '../../template/check/tree.js';
import type { ManyInputs, Program } from '../../template/compile/program.js';
import type { Fsm, Variable } from '../../textfsm/template.js';
import { filtered } from './filters.js';
import { afterSteps, calculated } from './formulas.js';
import { jsonReading } from './json.js';
import { markupReading } from './markup.js';
import {
  ANY,
  eachLeaf,
  exactly,
  type Fields,
  firstOf,
  fixedList,
  INTEGER,
  itemsOf,
  listOf,
  type Outcome,
  objectOf,
  orNull,
  overlaid,
  type Reference,
  STRING,
  union,
} from './outcome.js';
import type { Reading } from './reading.js';
import { textReading } from './text.js';
import { schemaOf } from './write.js';

interface Setting {
  reading: Reading;
  /** What the enclosing record is as a value. */
  match: Outcome;
  /** What a formula reads. */
  fields: Outcome;
  /** What `{"$input": "line"}` gives. */
  line: Outcome;
}

const FILE = orNull(STRING);
const [NO_FIELDS] = objectOf([]);

function withFileField(outcome: Outcome, name: string | undefined): Outcome {
  if (name === undefined) return outcome;
  const [first] = objectOf([[name, FILE]]);
  return eachLeaf(outcome, (leaf) => (leaf.type === 'object' ? [overlaid(overlaid(first, [leaf]), [first])] : []));
}

/** A definition that is one of its own alternatives gains nothing by it, and a validator would go round for ever. */
function withoutLoops(outcome: Outcome, own: Reference): Outcome {
  const leadsBack = (each: Outcome[number]): boolean =>
    each === own || (each.type === 'ref' && (each.outcome?.some(leadsBack) ?? false));
  return outcome.flatMap((each) =>
    each.type === 'ref' && leadsBack(each) ? withoutLoops(each.outcome ?? [], own) : each,
  );
}

class Describer {
  private readonly references = new Map<string, Reference>();

  constructor(
    private readonly program: Program,
    private readonly options: TemplateOptions & ManyInputs,
  ) {}

  result(): Outcome {
    const { file, from, joining } = this.program;
    const line = orNull(INTEGER, from !== 'text');
    const result = this.outcome(file.root, { reading: this.readingOf(from), match: ANY, fields: ANY, line });
    return joining ? result : withFileField(result, this.options.fileField);
  }

  private readingOf(from: SourceName): Reading {
    if (from === 'text') return textReading();
    if (from === 'json') return jsonReading();
    const { var: vars, ns } = this.options;
    const namespaces = stringMap({ ...this.program.file.namespaces, ...ns });
    return markupReading({ vars: stringMap(vars), namespaces, strictNamespaces: false });
  }

  private outcome(template: Template, setting: Setting): Outcome {
    const { joining } = this.program;
    const own = this.ofOneInput(template, setting);
    if (template !== joining?.head || joining.list) return own;
    return withFileField(listOf(itemsOf(own)), joining.fileField);
  }

  private ofOneInput(template: Template, setting: Setting): Outcome {
    const inner = (part: Template): Outcome => this.outcome(part, setting);
    switch (template.kind) {
      case 'literal':
        return exactly(template.value);
      case 'input':
        return template.fact === 'file' ? FILE : setting.line;
      case 'select':
        return filtered(
          isVariable(template.selector) ? STRING : setting.reading.value(template.selector),
          template.filters,
        );
      case 'match':
        return filtered(setting.match, template.filters);
      case 'calc':
        return calculated(template.formula.term, setting.fields);
      case 'object':
        return [this.mergePart(NO_FIELDS, template, setting)];
      case 'merge':
        return [template.parts.reduce((base, part) => this.mergePart(base, part, setting), NO_FIELDS)];
      case 'list':
        return fixedList(template.parts.map(inner));
      case 'first':
        return firstOf(template.parts.map(inner));
      case 'filtered':
        return filtered(inner(template.body), template.filters);
      case 'each':
        return filtered(this.each(template, setting), template.filters);
      case 'in': {
        const { records, body, from } = template;
        const { inside, value, isSure } = setting.reading.records(records);
        const result = this.outcome(body, { ...setting, reading: from ? this.readingOf(from) : inside, match: value });
        // Blank text holds no document but a text.
        return orNull(result, !isSure || (from ?? 'text') !== 'text');
      }
      case 'then':
        return this.outcome(template.next, {
          ...setting,
          reading: jsonReading(inner(template.body)),
          line: orNull(INTEGER),
        });
      case 'ref':
        return [this.reference(template.name, setting)];
    }
  }

  private mergePart(base: Fields, part: Template, setting: Setting): Fields {
    if (part.kind !== 'object') return overlaid(base, this.outcome(part, { ...setting, fields: ANY }));
    return part.keys.reduce((before, key, index) => {
      const field = this.outcome(part.parts[index] as Template, { ...setting, fields: [before] });
      return overlaid(before, objectOf([[key, field]]));
    }, base);
  }

  private each({ records, item, key, duplicates, steps = {}, fileField }: Each, setting: Setting): Outcome {
    const { inside, value } = setting.reading.records(records);
    const own = withFileField(this.outcome(item, { ...setting, reading: inside, match: value }), fileField);
    return key ? objectOf([], duplicates === 'list' ? listOf(own) : own) : afterSteps(own, steps);
  }

  private reference(name: string, setting: Setting): Reference {
    const { key, reading } = setting.reading.forDefinition();
    const call = JSON.stringify([name, key, setting.line]);
    const known = this.references.get(call);
    if (known) return known;
    const reference: Reference = { type: 'ref', name };
    this.references.set(call, reference);
    const definition = this.program.file.definitions.get(name) as Template;
    reference.outcome = withoutLoops(this.outcome(definition, { ...setting, reading, fields: ANY }), reference);
    return reference;
  }
}

/** `options` are those that the program was prepared with. */
export function resultSchema(program: Program, options: TemplateOptions & ManyInputs): ValueObject {
  return schemaOf(new Describer(program, options).result(), program.file.description);
}

function textFsmValue({ options, regex }: Variable): Outcome {
  if (!options.includes('List')) return STRING;
  const groups = regex.names.length > 0 ? objectOf(regex.names.map((name) => [name, orNull(STRING)])) : [];
  // `Fillup` writes the text itself into earlier rows.
  return union(listOf(union(groups, orNull(STRING))), options.includes('Fillup') ? STRING : []);
}

export function textFsmSchema({ variables }: Fsm, { fileField }: ManyInputs): ValueObject {
  const row = objectOf(variables.map((variable) => [variable.name.toLowerCase(), textFsmValue(variable)]));
  return schemaOf(withFileField(listOf(row), fileField));
}
