import type { Value, ValueObject } from '../../base/value.js';
import { ANYTHING, type Outcome, type Reference, type Scalar, type Variant } from './outcome.js';

const DIALECT = 'https://json-schema.org/draft/2020-12/schema';
const SCALAR_TYPES = ['string', 'integer', 'number', 'boolean', 'null'] as const;

const distinct = <T>(values: T[]): T[] => [...new Map(values.map((each) => [JSON.stringify(each), each])).values()];
const oneOrAll = (values: Value[]): Value => (values.length === 1 ? (values[0] as Value) : values);

/** The types that are allowed whole, and the constants that those leave out. */
function sortScalars(scalars: Scalar[]): { types: string[]; constants: Value[] } {
  const whole = new Set(scalars.flatMap(({ type, constant }) => (constant === undefined ? type : [])));
  const isInNumber = (type: string): boolean => type === 'integer' && whole.has('number');
  return {
    types: SCALAR_TYPES.filter((type) => whole.has(type) && !isInNumber(type)),
    constants: distinct(
      scalars.flatMap(({ type, constant }) => (whole.has(type) || isInNumber(type) ? [] : (constant ?? []))),
    ),
  };
}

export function schemaOf(root: Outcome, description?: string): ValueObject {
  const names = new Map<Reference, string>();

  const nameOf = (reference: Reference): string => {
    const base = reference.name.replace(/[^\w-]/g, '_') || '_';
    for (let copy = 1; !names.has(reference); copy++) {
      const name = copy === 1 ? base : `${base}-${copy}`;
      if (![...names.values()].includes(name)) names.set(reference, name);
    }
    return names.get(reference) as string;
  };

  const compound = (variant: Variant | Reference): ValueObject[] => {
    if (variant.type === 'ref') return [{ $ref: `#/$defs/${nameOf(variant)}` }];
    if (variant.type === 'array') {
      const { item, parts } = variant;
      if (!parts?.length) return [{ type: 'array', items: write(item) }];
      return [{ type: 'array', prefixItems: parts.map(write), minItems: parts.length, items: false }];
    }
    if (variant.type !== 'object') return [];
    const { fields, optional, rest } = variant;
    const required = [...fields.keys()].filter((name) => !optional?.has(name));
    const properties = Object.fromEntries([...fields].map(([name, field]) => [name, write(field)]));
    return [
      {
        type: 'object',
        ...(fields.size > 0 && { properties }),
        ...(required.length > 0 && { required }),
        additionalProperties: write(rest),
      },
    ];
  };

  function write(outcome: Outcome): ValueObject | boolean {
    if (outcome.includes(ANYTHING)) return true;
    const scalars = outcome.filter((each): each is Scalar => SCALAR_TYPES.some((type) => type === each.type));
    const { types, constants } = sortScalars(scalars);
    const ways = distinct(outcome.flatMap(compound));
    if (constants.length > 0 && types.join() === 'null') ways.push({ enum: [...constants, null] });
    else {
      const [only] = ways;
      if (types.length > 0 && ways.length === 1 && only?.type) only.type = [only.type, ...types];
      else if (types.length > 0) ways.push({ type: oneOrAll(types) });
      if (constants.length > 0) ways.push({ [constants.length === 1 ? 'const' : 'enum']: oneOrAll(constants) });
    }
    return ways.length > 1 ? { anyOf: ways } : (ways[0] ?? false);
  }

  const body = write(root);
  // Writing one definition may name more, and a Map's iterator reaches those too.
  const definitions = Array.from(names, ([{ outcome = [] }, name]) => [name, write(outcome)]);
  return {
    $schema: DIALECT,
    ...(description !== undefined && { description }),
    ...(typeof body === 'object' ? body : body ? {} : { not: {} }),
    ...(definitions.length > 0 && { $defs: Object.fromEntries(definitions) }),
  };
}
