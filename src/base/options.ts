import { JtxError } from './errors.js';
import { suggest } from './suggest.js';

export function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new JtxError('USAGE', `${option} cannot be "${value}"`, { hint: suggest(String(value), choices) });
}

export function stringMap(record: Record<string, string> = {}): Map<string, string> {
  return new Map(Object.entries(record).map(([name, value]) => [name, String(value)]));
}
