#!/usr/bin/env node
// This folder is CommonJS (see its package.json), because Node's ES module loader slows every start.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, '../dist/cli.cjs');
const cacheFile = `${filename}.cache`;

// The compiled code that the build saved. V8 passes it over if another version made it.
let cachedData;
try {
  cachedData = readFileSync(cacheFile);
} catch {
  // It only saves time.
}
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
module.exports = { script, cacheFile };
script.runInThisContext()(require, filename);
