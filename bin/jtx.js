#!/usr/bin/env node
// This folder is CommonJS (see its package.json), because Node's ES module loader slows every start.
const { closeSync, fstatSync, openSync, readFileSync, readSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const args = process.argv.slice(2);
const isTransform =
  /^-(?:[te]|-template|-expression)/.test(args[0]) && !args.includes('-h') && !args.includes('--help');
const filename = join(__dirname, isTransform ? '../dist/transform.cjs' : '../dist/cli.cjs');
const cacheFile = `${filename}.cache`;
const source = readFileSync(filename);

// V8 passes over code that another version compiled, but runs code that is damaged, or was made from another source of
// the same length. So the cache holds the source and then the code twice: comparing is far quicker than loading a hash.
function savedCode() {
  try {
    const file = openSync(cacheFile);
    const code = Buffer.allocUnsafe((fstatSync(file).size - source.length) / 2);
    // Fresh memory is slow to touch, so the copies pass through a small buffer.
    const piece = Buffer.allocUnsafe(1 << 16);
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

const script = new Script(source.toString('latin1'), { filename, cachedData: savedCode() });
module.exports = { script, source, cacheFile };
script.runInThisContext()(require, filename);
