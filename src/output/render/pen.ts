/** Gives the text to write for each piece of a template, in one kind of escaping. It keeps its state in the cursor. */
export interface Pen<State> {
  literal(text: string): (cursor: State) => string;
  value(name: string, isRaw: boolean): (text: string, cursor: State) => string;
  /** Gives what was held back. */
  end?(cursor: State): string;
}
