// Runs the command on its arguments, then saves all the code that V8 compiled for that, as bin/jtx.js reads it.
const { writeFileSync } = require('node:fs');
const { script, source, cacheFile } = require('../bin/jtx.js');

process.on('exit', () => {
  const code = script.createCachedData();
  writeFileSync(cacheFile, Buffer.concat([source, code, code]));
});
