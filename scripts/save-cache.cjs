// Runs the command on its arguments, then saves all the code that V8 compiled for that.
const { writeFileSync } = require('node:fs');
const { start, cacheFile } = require('../bin/bundle.js');

const script = start();
process.on('exit', () => writeFileSync(cacheFile, script.createCachedData()));
