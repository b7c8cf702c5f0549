// biome-ignore-all lint/suspicious/noTemplateCurlyInString: TextFSM writes its values so
import { expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { failureOf, folderWith, shell } from '../helpers.js';

const fsm = (text, options = {}) => compile(text, { syntax: 'textfsm', ...options });
const withRule = (rule) => `Value A (\\w+)\n\nStart\n  ${rule}\n`;

test('the library runs a template any number of times', () => {
  const template = fsm(`\ufeff${withRule('^${A} -> Record')}`);
  expect(template.run('x\r\ny')).toEqual([{ a: 'x' }, { a: 'y' }]);
  expect(template.run(Buffer.from('é'))).toEqual([{ a: 'é' }]);
  expect(failureOf(() => fsm(withRule('^a'), { strict: true }))).toMatchObject({ code: 'USAGE' });
});

test('a backreference in a lookbehind has the width of its group', () => {
  expect(fsm(withRule('^(.).(?<=\\1)${A} -> Record')).run('aax\naby')).toEqual([{ a: 'x' }]);
});

test.each([
  ['^${B}', 'there is no value B'],
  ['^a$', 'this $ names no value'],
  ['^(a', 'never closed'],
  ['^\\N{DASH}', 'cannot be translated'],
  ['^a -> Lost', 'there is no state Lost'],
  ['^a -> Continue Start', 'Continue cannot change the state'],
])('the rule %s is refused with its line', (rule, message) => {
  const { status, stderr } = shell('jtx -t t.textfsm', folderWith({ 't.textfsm': withRule(rule) }));
  expect(status).toBe(2);
  expect(stderr).toContain(message);
  expect(stderr).toContain('t.textfsm:4');
});

test('Error refuses the line', () => {
  const failure = failureOf(() => fsm(withRule('^b -> Error "no b"')).run('a\nb\n'));
  expect(failure).toMatchObject({ code: 'INPUT_SHAPE', message: expect.stringContaining('no b') });
});

test('a regex that runs away is stopped at the time limit', { timeout: 60_000 }, () => {
  expect(failureOf(() => fsm(withRule('^(a*)*\\1$$')).run(`${'a'.repeat(60)}!`))).toMatchObject({
    code: 'LIMIT_REGEX',
  });
});

test.each([
  ['^(\\s*=*)*\\s*$$', `${' '.repeat(80)}7`],
  ['^(\\w+\\s?)+$$', `${'a'.repeat(80)} 7!`],
  ['^((a{1,3}|b)+ *){2,}?$$', `${'a'.repeat(80)}7`],
])('the rule %s, with a repeat inside a repeat, ends on a line that it does not match', (rule, line) => {
  expect(fsm(`Value N (\\d)\n\nStart\n  ${rule}\n  ^\\D*\${N} -> Record\n`).run(line)).toEqual([{ n: '7' }]);
});

test('the extension of a template may be in upper case', () => {
  const folder = folderWith({ 'A.TEXTFSM': 'Value N (\\d)\n\nStart\n  ^${N} -> Record\n' });
  expect(shell('echo 7 | jtx -t A.TEXTFSM', folder).stdout).toBe('[{"n":"7"}]\n');
});

test('a row waits for its Fillup value, and no longer', async () => {
  const template = fsm('Value Required A (\\d)\nValue Fillup B (\\w)\n\nStart\n  ^${A} -> Record\n  ^${B}\n');
  const events = [];
  function* lines() {
    for (const line of '1x2') {
      events.push(line);
      yield `${line}\n`;
    }
  }
  for await (const row of template.stream(lines())) events.push(row);
  expect(events).toEqual(['1', 'x', { a: '1', b: 'x' }, '2', { a: '2', b: 'x' }]);
});

test.each(['../out.textfsm', 'link.textfsm'])('an index cannot name %s, outside its folder', (name) => {
  const folder = folderWith({
    'in/index': `Template, Hostname, Platform, Command\n${name}, .*, ios, show\n`,
    'out.textfsm': withRule('^${A}'),
  });
  const result = shell('ln -s ../out.textfsm in/link.textfsm; jtx ntc ios show --templates in', folder, 'a');
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('outside the folder') });
});
