import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import loaders from '../src/platform/packages.cjs';
import { bundle, notices } from './bundle.js';
import { saveCaches } from './caches.js';
import { buildManPage } from './man.js';
import { entryOf, moduleAt, planParts } from './parts.js';
import { buildPlayground } from './playground.js';

/** Puts a text in place of each module. */
const standIns = (modules) => ({
  name: 'stand-ins',
  setup(bundler) {
    bundler.onResolve({ filter: /^[\w:-]+$/ }, ({ path }) =>
      path in modules ? { path, namespace: 'stand-in' } : null,
    );
    bundler.onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({ contents: modules[path] }));
  },
});

/** Leaves out the modules to which `pathOf` gives a path, to be loaded from there. */
const leftOut = (pathOf) => ({
  name: 'left-out',
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path }) => (pathOf(path) ? { path: pathOf(path), external: true } : null));
  },
});

// These load on demand but need `require` of an ES module, which fails under Jest and before Node 20.19.
const CONVERTED = { '@exodus/bytes/encoding.js': 'encoding.cjs', 'html-encoding-sniffer': 'sniffer.cjs' };

const packagesFrom = (folder) =>
  leftOut((path) => Object.hasOwn(loaders, path) && (CONVERTED[path] ? `${folder}/${CONVERTED[path]}` : path));

const library = { entryPoints: ['src/index.ts'] };
const forNode = { ...library, platform: 'node', plugins: [leftOut((path) => path === './packages.cjs' && path)] };
const browser = { platform: 'browser', minify: true, plugins: [standIns({ 'iconv-lite': '' })] };
const forBrowser = { ...library, ...browser };

// These are slow to load and the command seldom needs them.
const lazy = (name) => [name, `export default new Proxy({}, { get: (_, key) => nodeRequire('${name}')[key] });`];
const slowModules = Object.fromEntries(
  ['node:child_process', 'node:module', 'node:os', 'node:tty', 'node:v8', 'node:zlib'].map(lazy),
);

/** Writes a part of the command as one function, for bin/jtx.js to call. */
async function commandPart(name, { exports, imports }) {
  const otherParts = {
    name: 'other-parts',
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, ({ path, importer }) => {
        const module = moduleAt(path, relative('src', importer).replaceAll(sep, '/'));
        return imports.has(module) ? { path: module, namespace: 'part' } : null;
      });
      bundler.onLoad({ filter: /./, namespace: 'part' }, ({ path }) => ({
        contents: [...imports.get(path)].join('\n'),
      }));
    },
  };
  const { outputFiles } = await bundle({
    stdin: { contents: entryOf(exports), resolveDir: 'src' },
    write: false,
    platform: 'node',
    format: 'cjs',
    minify: true,
    // Its `require` is that of bin/jtx.js.
    plugins: [
      otherParts,
      standIns({ ...slowModules, 'node:process': 'module.exports = process;' }),
      packagesFrom('../dist'),
    ],
    banner: { js: `(function (part, require, __dirname, loadPart) {'use strict';const nodeRequire = require;` },
    footer: { js: '})' },
  });
  // It is read as ASCII, which is faster. esbuild escapes strings, but not regexes.
  const ascii = outputFiles[0].text.replace(
    /[^\0-\x7f]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  writeFileSync(`dist/command/${name}.js`, ascii);
}

rmSync('dist/command', { recursive: true, force: true });
mkdirSync('dist/command', { recursive: true });
// An ES module has no `__dirname`, and `import.meta` would break a user's CommonJS bundle.
writeFileSync('dist/folder.cjs', "module.exports = typeof __dirname === 'string' ? __dirname : '.';\n");
await Promise.all([
  bundle({
    ...forNode,
    outfile: 'dist/index.js',
    format: 'esm',
    banner: { js: "import __dirname from './folder.cjs';" },
  }),
  bundle({ ...forNode, outfile: 'dist/index.cjs', format: 'cjs' }),
  bundle({ ...forBrowser, outfile: 'dist/browser.js', format: 'esm' }),
  bundle({ ...forBrowser, outfile: 'dist/browser.cjs', format: 'cjs' }),
  bundle({
    entryPoints: ['src/platform/packages.cjs'],
    outfile: 'dist/packages.cjs',
    format: 'cjs',
    plugins: [packagesFrom('.')],
  }),
  ...Object.entries(CONVERTED).map(([name, file]) =>
    bundle({ entryPoints: [name], outfile: `dist/${file}`, platform: 'node', format: 'cjs', minify: true }),
  ),
  ...Object.entries(planParts()).map(([name, plan]) => commandPart(name, plan)),
]);

saveCaches();
await buildPlayground((options) => bundle({ ...browser, ...options }));
buildManPage();

writeFileSync('dist/THIRD-PARTY.md', `# The packages in these bundles\n\n${notices().join('\n')}`);
