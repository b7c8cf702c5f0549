import { readFileSync, writeFileSync } from 'node:fs';
import Mustache from 'mustache';

const [template, file] = process.argv.slice(2);
writeFileSync(1, Mustache.render(template, JSON.parse(readFileSync(file, 'utf8'))));
