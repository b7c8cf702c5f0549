import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { available, folderWith, ROOT, shell } from '../helpers.js';
import { RESULT } from './program.js';

/** A user's program as one file, which prints its result. */
function bundled(options, contents = "import { run } from './program.js'; console.log(run());") {
  const folder = folderWith({ 'program.js': readFileSync(`${ROOT}test/platform/program.js`) });
  mkdirSync(`${folder}/node_modules`);
  symlinkSync(ROOT, `${folder}/node_modules/jtx-cli`);
  return buildSync({ stdin: { contents, resolveDir: folder }, bundle: true, write: false, ...options }).outputFiles[0]
    .text;
}

function printedIn(globals, code) {
  const printed = [];
  runInNewContext(code, { console: { log: (text) => printed.push(text) }, TextDecoder, ...globals });
  return printed;
}

test.each([
  ['esm', 'a.mjs'],
  ['cjs', 'a.cjs'],
])('bundled for Node as %s', (format, file) => {
  const folder = folderWith({ [file]: bundled({ platform: 'node', format }) });
  expect(shell(`node ${file}`, folder)).toEqual({ status: 0, stdout: `${RESULT}\n`, stderr: '' });
});

test.each([
  ['esm', 'a.mjs'],
  ['cjs', 'a.cjs'],
])('bundled as %s, a page is decoded as by a browser and not as by Node', (format, file) => {
  const program = `import { compile } from 'jtx-cli';
    for (const page of ['koi8-u><p>\\xae\\xbe', 'windows-1255><p>\\xca', 'euc-kr><p>a\\x8c\\x63'])
      console.log(compile('//p', { from: 'html' }).run(Buffer.from('<meta charset=' + page, 'latin1')));`;
  const folder = folderWith({ [file]: bundled({ platform: 'node', format }, program) });
  expect(shell(`node ${file}`, folder)).toEqual({ status: 0, stdout: 'ўЎ\n\u05ba\na똠\n', stderr: '' });
});

test.each(['dist/index.js', 'dist/index.cjs'])(
  '%s needs no `require` of an ES module, and leaves no global',
  (file) => {
    const program = readFileSync(`${ROOT}test/platform/program.js`, 'utf8').replace('jtx-cli', ROOT + file);
    const page = `compile('//p', { from: 'html' }).run(Buffer.from('<meta charset=koi8-u><p>\\xae&eacute;', 'latin1'))`;
    const folder = folderWith({ 'a.mjs': `${program}; console.log(run(), ${page}, typeof require);` });
    const flag = process.features.require_module ? '--no-experimental-require-module' : '';
    expect(shell(`node ${flag} a.mjs`, folder)).toEqual({ status: 0, stdout: `${RESULT} ўé undefined\n`, stderr: '' });
  },
);

test('the Node builds embed no declared package but commander, and every other loads from its own folder', () => {
  const declared = Object.keys(JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8')).dependencies);
  const required = [...readFileSync(`${ROOT}dist/packages.cjs`, 'utf8').matchAll(/require\("([^.].*?)"\)/g)];
  expect([...required.map(([, name]) => name), 'commander'].sort()).toEqual(declared.sort());
});

test('in a context of its own, a regex still runs and is still stopped', () => {
  const program = `import { compile } from 'jtx-cli';
    console.log(compile('/b+/', { from: 'text' }).run('abb'));
    try { compile(/(a+)+b/i).run('a'.repeat(50)); } catch (error) { console.log(error.code); }`;
  const require = (name) => process.getBuiltinModule(name);
  expect(printedIn({ require }, bundled({ platform: 'node', format: 'cjs' }, program))).toEqual(['bb', 'LIMIT_REGEX']);
});

test('the browser build needs nothing of Node, and says that it cannot unpack gzip', () => {
  const program = `import { compile } from 'jtx-cli'; import { run } from './program.js';
    console.log(run());
    try { compile('/r').run(packed); } catch (error) { console.log(error.hint); }`;
  expect(printedIn({ packed: gzipSync('<r/>') }, bundled({ platform: 'browser' }, program))).toEqual([
    RESULT,
    expect.stringContaining('DecompressionStream'),
  ]);
});

test.runIf(available('command -v chromium'))('in Chromium', () => {
  const code = bundled({ platform: 'browser' }, "import { run } from './program.js'; document.title = escape(run());");
  const folder = folderWith({ 'a.js': code, 'a.html': '<meta charset="utf-8"><script src="a.js"></script>' });
  const flags = `--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --user-data-dir=profile`;
  const sandbox = process.getuid?.() === 0 ? '--no-sandbox' : '';
  const { stdout } = shell(`chromium ${flags} ${sandbox} --dump-dom "file://$PWD/a.html"`, folder);
  expect(unescape(/<title>(.*?)</.exec(stdout)[1])).toBe(RESULT);
});

test.each([
  [
    'another bundle of the same length',
    'flags.js',
    (bytes) => Buffer.from(String(bytes).replace('Turn XML', 'Spin XML')),
  ],
  ['damage', 'flags.js.cache', (bytes) => bytes.fill(7, bytes.length >> 1, (bytes.length >> 1) + 20_000)],
  ['being cut short', 'flags.js.cache', (bytes) => bytes.subarray(0, -50_000)],
])('the code cache is passed over after %s', (_, file, change) => {
  const folder = folderWith();
  for (const part of ['bin', 'dist/command']) cpSync(ROOT + part, `${folder}/${part}`, { recursive: true });
  const isUsed = () =>
    shell(
      `node -e "process.exit = () => {}; console.error('used', require('./bin/jtx.js').get('flags').script.cachedDataRejected === false)" -- - -h`,
      folder,
    );
  expect(isUsed().stderr).toContain('used true');
  writeFileSync(`${folder}/dist/command/${file}`, change(readFileSync(`${folder}/dist/command/${file}`)));
  expect(isUsed()).toMatchObject({
    stderr: 'used false\n',
    stdout: expect.stringContaining(file === 'flags.js' ? 'Spin XML' : 'Turn XML'),
  });
});
