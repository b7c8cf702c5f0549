// What each filter gives. A test holds the table complete.
import type { ValueObject } from '../../base/value.js';
import type { Chain } from '../../template/filters/chain.js';
import { type Call, regexArgument } from '../../template/filters/filter.js';
import { dataOf, type Syntax } from '../../template/read/syntax.js';
import { regexMatch, searched } from './matches.js';
import {
  BOOLEAN,
  eachLeaf,
  exactly,
  firstOf,
  INTEGER,
  itemsOf,
  listOf,
  mayBe,
  NULL,
  NUMBER,
  type Outcome,
  orNull,
  type Scalar,
  STRING,
  spread,
  union,
  withoutNull,
} from './outcome.js';

type Effect = (input: Outcome, call: Call) => Outcome;

/** An object is an error, or with `?` null. */
const ofScalars =
  (change: (scalar: Scalar, call: Call) => Outcome): Effect =>
  (input, call) =>
    eachLeaf(input, (leaf) => (leaf.type === 'object' ? orNull([], call.lenient) : change(leaf, call)));

const ofLists =
  (change: (item: Outcome) => Outcome): Effect =>
  (input) =>
    orNull(mayBe(input, 'array') ? change(itemsOf(input)) : [], mayBe(input, 'null'));

/** A blank text gives null. */
const conversion = (result: Outcome): Effect =>
  ofScalars(({ type }, { lenient }) => orNull(result, lenient || type === 'string'));

const text = ofScalars(() => STRING);
const argumentOf = ({ args }: Call): ReturnType<typeof dataOf> => dataOf(args[0] as Syntax);

export const EFFECTS: Record<string, Effect> = {
  int: conversion(INTEGER),
  bytes: conversion(INTEGER),
  number: conversion(NUMBER),
  money: conversion(NUMBER),
  epoch: conversion(NUMBER),
  seconds: conversion(NUMBER),
  bool: conversion(BOOLEAN),
  date: conversion(STRING),
  zone: conversion(STRING),
  base64: conversion(STRING),
  hours: conversion(STRING),
  ipv4: conversion(STRING),
  fixed: conversion(STRING),
  format: conversion(STRING),
  string: text,
  trim: text,
  squeeze: text,
  lower: text,
  upper: text,
  unquote: text,
  snake: text,
  camel: text,
  title: text,
  replace: text,
  auto: ofScalars((scalar) => union([scalar], scalar.type === 'string' ? NUMBER : [])),
  missing: ofScalars((scalar) => orNull([scalar])),
  split: ofScalars(() => listOf(STRING)),
  match: ofScalars((_, call) => searched(regexMatch(regexArgument(call, 0)))),
  map: ofScalars((scalar, call) => {
    const table = new Map(Object.entries(argumentOf(call) as ValueObject));
    const keys = scalar.type === 'boolean' ? ['true', 'false'] : undefined;
    const found = [...table].flatMap(([key, value]) => (keys?.includes(key) === false ? [] : exactly(value)));
    return union(found, keys?.every((key) => table.has(key)) ? [] : [scalar]);
  }),
  join: ofLists(() => STRING),
  flatten: ofLists((item) => listOf(spread(item))),
  last: ofLists((item) => union(item, NULL)),
  default: (input, call) => firstOf([input, exactly(argumentOf(call))]),
  required: withoutNull,
  warn: (input) => input,
  exists: () => BOOLEAN,
};

export function filtered(input: Outcome, filters: Chain | undefined): Outcome {
  return (filters?.calls ?? []).reduce((outcome, call) => (EFFECTS[call.name] as Effect)(outcome, call), input);
}
