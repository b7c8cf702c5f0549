import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { bracketMatching, syntaxHighlighting } from '@codemirror/language';
import {
  Annotation,
  Compartment,
  EditorState,
  type Extension,
  StateEffect,
  StateField,
  Transaction,
} from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import type { Range } from '../setup.js';
import { LANGUAGES, type Language } from './languages.js';

export interface Mark extends Range {
  kind: 'error' | 'warning' | 'note' | 'matched' | 'leftover' | 'unmatched' | 'current' | 'hole' | 'cell';
  /** For a hole or a cell: its number, which decides its colour. */
  index?: number;
  title?: string;
}

interface Settings {
  label: string;
  language: Language;
  hint?: string;
  extension?: Extension;
  /** Called when the user has changed the text. Without it the editor is read-only. */
  onEdit?(): void;
  onMove?(): void;
}

/** As many as marks.css has. */
const COLOURS = 6;

const byThePage = Annotation.define<boolean>();
const setMarks = StateEffect.define<DecorationSet>();

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((effect) => effect.is(setMarks))?.value ?? old.map(changes),
  provide: (field) => EditorView.outerDecorations.from(field),
});

export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();
  private readonly lock = new Compartment();

  constructor(
    parent: HTMLElement,
    private readonly settings: Settings,
  ) {
    const { label, language, hint, extension = [], onEdit, onMove } = settings;
    const extensions = [
      lineNumbers(),
      history(),
      bracketMatching(),
      syntaxHighlighting(classHighlighter),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      hint ? placeholder(hint) : [],
      marks,
      extension,
      this.language.of(LANGUAGES[language]),
      this.lock.of(EditorState.readOnly.of(!onEdit)),
      EditorView.contentAttributes.of({ 'aria-label': label }),
      // The page takes a dropped file, and decodes it as the command would.
      EditorView.domEventHandlers({ drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length) }),
      EditorView.updateListener.of(({ docChanged, selectionSet, transactions }) => {
        if (transactions.some((transaction) => transaction.annotation(byThePage))) return;
        if (docChanged) onEdit?.();
        else if (selectionSet) onMove?.();
      }),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get cursor(): number {
    return this.view.state.selection.main.head;
  }

  /** Only what differs is replaced, so that the view stays where it is. */
  setText(text: string, isLocked = !this.settings.onEdit, canUndo = !isLocked): void {
    const old = this.text;
    const most = Math.min(old.length, text.length);
    let [from, tail] = [0, 0];
    while (from < most && old[from] === text[from]) from++;
    while (tail < most - from && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    this.view.dispatch({
      changes: { from, to: old.length - tail, insert: text.slice(from, text.length - tail) },
      selection: this.settings.onEdit && { anchor: 0 },
      scrollIntoView: false,
      effects: this.lock.reconfigure(EditorState.readOnly.of(isLocked)),
      annotations: [byThePage.of(true), isolateHistory.of('full'), Transaction.addToHistory.of(canUndo)],
    });
    if (this.settings.onEdit) this.view.scrollDOM.scrollTo(0, 0);
  }

  setLanguage(language: Language): void {
    if (this.language.get(this.view.state) === LANGUAGES[language]) return;
    this.view.dispatch({ effects: this.language.reconfigure(LANGUAGES[language]) });
  }

  mark(all: Mark[]): void {
    const ranges = all
      .filter(({ from, to }) => from < to && to <= this.view.state.doc.length)
      .map(({ from, to, kind, title, index }) => {
        const colour = index === undefined ? '' : ` colour-${index % COLOURS}`;
        return Decoration.mark({ class: `jtx-${kind}${colour}`, attributes: title ? { title } : {} }).range(from, to);
      });
    this.view.dispatch({ effects: setMarks.of(Decoration.set(ranges, true)) });
  }

  /** Scrolls this editor, and not the page, to the first of the ranges that is level with the view, or else the first. */
  reveal(ranges: Range[]): void {
    const { view } = this;
    const { scrollDOM: box } = view;
    const topOf = ({ from }: Range): number => view.lineBlockAt(Math.min(from, view.state.doc.length)).top;
    const level = ranges.find(
      (range) => topOf(range) >= box.scrollTop && topOf(range) < box.scrollTop + box.clientHeight,
    );
    const range = level ?? ranges[0];
    if (!range || range.from > view.state.doc.length) return;
    if (!level) box.scrollTop = topOf(range) - box.clientHeight / 3;
    if (view.lineWrapping) return;
    const left = (range.from - view.state.doc.lineAt(range.from).from) * view.defaultCharacterWidth;
    const room = box.clientWidth * 0.8;
    if (left < box.scrollLeft || left > box.scrollLeft + room) box.scrollLeft = left > room ? left - room / 2 : 0;
  }

  goTo(offset: number): void {
    this.view.dispatch({ selection: { anchor: Math.min(offset, this.view.state.doc.length) }, scrollIntoView: true });
    this.view.focus();
  }
}
