import { formatJson } from '../authoring/format.js';
import { infer } from '../authoring/infer/infer.js';
import { inferSheets } from '../authoring/infer/rows.js';
import { attributesAt } from './completion/attributes.js';
import { openInput } from './decode.js';
import { inspect } from './inspect.js';
import { run } from './run.js';
import type { Options, Setup } from './setup.js';
import { withTest } from './template-text.js';

/** What a task made, and what it had to say. */
function withWarnings<T>(make: (warn: (message: string) => void) => T): T & { warnings: string[] } {
  const warnings: string[] = [];
  return { ...make((message) => warnings.push(message)), warnings };
}

/** All that may take long, and so runs in a worker. */
export const TASKS = {
  run,
  inspect,
  attributesAt,
  withTest,
  decode: (bytes: Uint8Array, { from }: Options) => withWarnings((warn) => openInput(bytes, { from, warn })),
  draft: ({ input, options }: Setup) =>
    withWarnings((warn) => {
      if (input.workbook) return { text: `${formatJson(inferSheets([{ text: input.text, warn }]))}\n` };
      const sample = new TextEncoder().encode(input.text);
      return { text: `${formatJson(infer([sample], { ...options, encoding: 'utf-8', warn }))}\n` };
    }),
};

export type Tasks = typeof TASKS;
