// `$fill` comes after `$where` and after the item's formulas. This warns where filling first would give another result.
import { JtxError, type Location } from '../../base/errors.js';
import { stringify } from '../../base/stringify.js';
import { holds, isObject, member, objectFrom, type Value, type ValueObject } from '../../base/value.js';
import { formulasIn, formulasOf, type Shape } from '../check/shape.js';
import { type Each, type FieldName, selectorOf, type Template } from '../check/tree.js';
import type { Context, Evaluate } from '../compile/context.js';
import { trying } from '../formula/compile.js';
import { type Formula, pathsIn } from '../formula/parse.js';
import type { Notes } from '../run/audit.js';
import { doubt, UNCOUNTED } from '../run/doubt.js';

export interface FillCheck {
  /** What matters here of a match that `$where` dropped. It may be one that the template cannot read. */
  dropped(context: Context): Value;
  /** Begins a list. Each of its matches is then shown, in order. */
  start(notes: Notes): (item: Value, isKept: boolean, locate: () => Location) => void;
}

/** What one field of `$fill` has held. */
interface Held {
  field: FieldName;
  /** `$where` has a selector that reads what the field reads. */
  isTested: boolean;
  last: Value;
  isLastKept: boolean;
  lastKept: Value;
}

const FILL_FIRST = 'Fill first, and move $where into a $then.';

const differ = (a: Value | undefined, b: Value | undefined): boolean =>
  a !== b && (a === undefined || b === undefined || stringify(a) !== stringify(b));

function fieldTemplate(item: Template, name: string): Template | undefined {
  if (item.kind === 'merge') return item.parts.map((part) => fieldTemplate(part, name)).findLast(Boolean);
  return item.kind === 'object' ? item.parts[item.keys.indexOf(name)] : undefined;
}

function selectorText(template: Template | undefined): string | undefined {
  return template?.kind === 'filtered' ? selectorText(template.body) : template && selectorOf(template)?.text;
}

/** Whether the selector of `where` holds that of `field`, as `@yard = 'North'` holds `@yard`. */
function testsSame(where: Template | undefined, field: Template | undefined): boolean {
  const words = (template?: Template): string | undefined =>
    selectorText(template)
      ?.replace(/'[^']*'|"[^"]*"/g, '')
      .match(/[@\w.:/\x80-\uffff-]+/g)
      ?.join(' ')
      .replace(/@\./g, '');
  const [test, own] = [words(where), words(field)];
  return test !== undefined && own !== undefined && ` ${test} `.includes(` ${own} `);
}

/** `build` makes the fields of an item that `$fill` and `$where` read. */
export function checkingFill(
  { where, item: template }: Each,
  fill: FieldName[],
  items: Shape,
  vars: ReadonlyMap<string, string>,
  build: Evaluate | undefined,
): FillCheck {
  const attempt = trying(fill[0] as FieldName, vars);
  const formulas = [...formulasOf(items)].flatMap(([name, own]) => own.map((formula) => ({ name, formula })));
  const tests = where ? formulasIn(where) : [];
  const readsFilled = ({ term }: Formula): boolean =>
    pathsIn(term).some(([first]) => fill.some(({ name }) => name === first));
  const hasFormulas = tests.some(readsFilled) || formulas.some(({ formula }) => readsFilled(formula));

  return {
    dropped(context) {
      try {
        return build?.({ ...context, ...UNCOUNTED }) ?? null;
      } catch (error) {
        if (error instanceof JtxError && !error.code.startsWith('LIMIT')) return null;
        throw error;
      }
    },
    start(notes) {
      const held = fill.map((field): Held => {
        const isTested = testsSame(where, fieldTemplate(template, field.name));
        return { field, isTested, last: null, isLastKept: true, lastKept: null };
      });

      const checkFormulas = (item: ValueObject, gaps: Held[], isKept: boolean, locate: () => Location): void => {
        const filled = objectFrom([
          ...Object.entries(item),
          ...gaps.map(({ field, last }) => [field.name, last] as const),
        ]);
        const causes = new Map(gaps.map(({ field: { name } }) => [name, name]));
        const causeIn = ({ term }: Formula): string | undefined =>
          pathsIn(term)
            .map(([name]) => causes.get(name as string))
            .find(Boolean);
        for (const { name, formula } of formulas) {
          const cause = Object.hasOwn(item, name) && causeIn(formula);
          if (!cause) continue;
          const right = attempt(formula.term, filled);
          if (!differ(right, causes.has(name) ? filled[name] : attempt(formula.term, item))) continue;
          filled[name] = right ?? null;
          causes.set(name, cause);
          const remedy = 'Move the formula into $totals, or into a $then, which reads the filled list.';
          if (isKept) doubt(notes, formula, `${name} is worked out before $fill fills ${cause}`, remedy, locate());
        }
        for (const test of tests) {
          const cause = causeIn(test);
          if (cause && holds(attempt(test.term, filled) ?? null) !== holds(attempt(test.term, item) ?? null))
            doubt(notes, test, `$where reads ${cause} before $fill fills it`, FILL_FIRST, locate());
        }
      };

      return (item, isKept, locate) => {
        if (!isObject(item)) return;
        const gaps: Held[] = [];
        for (const state of held) {
          const { field } = state;
          const value = member(item, field.name) ?? null;
          if (value !== null) {
            state.last = value;
            state.isLastKept = isKept;
            if (isKept) state.lastKept = value;
          } else if (state.last !== null) {
            gaps.push(state);
            if (isKept && differ(state.last, state.lastKept))
              doubt(
                notes,
                field,
                `$where dropped the row that held this row's ${field.name}, so $fill misses it`,
                FILL_FIRST,
                locate(),
              );
            else if (state.isTested && isKept !== state.isLastKept)
              doubt(notes, field, `$where reads ${field.name} before $fill fills it`, FILL_FIRST, locate());
          }
        }
        if (hasFormulas && gaps.length > 0) checkFormulas(item, gaps, isKept, locate);
      };
    },
  };
}
