// Writes the type files that the public API needs, and no others. The first argument names another folder for them.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const [target = 'dist/types'] = process.argv.slice(2);
const all = mkdtempSync(join(tmpdir(), 'jtx-types-'));
try {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--outDir', all], { stdio: 'inherit' });
  rmSync(target, { recursive: true, force: true });
  const needed = new Set(['index.d.ts']);
  for (const file of needed) {
    cpSync(join(all, file), join(target, file));
    for (const [, path] of readFileSync(join(all, file), 'utf8').matchAll(/(?:from |import\()['"](\.[^'"]*)\.js['"]/g))
      needed.add(join(file, '..', `${path}.d.ts`));
  }
} finally {
  rmSync(all, { recursive: true, force: true });
}
