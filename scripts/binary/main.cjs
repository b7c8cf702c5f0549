// What the binary runs in place of bin/jtx.js. Its files have paths below its own, such as /usr/bin/jtx/templates/df.json,
// where no real file can be.
const fs = require('node:fs');
const { sep } = require('node:path');
const { getRawAsset } = require('node:sea');
const { Script } = require('node:vm');

const ROOT = process.execPath + sep;

const bytesOf = (name) => Buffer.from(getRawAsset(name));
const names = new Set(bytesOf('index').toString().split('\n'));
const nameAt = (path) =>
  typeof path === 'string' && path.startsWith(ROOT) ? path.slice(ROOT.length).replaceAll(sep, '/') : undefined;

const orInside = (realPath) => (path) => (nameAt(path) === undefined ? realPath(path) : path);

/** The functions through which the command reads the package's files, and `render` finds partials. */
const fsWithAssets = {
  __proto__: fs,
  existsSync: (path) => names.has(nameAt(path)) || fs.existsSync(path),
  realpathSync: Object.assign(orInside(fs.realpathSync), { native: orInside(fs.realpathSync.native) }),
  readFileSync(path, encoding) {
    if (!names.has(nameAt(path))) return fs.readFileSync(path, encoding);
    // An asset's own memory is read-only.
    const bytes = Buffer.from(bytesOf(nameAt(path)));
    return encoding ? bytes.toString(encoding) : bytes;
  },
  readdirSync(path, options) {
    if (nameAt(path) === undefined) return fs.readdirSync(path, options);
    const folder = `${nameAt(path)}/`;
    return [...names].filter((name) => name.startsWith(folder)).map((name) => name.slice(folder.length));
  },
};

const modules = new Map();

/** Runs an asset that is one function, once. */
function exportsOf(name, encoding) {
  if (!modules.has(name)) {
    const cachedData = names.has(`${name}.cache`) ? bytesOf(`${name}.cache`) : undefined;
    const script = new Script(bytesOf(name).toString(encoding), { filename: ROOT + name, cachedData });
    const loaded = { exports: {} };
    script.runInThisContext()(loaded, requireInside, `${ROOT}bin`, loadPart);
    modules.set(name, loaded.exports);
  }
  return modules.get(name);
}

function requireInside(name) {
  if (name === 'node:fs') return fsWithAssets;
  return names.has(`packages/${name}`) ? exportsOf(`packages/${name}`, 'utf8') : require(name);
}

function loadPart(name) {
  return exportsOf(`command/${name}.js`, 'latin1');
}

loadPart('core').start();
