import { JtxError } from '../base/errors.js';
import type { Value } from '../base/value.js';
import type { Fsm } from './template.js';

const namesOf = ({ variables }: Fsm): string[] => variables.map(({ name }) => name);

interface Merger {
  names: string[];
  /** Adds the later templates' columns to the first one's rows. */
  merge(tables: Value[][][]): Value[][];
}

/** Rows go together by the `Key` values of the first template that has any, or else by their order. */
export function merger([first, ...others]: [Fsm, ...Fsm[]]): Merger {
  const keysOf = ({ variables }: Fsm): string[] =>
    variables.filter(({ options }) => options.includes('Key')).map(({ name }) => name);
  const names = namesOf(first);
  let keys = keysOf(first);
  const steps = others.map((fsm) => {
    if (keys.length === 0) keys = keysOf(fsm);
    const own = namesOf(fsm);
    const added = own.flatMap((name, index) => (names.includes(name) ? [] : index));
    const lacking = keys.find((key) => !names.includes(key) || (added.length > 0 && !own.includes(key)));
    const clash = added.find((index) => names.some((name) => name.toLowerCase() === own[index]?.toLowerCase()));
    if (lacking ?? clash !== undefined) {
      const reason = lacking ? `not all have the key ${lacking}` : `they spell ${own[clash as number]} in two ways`;
      throw new JtxError('TEMPLATE_INVALID', `the templates cannot be merged, as ${reason}`, {
        hint: 'Give them the same Key values.',
      });
    }
    const [left, right] = [names, own].map((all) => keys.map((key) => all.indexOf(key))) as [number[], number[]];
    names.push(...added.map((index) => own[index] as string));
    return { added, left, right };
  });
  const keyOf = (row: Value[], index: number, columns: number[]): string =>
    columns.length === 0 ? String(index) : JSON.stringify(columns.map((column) => row[column]));
  return {
    names,
    merge([rows = [], ...tables]) {
      for (const [at, { added, left, right }] of steps.entries()) {
        const partners = new Map(
          (tables[at] ?? []).map((row, index) => [keyOf(row, index, right), row] as const).reverse(),
        );
        for (const [index, row] of rows.entries()) {
          const partner = partners.get(keyOf(row, index, left));
          row.push(...added.map((column) => partner?.[column] ?? ''));
        }
      }
      return rows;
    },
  };
}
