import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';

const FOLDER = 'src/playground/page';

/** Writes the page with its style, its script and its worker inside. `jtx play` adds the data. */
export async function buildPlayground(bundle) {
  const textOf = async (file, options) =>
    (await bundle({ entryPoints: [`${FOLDER}/${file}`], write: false, ...options })).outputFiles[0].text;
  const [worker, style] = await Promise.all([textOf('worker.ts'), textOf('style.css')]);
  const code = await textOf('main.ts', { define: { WORKER_CODE: JSON.stringify(worker) } });
  // Inside a script element, these would change where it ends. In the bundle they stand only in strings and regexes.
  const script = code.replace(/<(?=\/?script|!--)/gi, '\\x3c');
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`,
    // CodeMirror writes styles as it goes.
    "style-src 'unsafe-inline'",
    'worker-src blob:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const page = readFileSync(`${FOLDER}/index.html`, 'utf8')
    .replace('POLICY', policy.join('; '))
    .replace('<link rel="stylesheet" href="style.css">', () => `<style>${style}</style>`)
    .replace('<script src="main.ts"></script>', () => `<script>${script}</script>`);
  writeFileSync('dist/playground.html', page);
}
