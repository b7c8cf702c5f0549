import { readdirSync, readFileSync } from 'node:fs';
import { build } from 'esbuild';

const embedded = new Set();

/** Runs esbuild, and notes each package that it embeds. */
export async function bundle(options) {
  const result = await build({ bundle: true, metafile: true, target: 'es2022', logLevel: 'warning', ...options });
  for (const path of Object.keys(result.metafile.inputs)) {
    const [folder] = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [];
    if (folder) embedded.add(folder);
  }
  return result;
}

/** The licence of each package that has been embedded, as a section of Markdown. */
export const notices = () =>
  [...embedded].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `## ${name} ${version}\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : license}\n`;
  });
