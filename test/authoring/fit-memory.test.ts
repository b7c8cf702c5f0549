import { expect, test, vi } from 'vitest';
import { fitting } from '../../src/authoring/auto/fit.js';
import { JtxError } from '../../src/base/errors.js';

vi.mock('../../src/template/run/job.js', () => ({
  resultsOf() {
    throw new JtxError('LIMIT_SIZE', 'out of memory');
  },
}));

test('a lack of memory is not taken for a template that does not fit', () => {
  const text = JSON.stringify({ $template: ['^kiln {name}$', { name: '@name' }] });
  expect(() => fitting(Buffer.from('kiln east\n'), [{ name: 'kilns', text }])).toThrow('out of memory');
});
