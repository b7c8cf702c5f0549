#!/usr/bin/env node
// This folder is CommonJS (see its package.json), because Node's ES module loader slows every start.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, '../dist/cli.cjs');
const cacheFile = `${filename}.cache`;
const source = readFileSync(filename);

// V8 passes over code that another version compiled, but runs code that is damaged, or was made from another source of
// the same length. So the cache holds the source and then the code twice: comparing is far quicker than loading a hash.
function savedCode() {
  try {
    const saved = readFileSync(cacheFile);
    const middle = (source.length + saved.length) / 2;
    const code = saved.subarray(source.length, middle);
    const isSound =
      code.length > 0 && source.equals(saved.subarray(0, source.length)) && code.equals(saved.subarray(middle));
    return isSound ? code : undefined;
  } catch {
    // It only saves time.
    return undefined;
  }
}

const script = new Script(source.toString('latin1'), { filename, cachedData: savedCode() });
module.exports = { script, source, cacheFile };
script.runInThisContext()(require, filename);
