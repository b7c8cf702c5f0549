// The command is built in parts, since loading code that a run never calls would be a third of its start-up.
// A function or a class that one part imports from another is loaded when it is first called. Anything else is loaded
// at once, and so may come only from a part higher in this list.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';

/** A module belongs to the last part whose pattern fits its path in src/. */
const PARTS = {
  core: /^/,
  bulk: /^output\/json-bytes|^base\/regex\/(?:cost|tree)/,
  files: /^cli\/io\/(?:spool|replace|signals)|^template\/\w+\/(?:concat|file-field)/,
  steps: /^template\/steps\/(?!check|numbering|recent)/,
  dates: /^template\/filters\/(?:date|zone|epochs|durations|writing|money)/,
  text: /^sources\/text\/(?!forms|match\/parts|match\/hole-types)/,
  table: /^sources\/text\/table\/|^base\/width/,
  csv: /^sources\/text\/csv\/(?!sheet)/,
  json: /^sources\/json\/(?!syntax)/,
  xml: /^sources\/xml\//,
  html: /^sources\/xml\/(?:dom|table)\//,
  archive: /^input\/(?:archive|glob|documents|zip)|^cli\/io\/(?:wildcards|devices)/,
  workbook: /^workbook\//,
  textfsm: /^textfsm\//,
  output: /^output\/(?!json-)/,
  authoring: /^(?:authoring|playground)\//,
  flags: /^(?:commander|cli\/(?:arguments|flags|commands\/transform))/,
  commands: /^cli\/(?:commands\/(?!transform)|io\/(?:render-roots|selection|parts|spilled-list))/,
  run: /^cli\/run\//,
};

export const PART_NAMES = Object.keys(PARTS);
export const START = 'cli/start.ts';

const partOf = (module) => PART_NAMES.findLast((name) => PARTS[name].test(module));
const sourceOf = (module) => readFileSync(`src/${module}`, 'utf8');

/** The one package that the command embeds counts as a module. */
export function moduleAt(path, importer) {
  if (path === 'commander') return path;
  if (path === '#platform') return 'platform/node.ts';
  return /^\..*\.js$/.test(path) ? posix.join(importer, '..', path.replace(/js$/, 'ts')) : undefined;
}

/** For each part: its entry, which exports what others use, and the text that stands for each module of another part. */
export function planParts() {
  const plans = Object.fromEntries(PART_NAMES.map((name) => [name, { exports: new Map(), imports: new Map() }]));
  const modules = new Set([START]);
  for (const importer of modules) {
    if (!importer.endsWith('.ts')) continue;
    for (const [, list, path] of sourceOf(importer).matchAll(/^(?:import|export) \{([^}]*)\} from '(.*)';/gm)) {
      const module = moduleAt(path, importer);
      if (!module) continue;
      modules.add(module);
      const [user, owner] = [partOf(importer), partOf(module)];
      if (user === owner) continue;
      const { imports } = plans[user];
      imports.set(module, imports.get(module) ?? new Set());
      for (const [, name] of list.matchAll(/(?:^|,)\s*(?!type )(\w+)/g)) {
        const key = JSON.stringify(`${module.replace(/\.ts$/, '')} ${name}`);
        const value = `loadPart('${owner}')[${key}]`;
        const isOwn = (kind) =>
          owner !== 'core' &&
          module.endsWith('.ts') &&
          new RegExp(`^export ${kind} ${name}\\b`, 'm').test(sourceOf(module));
        const isOnlyMade =
          isOwn('class') && !new RegExp(`(?:instanceof|extends) ${name}\\b|\\b${name}\\.`).test(sourceOf(importer));
        const standIn = isOnlyMade
          ? `function (...args) { return new (${name} = ${value})(...args); }`
          : `(...args) => (${name} = ${value})(...args)`;
        const isLazy = isOnlyMade || isOwn('(?:async )?function\\*?');
        if (!isLazy && PART_NAMES.indexOf(owner) > PART_NAMES.indexOf(user))
          throw new Error(`${importer} imports ${name} from the later part "${owner}", so it must be a function`);
        plans[owner].exports.set(key, [name, module === path ? path : `./${module}`]);
        imports.get(module).add(isLazy ? `export let ${name} = ${standIn};` : `export const ${name} = ${value};`);
      }
    }
  }
  plans.core.exports.set('start', ['start', `./${START}`]);
  return plans;
}

/** A plain object is far quicker to make than the getters of a module's exports. */
export function entryOf(exports) {
  const imports = [...exports.values()].map(([name, path], index) => `import { ${name} as _${index} } from '${path}';`);
  return `${imports.join('\n')}\npart.exports = {${[...exports.keys()].map((key, index) => `${key}: _${index}`)}};`;
}
