import { checkMemory } from './limits.js';
import { ExactNumber, NotNativeJson } from './number.js';
import type { Value } from './value.js';

export type Token = 'key' | 'string' | 'number' | 'word';

export interface Style {
  /** A line for each item, indented by two spaces a level. */
  pretty?: boolean;
  paint?: (token: Token, text: string) => string;
}

export function lineBreak(style: Style, depth: number): string {
  return style.pretty ? `\n${'  '.repeat(depth)}` : '';
}

function painted(style: Style, token: Token, text: string): string {
  return style.paint ? style.paint(token, text) : text;
}

export function keyText(key: string, style: Style): string {
  return painted(style, 'key', JSON.stringify(key)) + (style.pretty ? ': ' : ':');
}

/** JSON text, with every number as it was spelt. */
export function stringify(value: Value, style: Style = {}, depth = 0): string {
  checkMemory();
  if (typeof value === 'string') return painted(style, 'string', JSON.stringify(value));
  if (typeof value === 'number' || value instanceof ExactNumber) return painted(style, 'number', String(value));
  if (typeof value === 'boolean' || value === null) return painted(style, 'word', String(value));
  const before = lineBreak(style, depth + 1);
  let body = '';
  if (Array.isArray(value)) {
    for (const item of value) body += (body ? ',' : '') + before + stringify(item, style, depth + 1);
    return body ? `[${body}${lineBreak(style, depth)}]` : '[]';
  }
  for (const key of Object.keys(value)) {
    body += (body ? ',' : '') + before + keyText(key, style) + stringify(value[key] as Value, style, depth + 1);
  }
  return body ? `{${body}${lineBreak(style, depth)}}` : '{}';
}

/** `stringify` for many values. It uses the faster `JSON.stringify` until it meets a number that needs its own digits. */
export function stringifier(style: Style): (value: Value, depth: number) => string {
  let native = !style.pretty && !style.paint;
  return (value, depth) => {
    if (native) {
      try {
        return JSON.stringify(value);
      } catch (error) {
        if (!(error instanceof NotNativeJson)) throw error;
        native = false;
      }
    }
    return stringify(value, style, depth);
  };
}
