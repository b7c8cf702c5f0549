// Runs every fourth acceptance case of the command. The argument is their folder.
import { pathToFileURL } from 'node:url';

const GROUPS =
  'core xml text json render authoring input exact reports exports shapes textfsm pipes records containers';
const load = (file) => import(pathToFileURL(`${process.argv[2]}/${file}`));

const cases = [];
for (const group of GROUPS.split(' ')) {
  for (const [name, each] of Object.entries((await load(`cases/${group}.mjs`)).default)) {
    // One that names the project's folder uses the library or the checkout's files.
    if (!each.run?.includes(process.cwd())) cases.push([`${group}: ${name}`, each]);
  }
}
(await load('harness.mjs')).runCases(Object.fromEntries(cases.filter((_, index) => index % 4 === 0)));
