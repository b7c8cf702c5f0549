import { type Options, SWITCHES } from '../setup.js';
import { byId } from './dom.js';

const source = (): HTMLSelectElement => byId('from');
const variables = (): HTMLTextAreaElement => byId('variables');

/** The variables as they were given. The box could not tell a line of a value from a further variable. */
let given = { text: '', values: {} as Options['var'] };

export function showOptions(options: Options): void {
  source().value = options.from ?? '';
  for (const name of SWITCHES) byId<HTMLInputElement>(name).checked = options[name] ?? false;
  variables().value = Object.entries(options.var ?? {})
    .map(([name, value]) => `${name}=${value}`)
    .join('\n');
  given = { text: variables().value, values: options.var };
}

export function chosenOptions(): Options {
  // A line that names nothing goes on with the value before it.
  const assignments = variables()
    .value.replace(/\n+$/, '')
    .matchAll(/^([\w-]+)=(.*(?:\n(?![\w-]+=).*)*)/gm);
  const options: Options = {
    from: (source().value || undefined) as Options['from'],
    var:
      variables().value === given.text
        ? given.values
        : Object.fromEntries([...assignments].map(([, name, value]) => [name, value])),
  };
  for (const name of SWITCHES) options[name] = byId<HTMLInputElement>(name).checked;
  const count = [options.from, ...SWITCHES.map((name) => options[name]), ...Object.keys(options.var ?? {})].filter(
    Boolean,
  ).length;
  byId('options-count').textContent = count > 0 ? ` (${count})` : '';
  return options;
}
