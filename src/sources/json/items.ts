import type { Position } from '../../base/position.js';
import { JsonDocuments, type Walker } from './documents.js';
import { ListWalker } from './list-walker.js';
import { type JsonNode, rootNode } from './node.js';

/** The node of `end` stands for the list: it can be located, but its value is empty. */
export interface JsonEvent {
  kind: 'item' | 'end' | 'value';
  node: JsonNode;
}

/** Reads JSON or JSON Lines. A top-level list is given item by item, and any other top-level value whole. */
export class JsonItems {
  private events: JsonEvent[] = [];
  private readonly input = new JsonDocuments((first, start) => (first === '[' ? this.walk(start) : undefined));

  write(text: string): void {
    this.input.write(text);
  }

  end(mayBeEmpty = false): void {
    this.input.end(mayBeEmpty);
  }

  /** The events since the last call. After a fault, those before it. */
  take(): JsonEvent[] {
    this.noteValues();
    const { events } = this;
    this.events = [];
    return events;
  }

  private noteValues(): void {
    for (const document of this.input.take()) this.events.push({ kind: 'value', node: rootNode(document) });
  }

  private walk(start: Position): Walker {
    this.noteValues();
    const list = rootNode({ value: [], text: '', start });
    return new ListWalker(
      list,
      start,
      0,
      (items) => {
        for (const node of items) this.events.push({ kind: 'item', node });
      },
      () => this.events.push({ kind: 'end', node: list }),
    );
  }
}
