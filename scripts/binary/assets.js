// The files inside the binary, by the names that main.cjs knows them by. dist/ must have been built.
import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { bundle, notices } from '../bundle.js';
import { saveCaches } from '../caches.js';
import { PART_NAMES } from '../parts.js';
import { NODE_VERSION, packageOf } from './node.js';

/** Each package that the command loads on demand, as one function. */
function packages() {
  const required = readFileSync('dist/packages.cjs', 'utf8').matchAll(/\brequire\("(.*?)"\)/g);
  return [...required].map(async ([, path]) => {
    const { outputFiles } = await bundle({
      stdin: { contents: `module.exports = require('${path}');`, resolveDir: 'dist' },
      write: false,
      platform: 'node',
      format: 'cjs',
      minify: true,
      banner: { js: '(function (module, require) {' },
      footer: { js: '})' },
    });
    return [`packages/${path.replace('./', '../dist/')}`, outputFiles[0].contents];
  });
}

export async function commonAssets() {
  const files = [
    'package.json',
    'dist/playground.html',
    ...readdirSync('templates').map((file) => `templates/${file}`),
  ];
  return Object.fromEntries([
    ...files.map((file) => [file, readFileSync(file)]),
    ...PART_NAMES.map((name) => [`command/${name}.js`, readFileSync(`dist/command/${name}.js`)]),
    ...(await Promise.all(packages())),
  ]);
}

/** The code that this Node compiles for the command. It is made in a copy, as dist/ holds that of another Node. */
export function codeCaches(node, scratch) {
  const filter = (path) => !path.endsWith('.cache');
  for (const folder of ['bin', 'dist', 'templates', 'scripts'])
    cpSync(folder, join(scratch, folder), { recursive: true, filter });
  symlinkSync(resolve('node_modules'), join(scratch, 'node_modules'), 'junction');
  saveCaches(node, scratch);
  const caches = readdirSync(join(scratch, 'dist/command')).filter((file) => file.endsWith('.cache'));
  return Object.fromEntries(
    caches.map((file) => {
      const [saved, source] = [file, file.replace('.cache', '')].map((each) =>
        readFileSync(join(scratch, 'dist/command', each)),
      );
      // The file holds the source, and then the code twice.
      return [`command/${file}`, saved.subarray((saved.length + source.length) / 2)];
    }),
  );
}

/** The licences of all that the binary holds. `commonAssets` must have run. */
export function licences() {
  const built = readFileSync('dist/THIRD-PARTY.md', 'utf8');
  return [
    `# jtx\n\n${readFileSync('LICENSE', 'utf8')}`,
    built,
    ...notices().filter((notice) => !built.includes(notice)),
    // The package for Windows has no copy.
    `# Node.js ${NODE_VERSION}\n\n${readFileSync(join(packageOf('linux-x64'), 'LICENSE'), 'utf8')}`,
  ].join('\n');
}
