import { formatPosition } from '../base/position.js';
import type { Selector } from '../template/check/selector.js';
import type { InnerList } from '../template/compile/inner-lists.js';
import type { Program, Stage } from '../template/compile/program.js';
import { neverMatched, selectorLabel } from '../template/run/coverage.js';
import type { Vocabulary } from './vocabulary.js';

function mention(selector: Selector): string {
  const where = [selector.path, formatPosition(selector.place().location ?? {})].filter(Boolean).join(', ');
  return `${selectorLabel(selector)} (${where})`;
}

/** Lines that say what a template reads, and whether each of its outer lists streams. */
export function explainPlan(program: Program): string[] {
  const { from, outerLists, plan } = program;
  const lines = [`Source: ${from}`];
  if (from === 'xml')
    lines.push(
      `Reader: ${plan.readsBytes ? "direct, and general for the document's start and for unusual markup" : 'general'}`,
    );
  if (outerLists.length === 0) {
    const kept =
      from === 'xml'
        ? 'only the parts that it reads are kept until the end'
        : from === 'json'
          ? 'each JSON value is read whole'
          : 'the input is read whole';
    lines.push(`Does not stream: the template has no outer list, so ${kept}.`);
  }
  const joined = program.joining ? ['With --concat, the records of all the inputs go into this one list.'] : [];
  return [...lines, ...joined, ...explainLists(program)];
}

function explainInner(lists: InnerList[]): string[] {
  return lists
    .flatMap(({ program, inner }) => [
      `Streams inside a large record: ${mention(program.each.records)}`,
      ...explainInner(inner),
    ])
    .map((line) => `  ${line}`);
}

function explainLists({ outerLists, plan, streamed, stages }: Stage): string[] {
  const lines: string[] = [];
  for (const { each } of outerLists) {
    const obstacle = plan.obstacles.get(each);
    if (obstacle) {
      const culprit = obstacle.selector === each.records ? '' : `  because of ${mention(obstacle.selector)}:`;
      lines.push(`Does not stream: ${mention(each.records)}`, ...(culprit ? [culprit] : []), `  ${obstacle.reason}`);
    } else {
      const list = streamed.find(({ program }) => program.each === each);
      lines.push(`Streams: ${mention(each.records)}`);
      if (plan.remarks?.has(each)) lines.push(`  ${plan.remarks.get(each)}`);
      lines.push(...explainInner(list?.inner ?? []));
      if (!list?.program.isItemwise)
        lines.push('  records are dropped as they are read, but their results or totals are held until the end');
    }
  }
  for (const stage of stages) {
    const own = stage.outerLists.length > 0 ? explainLists(stage) : ['Does not stream: it has no outer list'];
    lines.push('$then reads the result before it as JSON:', ...own.map((line) => `  ${line}`));
  }
  return lines;
}

/** A table of how often each selector matched, with advice for those that never did. */
export function explainMatches({ file, caveats }: Program, matches: Float64Array, vocabulary: Vocabulary): string[] {
  const rows = file.selectors.map((selector) => ({
    selector,
    count: String(matches[selector.id]),
    path: selector.path || '.',
  }));
  const pathWidth = Math.max(5, ...rows.map(({ path }) => path.length));
  const countWidth = Math.max(7, ...rows.map(({ count }) => count.length));
  const line = (count: string, path: string, text: string): string =>
    `${count.padStart(countWidth)}  ${path.padEnd(pathWidth)}  ${text}`;
  const failsStrict = new Set(neverMatched(file.root, file.definitions, matches));
  return [
    line('Matches', 'Place', 'Selector'),
    ...rows.flatMap(({ selector, count, path }) => {
      const caveat = caveats.get(selector);
      const isWorthSaying = (text: string): boolean => failsStrict.has(selector) || text.includes('nearest');
      const advice = count !== '0' ? [] : caveat ? [caveat] : vocabulary.adviceFor(selector).filter(isWorthSaying);
      return [line(count, path, selectorLabel(selector)), ...advice.map((text) => line('', '', `^ ${text}`))];
    }),
  ];
}
