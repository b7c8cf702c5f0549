import { autocompletion } from '@codemirror/autocomplete';
import { javascriptLanguage } from '@codemirror/lang-javascript';
import { jsonLanguage } from '@codemirror/lang-json';
import { xmlLanguage } from '@codemirror/lang-xml';
import type { Extension } from '@codemirror/state';
import { Decoration, EditorView, MatchDecorator, ViewPlugin, type ViewUpdate } from '@codemirror/view';
import { complete } from './completion.js';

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
    autocompletion({ override: [complete], icons: false }),
    EditorView.lineWrapping,
  ],
} satisfies Record<string, Extension>;

export type Language = keyof typeof LANGUAGES;
