import { readFileSync, writeFileSync } from 'node:fs';
import { transform } from 'camaro';

const [template, file] = process.argv.slice(2);
writeFileSync(1, JSON.stringify(await transform(readFileSync(file, 'utf8'), JSON.parse(template))));
// Its worker pool would keep the process alive.
process.exit();
