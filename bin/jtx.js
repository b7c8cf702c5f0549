#!/usr/bin/env node
// This folder is CommonJS (see its package.json), because Node's ES module loader slows every start.
const { closeSync, fstatSync, openSync, readFileSync, readSync } = require('node:fs');
const { Script } = require('node:vm');

// Fresh memory is slow to touch, so what is only compared passes through a small buffer.
const piece = Buffer.allocUnsafe(1 << 16);

// V8 passes over code that another version compiled, but runs code that is damaged, or was made from another source of
// the same length. So the cache holds the source and then the code twice: comparing is far quicker than loading a hash.
function savedCode(cacheFile, source) {
  try {
    const file = openSync(cacheFile);
    const code = Buffer.allocUnsafe((fstatSync(file).size - source.length) / 2);
    const comesNext = (bytes) => {
      for (let at = 0; at < bytes.length; at += piece.length) {
        const wanted = bytes.subarray(at, at + piece.length);
        if (!wanted.equals(piece.subarray(0, readSync(file, piece, 0, wanted.length)))) return false;
      }
      return true;
    };
    const isSound = comesNext(source) && readSync(file, code) > 0 && comesNext(code);
    closeSync(file);
    return isSound ? code : undefined;
  } catch {
    // It only saves time.
    return undefined;
  }
}

/** The parts of the command that have been loaded. scripts/parts.js says what is in each. */
const parts = new Map();

function loadPart(name) {
  if (!parts.has(name)) {
    const filename = `${__dirname}/../dist/command/${name}.js`;
    const source = readFileSync(filename);
    const cacheFile = `${filename}.cache`;
    const script = new Script(source.toString('latin1'), { filename, cachedData: savedCode(cacheFile, source) });
    const part = { script, source, cacheFile, exports: {} };
    script.runInThisContext()(part, require, __dirname, loadPart);
    parts.set(name, part);
  }
  return parts.get(name).exports;
}

module.exports = parts;
loadPart('core').start();
