// Runs the command on its arguments, then saves all the code that V8 compiled for that.
const { writeFileSync } = require('node:fs');
const { script, cacheFile } = require('../bin/jtx.js');

process.on('exit', () => writeFileSync(cacheFile, script.createCachedData()));
