// Changes to a template's text that leave the rest of it, comments too, as it was.
import { formatJson } from '../authoring/format.js';
import { testCases, withExpectations } from '../authoring/test.js';
import { objectFrom, type Value } from '../base/value.js';
import { parseTemplate } from '../template/read/parse.js';
import type { Member, Syntax } from '../template/read/syntax.js';
import { programFor, resultsFor } from './run.js';
import type { Setup } from './setup.js';

const spanOf = ({ span }: Syntax): [number, number] => span as [number, number];
const keyed = (members: Member[], name: string): Member | undefined => members.find(({ key }) => key.value === name);

function headerOf(syntax: Syntax): Member[] {
  return syntax.kind === 'object' && keyed(syntax.members, '$template') ? syntax.members : [];
}

/** A template's topic, its text without its tests, and the input of the first. */
export function openBundled(text: string): { topic: string; template: string; sample: string } {
  const header = headerOf(parseTemplate(text));
  const tests = keyed(header, '$tests') as Member;
  const before = header[header.indexOf(tests) - 1] as Member;
  const topic = keyed(header, '$topic')?.value;
  const input = testCases(tests.value)[0]?.input;
  return {
    topic: topic?.kind === 'string' ? topic.value : 'Other',
    template: text.slice(0, spanOf(before.value)[1]) + text.slice(spanOf(tests.value)[1]),
    sample: input && 'text' in input ? input.text : '',
  };
}

function withHeader(text: string): string {
  const syntax = parseTemplate(text);
  if (headerOf(syntax).length > 0) return text;
  const [from, to] = spanOf(syntax);
  const body = text.slice(from, to).replaceAll('\n', '\n  ');
  return `${text.slice(0, from)}{\n  "$template": ${body}\n}${text.slice(to).trimEnd()}\n`;
}

function spliced(text: string, [from, to]: [number, number], part: string): string {
  return text.slice(0, from) + part + text.slice(to);
}

const endOf = (syntax: Syntax): [number, number] => [spanOf(syntax)[1], spanOf(syntax)[1]];

function withMember(text: string, name: string, value: Value): string {
  const header = headerOf(parseTemplate(text));
  const old = keyed(header, name)?.value;
  const written = formatJson(value, '  ', name.length + 4);
  if (old) return spliced(text, spanOf(old), written);
  return spliced(text, endOf((header.at(-1) as Member).value), `,\n  "${name}": ${written}`);
}

/** The test goes after those that are there, or in place of one that has the same input. */
function withCase(text: string, input: string, expected: Value): string {
  const lines = input.replace(/\n$/, '').split('\n');
  // A list of lines stands for a text that ends with a line end.
  const test = objectFrom([
    ['input', input.endsWith('\n') ? lines : input],
    ['expected', expected],
  ]);
  const tests = keyed(headerOf(parseTemplate(text)), '$tests');
  const cases = tests ? testCases(tests.value) : [];
  const same = cases.find((each) => 'text' in each.input && each.input.text === input && !each.expectedFile);
  const last = cases.at(-1);
  if (same) return withExpectations(text, [[same, expected]]);
  if (last) return spliced(text, endOf(last.syntax), `,\n    ${formatJson(test, '    ')}`);
  return withMember(text, '$tests', [test]);
}

/** The template with the present input and result as a test, and with the options that a header can hold. */
export function withTest(setup: Setup): string {
  const { input, options } = setup;
  const program = programFor(setup);
  // A test's input has no name.
  const results = resultsFor(program, { ...setup, input: { text: input.text } }, () => {});
  let text = withHeader(setup.template);
  if (options.from) text = withMember(text, '$from', options.from);
  if (options.lenient) text = withMember(text, '$lenient', true);
  return withCase(text, input.text, results.length === 1 ? (results[0] as Value) : results);
}
