// Ties each control to what it does.
import { withLineFeeds } from '../../input/lines.js';
import { ESCAPES, escapeForFile } from '../../output/render/escapes.js';
import { commandLine } from '../command-line.js';
import { type PageData, shownPart } from '../setup.js';
import { openBundled } from '../template-text.js';
import { attachCheatSheet } from './cheat-sheet.js';
import { attachDividers } from './dividers.js';
import { byId, bytesOf, download, element, onDrop } from './dom.js';
import { chosenOptions, showOptions } from './options.js';
import { type Answer, Runner } from './runner.js';
import { notice, Workbench } from './workbench.js';

const STARTER = `// A list is [records, template for each].
// Each {} in a pattern takes a value.
[{$start: "^{name}: flags"}, {
  name: "@name",
  mtu: "mtu {:int}",
  ip: "inet {:ipv4}",
  mac: "ether {:mac} => upper",
  sent: "TX packets {:int}"
}]
`;

const data: PageData = JSON.parse(byId('data').textContent ?? '');
const files = Object.entries(data.bundled);
const bundled = new Map(
  files.filter(([file]) => file.endsWith('.json')).map(([file, text]) => [file.slice(0, -5), openBundled(text)]),
);
const bench = new Workbench();
const { view } = bench;
const chores = new Runner();
const chooser = byId<HTMLSelectElement>('bundled');
const mustacheChooser = byId<HTMLSelectElement>('bundled-mustache');
const escapeChooser = byId<HTMLSelectElement>('escape');

/** Does an action of the user's, and then runs the template. */
async function act(action: () => unknown): Promise<void> {
  view.notify([]);
  try {
    await action();
  } catch (error) {
    view.notify([notice('error', (error as Error).message)]);
  }
  await bench.refresh();
}

function textFrom({ value, failure }: Answer<{ text: string; warnings: string[] }>): string | undefined {
  view.notify(failure ? [failure] : value.warnings.map((text) => notice('warning', text)));
  return value?.text;
}

function choose(name: string, withSample = true): void {
  const { template = '', sample = '' } = bundled.get(name) ?? {};
  chooser.value = name;
  bench.setText('template', template);
  if (!withSample) return;
  bench.setInput({ text: sample }, true);
  showOptions({ ...chosenOptions(), from: undefined, slurp: false });
}

function chooseMustache(file: string): void {
  mustacheChooser.value = file;
  escapeChooser.value = escapeForFile(file);
  bench.setText('mustache', data.bundled[file] ?? '');
}

async function draft(): Promise<void> {
  const text = textFrom(await chores.ask('draft', bench.setup));
  if (text === undefined) return;
  chooser.value = '';
  bench.setText('template', text);
}

async function open(file: File, pane: string): Promise<void> {
  const bytes = await bytesOf(file).catch(() => {
    throw new Error(`${file.name} could not be read or unpacked`);
  });
  const answer = await chores.ask('decode', bytes, pane === 'input' ? chosenOptions() : {});
  const text = textFrom(answer);
  if (text === undefined) return;
  if (pane === 'template' || pane === 'mustache') bench.setText(pane, text);
  else bench.setInput({ text, file: file.name, member: answer.value?.member, workbook: answer.value?.workbook });
}

async function save(): Promise<void> {
  const { setup } = bench;
  const { value } = view.hasResult ? await chores.ask('withTest', setup) : {};
  download(`${chooser.value || 'template'}.json`, value ?? setup.template);
  if (value === undefined)
    view.notify([notice('warning', 'there is no result, so the template is saved with no new test')]);
}

async function copyCommand(): Promise<void> {
  const { setup } = bench;
  const { file, text } = setup.input;
  const needsPipe = file === undefined && (shownPart(text) !== text || text.includes('\0'));
  const input = needsPipe ? { text: '', file: '-' } : setup.input;
  const name = [...bundled].find(([, { template }]) => template === setup.template)?.[0];
  await navigator.clipboard.writeText(commandLine({ ...setup, input }, name));
  view.notify([
    needsPipe
      ? notice('warning', 'the command is copied, but cannot hold this input. Pipe it in.')
      : notice('note', 'the command is copied'),
  ]);
}

function fillChoosers(): void {
  const option = (value: string, label = value): HTMLOptionElement => element('option', { value }, label);
  for (const label of [...new Set([...bundled.values()].map(({ topic }) => topic))].sort()) {
    const names = [...bundled].filter(([, { topic }]) => topic === label).map(([name]) => name);
    chooser.append(element('optgroup', { label }, ...names.sort().map((name) => option(name))));
  }
  for (const [file] of files) if (file.endsWith('.mustache')) mustacheChooser.append(option(file, file.slice(0, -9)));
  escapeChooser.append(...ESCAPES.map((mode) => option(mode, `escape: ${mode}`)));
}

async function start(): Promise<void> {
  const given = withLineFeeds(data.template ?? '');
  const name = files.find(([, text]) => text === given)?.[0].slice(0, -5);
  fillChoosers();
  showOptions(data.options);
  chooseMustache('table.html.mustache');
  if (data.input) bench.setInput(data.input);
  if (name) choose(name, !data.input);
  else if (data.template !== undefined) bench.setText('template', given);
  else if (data.input) await draft();
  else {
    bench.setText('template', STARTER);
    bench.setInput({ text: bundled.get('ifconfig')?.sample ?? '' }, true);
  }
}

const picker = byId<HTMLInputElement>('file');
const actions: [id: string, event: string, action: () => unknown][] = [
  ['bundled', 'change', () => choose(chooser.value)],
  ['bundled-mustache', 'change', () => chooseMustache(mustacheChooser.value)],
  ['escape', 'change', () => {}],
  ['options', 'input', () => {}],
  ['staged', 'change', () => {}],
  ['open', 'click', () => picker.click()],
  ['file', 'change', () => picker.files?.[0] && open(picker.files[0], 'input').finally(() => picker.form?.reset())],
  ['restore', 'click', () => bench.restoreInput()],
  ['draft', 'click', draft],
  ['download', 'click', save],
  ['copy', 'click', copyCommand],
];
for (const [id, event, action] of actions) byId(id).addEventListener(event, () => act(action));
onDrop((file, target) => act(() => open(file, target.closest('.editor')?.id ?? 'input')));
byId('as-table').onchange = () => view.showResultForm();
attachDividers();
attachCheatSheet();
void act(start);
