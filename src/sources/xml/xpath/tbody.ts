import { contains, type Expression, type Step } from './ast.js';

const isNamed = (step: Step | undefined, ...names: string[]): boolean =>
  step?.test.type === 'name' && names.includes(step.test.plain ?? step.test.written ?? '');

/** For a path that asks for the rows of a table as its children. */
export function tbodyCaveat(expression: Expression): string | undefined {
  const skipsBody = (step: Step, index: number, steps: Step[]): boolean =>
    step.axis === 'child' && isNamed(step, 'tr') && (index === 0 || isNamed(steps[index - 1], 'table'));
  return contains(expression, (part) => part.kind === 'path' && part.steps.some(skipsBody))
    ? "HTML puts a table's rows in an implied tbody, even if the page has none. Write tbody/tr, or .//tr."
    : undefined;
}
