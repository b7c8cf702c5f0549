import type { Extension } from '@codemirror/state';
import type { Inspection, SelectorReport } from '../inspect.js';
import type { Outcome, Shown } from '../run.js';
import { covers, type Message, type Pane, type PlayInput, shownPart } from '../setup.js';
import type { Table } from '../table.js';
import { byId, element, plural } from './dom.js';
import { Editor, type Mark } from './editor.js';
import { showTable } from './result-table.js';

const PANE_NAMES: Record<Pane, string> = { template: 'Template', input: 'Input', mustache: 'Mustache' };

function showCut(id: string, { text, length }: Shown, remark: string): void {
  const notice = byId(`${id}-cut`);
  notice.hidden = text.length === length;
  notice.textContent = `Showing the first ${text.length.toLocaleString('en')} of ${plural(length, 'character')}. ${remark}`;
}

function missMessage({ from, to, line, path, advice = [] }: SelectorReport): Message {
  const text = `the selector${path && ` for ${path}`} never matched`;
  return { kind: 'note', text, hint: advice.join('; '), places: [{ pane: 'template', line, from, to }] };
}

/** A template for many forms of an input has many misses in each. Then only the one at the cursor is spelt out. */
function summed(misses: Message[], current: SelectorReport | undefined): Message[] {
  if (misses.length <= 3) return misses;
  const text = `${misses.length} selectors never matched, and are underlined`;
  const all: Message = { kind: 'note', text, places: misses[0]?.places ?? [] };
  return current?.advice ? [missMessage(current), all] : [all];
}

/** The panes, and all that is marked in them and said about them. */
export class View {
  readonly editors: Record<Pane | 'result' | 'output', Editor>;
  hasResult = false;
  private messages: Message[] = [];
  private notices: Message[] = [];
  private inspection?: Inspection;
  private table?: Table;

  constructor(onEdit: (pane: Pane) => void, onMove: () => void, completion: Extension) {
    const editable = (pane: Pane) => ({ label: PANE_NAMES[pane], onEdit: () => onEdit(pane) });
    this.editors = {
      input: new Editor(byId('input'), { ...editable('input'), language: 'text', hint: 'Paste here, or drop a file' }),
      template: new Editor(byId('template'), {
        ...editable('template'),
        language: 'template',
        onMove,
        extension: completion,
      }),
      mustache: new Editor(byId('mustache'), { ...editable('mustache'), language: 'mustache' }),
      result: new Editor(byId('result'), { label: 'Result', language: 'json' }),
      output: new Editor(byId('output'), { label: 'Output', language: 'text' }),
    };
  }

  /** The selector that the cursor is on. */
  get current(): SelectorReport | undefined {
    return this.inspection?.selectors.find((selector) => covers(selector, this.editors.template.cursor));
  }

  showInput({ text }: PlayInput): void {
    const shown = { text: shownPart(text), length: text.length };
    // Undoing would bring back only the part that was shown.
    const canUndo = byId('input-cut').hidden === true && shown.text === text;
    this.editors.input.setText(shown.text, shown.text !== text, canUndo);
    showCut('input', shown, 'The template runs on all of it, but it cannot be edited here.');
  }

  showOutcome({ source, result, table, output, messages }: Outcome): void {
    if (source) this.editors.input.setLanguage(source);
    for (const [id, shown] of [
      ['result', result],
      ['output', output],
    ] as const) {
      // The last good text stays while the user types, but must not pass for the present one.
      byId(id).classList.toggle('stale', !shown);
      byId(`${id}-status`).textContent = shown || this.editors[id].text === '' ? '' : 'out of date';
      if (!shown) continue;
      this.editors[id].setText(shown.text);
      showCut(id, shown, 'The command gives all.');
    }
    byId('table').classList.toggle('stale', !table);
    if (table) {
      this.table = table;
      this.showResultForm();
    }
    this.hasResult = result !== undefined;
    this.messages = messages;
    this.listMessages();
    this.mark();
  }

  /** The table is built only while it is shown. */
  showResultForm(): void {
    if (this.table && byId<HTMLInputElement>('as-table').checked) showTable(this.table);
  }

  showInspection(inspection: Inspection | undefined): void {
    this.inspection = inspection;
    const { current } = this;
    const count = current?.matches === undefined ? '' : plural(current.matches, 'match', 'matches');
    byId('template-status').textContent = [current?.path, count].filter(Boolean).join(': ');
    byId('input-status').textContent = inspection?.leftoverCount ? plural(inspection.leftoverCount, 'leftover') : '';
    this.editors.input.reveal(inspection?.matched ?? []);
    this.listMessages();
    this.mark();
  }

  /** What an action of the user's has to say. It stays until the next one. */
  notify(notices: Message[]): void {
    this.notices = notices;
    this.listMessages();
  }

  private get misses(): Message[] {
    return this.inspection?.selectors.filter(({ advice }) => advice).map(missMessage) ?? [];
  }

  private listMessages(): void {
    const link = ({ pane, line, from }: Message['places'][number]): HTMLElement =>
      element(
        'button',
        { className: 'place', disabled: from === undefined, onclick: () => this.editors[pane].goTo(from ?? 0) },
        `${PANE_NAMES[pane]}, line ${line}`,
      );
    const list = byId('messages');
    const all = [...this.notices, ...this.messages, ...summed(this.misses, this.current)];
    const key = JSON.stringify(all);
    // A screen reader would read them all again.
    if (list.dataset.key === key) return;
    list.dataset.key = key;
    list.replaceChildren(
      ...all.map(({ kind, text, hint = '', places }) =>
        element(
          'li',
          { className: kind },
          element('b', {}, kind),
          element('span', {}, text),
          ...places.map(link),
          element('span', { className: 'hint' }, hint),
        ),
      ),
    );
  }

  private mark(): void {
    const { selectors = [], matched = [], leftovers = [], cells = [], holes } = this.inspection ?? {};
    const { current } = this;
    const marks: Record<Pane, Mark[]> = {
      input: [
        ...matched.map((range): Mark => ({ ...range, kind: 'matched' })),
        ...cells.map((cell): Mark => ({ ...cell, kind: 'cell' })),
        ...leftovers.map(({ from, to, text }): Mark => ({ from, to, kind: 'leftover', title: text })),
      ],
      template: selectors
        .filter(({ matches, advice }) => matches === 0 && !advice)
        .map(({ from, to }): Mark => ({ from, to, kind: 'unmatched', title: 'no match in this input' })),
      mustache: [],
    };
    if (current) marks.template.push({ ...current, kind: 'current' });
    for (const pane of ['template', 'input'] as const)
      for (const hole of holes?.[pane] ?? []) marks[pane].push({ ...hole, kind: 'hole' });
    for (const { kind, text, hint, places } of [...this.messages, ...this.misses])
      for (const { pane, from = 0, to = 0 } of places)
        marks[pane].push({ from, to, kind, title: hint ? `${text}: ${hint}` : text });
    for (const pane of Object.keys(marks) as Pane[]) this.editors[pane].mark(marks[pane]);
  }
}
