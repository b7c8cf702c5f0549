// json-p3 knows no `@property` and the like, so each is spelt as a member with a reserved name, and looked up here.
import { isObject, member } from '../../base/value.js';
import { childNode, type JsonNode, type Query } from './node.js';
import type { Reserved } from './query.js';
import { blanked, replaceOutside, usesExtendedSyntax } from './syntax.js';

/** Noncharacters, which Unicode keeps for a program's own use. */
const RESERVED = '\ufdd0\ufdd1';
const TOKEN =
  /[=!]==|@(?:property|parentProperty|parent|root)\b|(?<!\.)\.length(?![-\w\u0080-\uffff])|\[\d+\](?=\s*[=!]==\s*"{3}(?!"))/g;
/** A key as a condition or with an index, and `@.a-1`, which json-p3 would take for the name `a-1`. */
const JAVASCRIPT =
  /(?:[!&|?]|(?<!\w)\()\s*@(?:parentP|p)roperty\s*(?:$|[)&|])|@(?:parentP|p)roperty\[|\.\w+-\d+(?![-\w.[])/;

export const keyOf = (node: JsonNode): JsonNode => ({ ...node, value: node.parent ? node.step : null });

/** `.length` as JavaScript has it: of a list or a string, or else a member. */
export const lengthOf: Query = (node) => {
  const { value } = node;
  const hasLength = Array.isArray(value) || typeof value === 'string';
  const length = hasLength ? value.length : isObject(value) ? member(value, 'length') : undefined;
  return length === undefined ? [] : [childNode(node, 'length', length)];
};

const itemOrCharacter =
  (index: number): Query =>
  (node) => {
    const item = Array.isArray(node.value) || typeof node.value === 'string' ? node.value[index] : undefined;
    return item === undefined ? [] : [childNode(node, index, item)];
  };

export function reservedNames(start: () => JsonNode): Reserved {
  const queries: Record<string, Query> = {
    property: (node) => [keyOf(node)],
    parentProperty: ({ parent }) => (parent ? [keyOf(parent)] : []),
    parent: ({ parent }) => (parent?.parent ? [parent.parent] : []),
    root: () => [start()],
    length: lengthOf,
    filled: (node) => lengthOf(node).filter(({ value }) => isObject(node.value) || value !== 0),
  };
  return (name) => {
    if (!name.startsWith(RESERVED)) return undefined;
    const word = name.slice(RESERVED.length);
    return /^\d+$/.test(word) ? itemOrCharacter(Number(word)) : queries[word];
  };
}

/** A filter in the syntax of the RFC, unless it would there be misread. */
export function respelt(filter: string): string | undefined {
  if (usesExtendedSyntax(filter) && JAVASCRIPT.test(blanked(filter))) return undefined;
  return replaceOutside(filter, TOKEN, ({ 0: token, index, input }) => {
    if (token.endsWith('=')) return token.slice(0, 2);
    if (token.startsWith('[')) return `['${RESERVED}${token.slice(1, -1)}']`;
    if (token !== '.length') return `@['${RESERVED}${token.slice(1)}']`;
    const isCompared =
      /^[\s)]*[=!<>]/.test(input.slice(index + token.length)) || /[=<>][^&|?]*$/.test(input.slice(0, index));
    return `['${RESERVED}${isCompared ? 'length' : 'filled'}']`;
  });
}
