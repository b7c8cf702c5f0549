import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const common = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };

// The command needs these on every start, and one file loads faster than many.
const INLINED = { commander: 'LICENSE', 'get-east-asian-width': 'license' };
const notices = Object.entries(INLINED).map(
  ([name, file]) => `/*! ${name}\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}*/`,
);

// Each of these is slow to load, and the command has no need of it. commander spawns only for a feature that jtx does not use.
const STAND_INS = {
  'node:child_process': '',
  'node:module': 'export const createRequire = () => nodeRequire;',
};
const standIns = {
  name: 'stand-ins',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path }) =>
      path in STAND_INS ? { path, namespace: 'stand-in' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({ contents: STAND_INS[path] }));
  },
};

const [, { outputFiles }] = await Promise.all([
  build({ ...common, entryPoints: ['src/index.ts'], outfile: 'dist/index.js', format: 'esm', packages: 'external' }),
  build({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    write: false,
    format: 'cjs',
    minify: true,
    plugins: [standIns],
    define: { 'import.meta.url': 'bundleUrl' },
    banner: {
      js: `(function (require, __filename) {'use strict';const nodeRequire = require, bundleUrl = require('node:url').pathToFileURL(__filename).href;`,
    },
    footer: { js: `})\n${notices.join('\n')}` },
  }),
]);

// The bundle is one function, for bin/jtx.js to call. That reads it as ASCII, which is faster. esbuild escapes strings, but not regexes.
const ascii = outputFiles[0].text.replace(
  /[^\0-\x7f]/g,
  (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
);
rmSync('dist/cli.cjs.cache', { force: true });
writeFileSync('dist/cli.cjs', ascii);
execFileSync(process.execPath, ['scripts/save-cache.cjs', '-t', 'ifconfig'], {
  input: readFileSync('examples/ifconfig/input.txt'),
  env: { XDG_CONFIG_HOME: 'dist' },
});
