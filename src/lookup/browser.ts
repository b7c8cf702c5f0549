import { JtxError } from '../base/errors.js';

export function readTemplate(): never {
  throw new JtxError('USAGE', 'load reads files, so it works only in Node', {
    hint: 'Import the template, such as jtx-cli/templates/df.json, and pass it to compile.',
  });
}
