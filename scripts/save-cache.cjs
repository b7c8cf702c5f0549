// Runs the command on its arguments, then saves all the code that V8 has compiled, as bin/jtx.js reads it.
const { writeFileSync } = require('node:fs');

process.on('exit', () => {
  for (const { script, source, cacheFile } of parts.values()) {
    const code = script.createCachedData();
    writeFileSync(cacheFile, Buffer.concat([source, code, code]));
  }
});
const parts = require('../bin/jtx.js');
