import { expect, test } from 'vitest';
import { formSchemas } from '../../../src/sources/text/forms.js';
import schema from '../../../template.schema.json' with { type: 'json' };

test('the schema has the forms of their table, as node scripts/schema.js writes them', () => {
  expect(schema.definitions.records.anyOf.slice(1)).toEqual(formSchemas());
});
