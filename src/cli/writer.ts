import os from 'node:os';
import type { Token } from '../base/stringify.js';
import { JsonWriter } from '../output/json-writer.js';
import type { Destination } from './io/destination.js';
import { Spool } from './io/spool.js';

export interface OutputFlags {
  output?: string;
  pretty?: boolean;
  compact?: boolean;
  lines?: boolean;
}

const COLOURS: Record<Token, string> = { key: '1;34', string: '32', number: '36', word: '35' };

export function isPretty(flags: OutputFlags, destination: Destination): boolean {
  return flags.pretty ?? (destination.isTerminal && !flags.compact && !flags.lines);
}

export function jsonWriter(flags: OutputFlags, destination: Destination): JsonWriter {
  const paint = destination.colour
    ? (token: Token, text: string): string => `\x1b[${COLOURS[token]}m${text}\x1b[0m`
    : undefined;
  return new JsonWriter(
    destination,
    { pretty: isPretty(flags, destination), lines: flags.lines, paint },
    () => new Spool(os.tmpdir()),
  );
}
