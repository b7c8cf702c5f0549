import { withLineFeeds } from '../../input/lines.js';
import type { Escape } from '../../output/render/escapes.js';
import { inputName, type Message, type Pane, type PlayInput, type Setup } from '../setup.js';
import { completion } from './completion.js';
import { byId } from './dom.js';
import { chosenOptions } from './options.js';
import { Runner } from './runner.js';
import { View } from './view.js';

export const notice = (kind: Message['kind'], text: string): Message => ({ kind, text, places: [] });

/** Keeps what the page shows in step with what the user has written and chosen. */
export class Workbench {
  readonly view: View = new View(
    (pane) => this.edited(pane),
    () => this.moved(),
    completion(() => this.setup),
  );
  private input: PlayInput = { text: '' };
  /** The user's own inputs that a sample or a file has replaced. */
  private readonly setAside: PlayInput[] = [];
  private isSample = false;
  private inspectedAt?: number;
  private readonly runs = new Runner();
  private readonly inspections = new Runner();

  get setup(): Setup {
    const { template, mustache } = this.view.editors;
    const mode = byId<HTMLSelectElement>('escape').value as Escape;
    return {
      template: template.text,
      input: this.input,
      options: chosenOptions(),
      mustache: byId<HTMLInputElement>('staged').checked ? { text: mustache.text, escape: mode } : undefined,
    };
  }

  setText(pane: 'template' | 'mustache', text: string): void {
    this.view.editors[pane].setText(withLineFeeds(text));
  }

  setInput(input: PlayInput, isSample = false): void {
    if (!this.isSample && this.input.text !== '') this.setAside.push(this.input);
    this.show(input, isSample);
  }

  private show(input: PlayInput, isSample: boolean): void {
    this.isSample = isSample;
    this.input = { ...input, text: withLineFeeds(input.text) };
    this.view.showInput(this.input);
    byId('input-name').textContent = isSample ? 'sample' : (inputName(input) ?? '');
    byId('restore').hidden = this.setAside.length === 0;
  }

  restoreInput(): void {
    const earlier = this.setAside.pop();
    if (earlier) this.show(earlier, false);
  }

  async refresh(): Promise<void> {
    document.body.ariaBusy = 'true';
    const running = this.runs.ask('run', this.setup).then(({ value, failure }) => {
      this.view.showOutcome(value ?? { messages: [failure] });
      document.body.ariaBusy = 'false';
    });
    await Promise.all([running, this.inspect()]);
  }

  private async inspect(): Promise<void> {
    this.inspectedAt = this.view.current?.from;
    const { value } = await this.inspections.ask('inspect', this.setup, this.view.editors.template.cursor);
    this.view.showInspection(value);
    this.inspectedAt = this.view.current?.from;
  }

  private edited(pane: Pane): void {
    if (pane === 'input') {
      this.input = { text: this.view.editors.input.text };
      this.isSample = false;
      byId('input-name').textContent = '';
    }
    this.view.notify([]);
    void this.refresh();
  }

  private moved(): void {
    if (this.view.current?.from !== this.inspectedAt) void this.inspect();
  }
}
