import { globFor } from '../input/glob.js';
import { ESCAPERS } from '../output/render/escapes.js';
import { type Setup, SWITCHES } from './setup.js';

const word = (text: string): string => (/^[\w./:=@%+-]+$/.test(text) ? text : ESCAPERS.shell(text));

/** A POSIX shell command that gives the same result. `name` is that of a bundled template that has not been changed. */
export function commandLine({ template, input, options, mustache }: Setup, name?: string): string {
  const variables = Object.entries(options.var ?? {}).flatMap(([key, value]) => ['--var', `${key}=${value}`]);
  const transform = [
    ...(name === undefined ? ['-e', template.trim()] : ['-t', name]),
    ...(options.from ? ['--from', options.from] : []),
    ...variables,
    ...SWITCHES.filter((flag) => options[flag]).map((flag) => `--${flag}`),
  ];
  const render = mustache && [
    ...['-e', mustache.text, '--escape', mustache.escape, ...variables],
    ...(options.strict ? ['--strict'] : []),
  ];
  const rest = render ? ` | jtx render ${render.map(word).join(' ')}` : '';
  if (input.file !== undefined) {
    const encoding = input.encoding ? ['--encoding', input.encoding] : [];
    const member = input.member === undefined ? [] : ['--member', globFor(input.member)];
    return `jtx ${[...transform, ...encoding, ...member, input.file.replace(/^-(?=.)/, './-')].map(word).join(' ')}${rest}`;
  }
  let end = 'END';
  while (input.text.includes(end)) end += '_';
  // The text is UTF-8 by now, whatever it declares.
  const encoding = /^<\?xml[^>]*encoding\s*=\s*.(?!utf-8)|<meta[^>]*charset/i.test(input.text)
    ? ' --encoding utf-8'
    : '';
  return `jtx ${transform.map(word).join(' ')}${encoding} <<'${end}'${rest}\n${input.text.replace(/(?<=[^\n])$/, '\n')}${end}`;
}
