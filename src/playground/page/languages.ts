import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { javascriptLanguage } from '@codemirror/lang-javascript';
import { jsonLanguage } from '@codemirror/lang-json';
import { xmlLanguage } from '@codemirror/lang-xml';
import { EditorState, type Extension, Prec } from '@codemirror/state';
import { Decoration, EditorView, keymap, MatchDecorator, ViewPlugin, type ViewUpdate } from '@codemirror/view';

function colouring(regexp: RegExp, name: string): Extension {
  const decorator = new MatchDecorator({ regexp, decoration: Decoration.mark({ class: name }) });
  const plugin = (view: EditorView) => ({
    marks: decorator.createDeco(view),
    update(update: ViewUpdate): void {
      this.marks = decorator.updateDeco(update, this.marks);
    },
  });
  return ViewPlugin.define(plugin, { decorations: ({ marks }) => marks });
}

/** A bracket is closed before a quote too, for a hole at the end of a pattern. */
const CLOSING = { brackets: [...`([{"'`], before: `)]}:;,"'` };

/** Text is not wrapped, so that a table's columns stay in line. */
export const LANGUAGES = {
  text: [],
  xml: [xmlLanguage, EditorView.lineWrapping],
  html: [xmlLanguage, EditorView.lineWrapping],
  json: [jsonLanguage, EditorView.lineWrapping],
  mustache: [colouring(/\{\{\{.*?\}\}\}|\{\{.*?\}\}/g, 'jtx-word'), EditorView.lineWrapping],
  // The relaxed form of a template is a JavaScript expression.
  template: [
    javascriptLanguage.configure({ top: 'SingleExpression' }),
    colouring(/(?<=["'{,\s])\$\w+(?=["']?\s*:)|=>\s*\w+/g, 'jtx-word'),
    closeBrackets(),
    Prec.high([EditorState.languageData.of(() => [{ closeBrackets: CLOSING }]), keymap.of(closeBracketsKeymap)]),
    EditorView.lineWrapping,
  ],
} satisfies Record<string, Extension>;

export type Language = keyof typeof LANGUAGES;
