import type { SurveyedPath } from './xml-survey.js';

/** Children whose order carries meaning, since their names take turns. */
export interface Sequence {
  members: Set<SurveyedPath>;
  /** If they come in groups of one size that one name starts: that name, and the names at each later place. */
  groups: { leader: SurveyedPath; places: Set<SurveyedPath>[] } | undefined;
}

function takesTurns(order: SurveyedPath[]): boolean {
  const runs = order.filter((child, index) => child !== order[index - 1]);
  return new Set(runs).size < runs.length;
}

function groupsOf(orders: SurveyedPath[][]): Sequence['groups'] {
  const sample = orders.find(takesTurns) as SurveyedPath[];
  const leader = sample[0] as SurveyedPath;
  const size = sample.indexOf(leader, 1);
  if (size < 2) return undefined;
  const places = Array.from({ length: size - 1 }, () => new Set<SurveyedPath>());
  for (const order of orders) {
    if (order.length % size !== 0) return undefined;
    for (const [index, child] of order.entries()) {
      const place = index % size;
      if (order.indexOf(child, index - place) !== index || (place === 0) !== (child === leader)) return undefined;
      places[place - 1]?.add(child);
    }
  }
  return { leader, places };
}

/** Children that only ever stand once, before all that repeat, are left out: they are ordinary fields. */
export function sequenceOf(shape: SurveyedPath, repeats: (child: SurveyedPath) => boolean): Sequence | undefined {
  const orders = [...shape.orders.values()];
  if (!orders.some(takesTurns)) return undefined;
  const members = new Set<SurveyedPath>();
  for (const order of orders) {
    const start = order.findIndex(repeats);
    if (start !== -1) for (const child of order.slice(start)) members.add(child);
  }
  return { members, groups: groupsOf(orders.map((order) => order.filter((child) => members.has(child)))) };
}
