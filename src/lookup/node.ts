import { existsSync, readFileSync } from 'node:fs';
import { JtxError, type Warn } from '../base/errors.js';
import { packageFile } from './files.js';
import { findTemplate } from './templates.js';
import { sourceText } from './text.js';

const IN_A_BUNDLE = "jtx's own templates are not in your bundle: import jtx-cli/templates/NAME.json, and compile that.";

function pathOf(wanted: string): string {
  if (existsSync(packageFile('template.schema.json')))
    return findTemplate(wanted, 'json', { advice: 'jtx list shows the names; compile takes a template itself.' });
  // In a user's bundle, a templates folder that lies where this package's would is somebody else's.
  return findTemplate(wanted, 'json', { advice: IN_A_BUNDLE, withBundled: false });
}

/** The template that `-t` would find. */
export function readTemplate(wanted: string, warn: Warn): { text: string; file: string } {
  const file = pathOf(wanted);
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(file);
  } catch (cause) {
    const hint = 'A relative path starts from the working folder.';
    throw new JtxError('FILE_READ', `cannot read: ${(cause as Error).message}`, { location: { file }, hint, cause });
  }
  return { file, text: sourceText(bytes, file, (message, location) => warn(message, { ...location, file })) };
}
