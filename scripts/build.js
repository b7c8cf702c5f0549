import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

const common = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };

// The command needs these on every start, and one file loads faster than many.
const inlined = { commander: 'LICENSE', 'get-east-asian-width': 'license' };
const notices = Object.entries(inlined).map(
  ([name, file]) => `/*! ${name}\n${readFileSync(`node_modules/${name}/${file}`, 'latin1').replace(/[^\n -~]/g, '')}*/`,
);

await Promise.all([
  build({ ...common, entryPoints: ['src/index.ts'], outfile: 'dist/index.js', format: 'esm', packages: 'external' }),
  build({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/cli.cjs',
    format: 'cjs',
    minify: true,
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: `'use strict';const bundleUrl = require('node:url').pathToFileURL(__filename).href;` },
    footer: { js: notices.join('\n') },
  }),
]);
