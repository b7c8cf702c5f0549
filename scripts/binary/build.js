// usage: npm run binary -- [TARGET...]
// Writes release/jtx-TARGET: a Node single executable application. The default target is this machine.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inject } from 'postject';
import { codeCaches, commonAssets, licences } from './assets.js';
import { HOST, nodeOf, TARGETS, unsigned } from './node.js';

const targets = process.argv.length > 2 ? process.argv.slice(2) : [HOST];
const unknown = [...targets, HOST].find((target) => !Object.hasOwn(TARGETS, target));
if (unknown !== undefined) {
  console.error(`There is no Node binary for ${unknown}. The targets are ${Object.keys(TARGETS).join(', ')}.`);
  process.exit(2);
}

/** What Node runs in place of a script. Only the same version of Node can make it. */
function blobOf(contents, folder) {
  const assets = {};
  for (const [name, bytes] of Object.entries({ ...contents, index: Object.keys(contents).join('\n') })) {
    assets[name] = `asset-${Object.keys(assets).length}`;
    writeFileSync(join(folder, assets[name]), bytes);
  }
  copyFileSync('scripts/binary/main.cjs', join(folder, 'main.cjs'));
  // Not `useCodeCache`, which prints a warning under any V8 flag, nor `useSnapshot`, which starts more slowly.
  const config = { main: 'main.cjs', output: 'blob', assets, disableExperimentalSEAWarning: true };
  writeFileSync(join(folder, 'sea.json'), JSON.stringify(config));
  execFileSync(nodeOf(HOST), ['--experimental-sea-config', 'sea.json'], { cwd: folder, stdio: 'pipe' });
  return readFileSync(join(folder, 'blob'));
}

async function write(target, blob) {
  const { extension = '', isTested } = TARGETS[target];
  const [file, draft] = [`release/jtx-${target}${extension}`, `release/.${target}`];
  const node = readFileSync(nodeOf(target));
  writeFileSync(draft, target.startsWith('win') ? unsigned(node) : node, { mode: 0o755 });
  await inject(draft, 'NODE_SEA_BLOB', blob, {
    sentinelFuse: 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2',
    machoSegmentName: 'NODE_SEA',
  });
  renameSync(draft, file);
  console.log(`Wrote ${file}${isTested ? '' : ' (untested)'}`);
  if (target.startsWith('darwin')) console.log(`  Before it can run, on a Mac: codesign --force --sign - ${file}`);
}

const assets = await commonAssets();
mkdirSync('release', { recursive: true });
writeFileSync('release/LICENSES.md', licences());
copyFileSync('dist/jtx.1', 'release/jtx.1');
for (const target of targets) {
  const scratch = mkdtempSync(join(tmpdir(), 'jtx-binary-'));
  try {
    // Compiled code is sound only on the kind of machine that made it.
    const caches = target === HOST ? codeCaches(nodeOf(HOST), scratch) : {};
    await write(target, blobOf({ ...assets, ...caches }, scratch));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
