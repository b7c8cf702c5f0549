// This folder is CommonJS (see its package.json), because Node's ES module loader slows every start.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, '../dist/cli.cjs');
const cacheFile = `${filename}.cache`;

/** Starts the command. V8 checks the compiled code that the build saved, and passes it over if another version made it. */
function start() {
  let cachedData;
  try {
    cachedData = readFileSync(cacheFile);
  } catch {
    // It only saves time.
  }
  const script = new Script(`(function (require, __filename) {${readFileSync(filename, 'latin1')}\n})`, {
    filename,
    cachedData,
  });
  script.runInThisContext()(require, filename);
  return script;
}

module.exports = { start, cacheFile };
