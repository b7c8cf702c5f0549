import { autocompletion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import schema from '../../../template.schema.json' with { type: 'json' };
import { offersAt } from '../completion/offers.js';
import type { Schema } from '../completion/schema.js';
import type { Setup } from '../setup.js';
import { Runner } from './runner.js';

export function completion(currentSetup: () => Setup): Extension {
  const probes = new Runner();
  const complete = async ({ state, pos, explicit }: CompletionContext): Promise<CompletionResult | null> => {
    const template = state.doc.toString();
    const found = offersAt(schema as unknown as Schema, template, pos, explicit);
    const offers =
      found && 'isRecordSelector' in found
        ? (await probes.ask('attributesAt', { ...currentSetup(), template }, pos, found)).value
        : found;
    return offers?.options.length ? { ...offers, validFor: /^(?:\$|(?:\.\.\/)*@)?[\w-]+$/ } : null;
  };
  // Offers that fit equally well keep their order, which for columns is the input's.
  return autocompletion({ override: [complete], icons: false, compareCompletions: () => 0 });
}
