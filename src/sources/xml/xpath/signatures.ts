import type { Type } from './ast.js';

interface Signature {
  type: Type;
  /** `nodes` must be a node-set, and is read for its nodes alone; `values` too, but is read for their text. */
  parameters: (Type | 'values' | 'any')[];
  required: number;
  /** The last parameter may be repeated. */
  variadic?: boolean;
  /** With no argument it takes the context node. */
  usesContext?: boolean;
}

function takes(parameters: Signature['parameters'], type: Type, required = parameters.length): Signature {
  return { type, parameters, required };
}

function ofContext(parameter: Signature['parameters'][number], type: Type): Signature {
  return { type, parameters: [parameter], required: 0, usesContext: true };
}

export const SIGNATURES: ReadonlyMap<string, Signature> = new Map(
  Object.entries({
    last: takes([], 'number'),
    position: takes([], 'number'),
    current: takes([], 'nodes'),
    count: takes(['nodes'], 'number'),
    id: takes(['any'], 'nodes'),
    'local-name': ofContext('nodes', 'string'),
    'namespace-uri': ofContext('nodes', 'string'),
    name: ofContext('nodes', 'string'),
    string: ofContext('string', 'string'),
    concat: { ...takes(['string', 'string'], 'string'), variadic: true },
    'starts-with': takes(['string', 'string'], 'boolean'),
    contains: takes(['string', 'string'], 'boolean'),
    'substring-before': takes(['string', 'string'], 'string'),
    'substring-after': takes(['string', 'string'], 'string'),
    substring: takes(['string', 'number', 'number'], 'string', 2),
    'string-length': ofContext('string', 'number'),
    'normalize-space': ofContext('string', 'string'),
    translate: takes(['string', 'string', 'string'], 'string'),
    boolean: takes(['boolean'], 'boolean'),
    not: takes(['boolean'], 'boolean'),
    true: takes([], 'boolean'),
    false: takes([], 'boolean'),
    lang: takes(['string'], 'boolean'),
    number: ofContext('number', 'number'),
    sum: takes(['values'], 'number'),
    floor: takes(['number'], 'number'),
    ceiling: takes(['number'], 'number'),
    round: takes(['number'], 'number'),
    'lower-case': takes(['string'], 'string'),
    'upper-case': takes(['string'], 'string'),
    'ends-with': takes(['string', 'string'], 'boolean'),
    matches: takes(['string', 'string', 'string'], 'boolean', 2),
    replace: takes(['string', 'string', 'string', 'string'], 'string', 3),
    'string-join': takes(['values', 'string'], 'string', 1),
    min: takes(['values'], 'number'),
    max: takes(['values'], 'number'),
    'inner-xml': ofContext('values', 'string'),
    'outer-xml': ofContext('values', 'string'),
  }),
);

export function parameterOf(name: string, index: number): Signature['parameters'][number] {
  const { parameters } = SIGNATURES.get(name) as Signature;
  return parameters[Math.min(index, parameters.length - 1)] as Signature['parameters'][number];
}
