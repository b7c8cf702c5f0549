// Writes the record selectors into template.schema.json, from their table. A test fails if they differ.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const contents =
  "import { formSchemas } from './src/sources/text/forms.ts'; console.log(JSON.stringify(formSchemas()));";
const { outputFiles } = buildSync({
  stdin: { contents, resolveDir: '.' },
  bundle: true,
  platform: 'node',
  write: false,
});
const forms = JSON.parse(execFileSync(process.execPath, { input: outputFiles[0].text }));

const file = 'template.schema.json';
const schema = JSON.parse(readFileSync(file, 'utf8'));
schema.definitions.records.anyOf.splice(1, Number.POSITIVE_INFINITY, ...forms);
writeFileSync(
  file,
  execFileSync('npx', ['biome', 'format', `--stdin-file-path=${file}`], {
    input: JSON.stringify(schema).replace('{', '{\n'),
  }),
);
