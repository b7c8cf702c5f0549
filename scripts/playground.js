import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { Marked } from 'marked';

const FOLDER = 'src/playground/page';

/** The manual's cheat sheet, a level down. Its links are plain text, as the page stands alone. */
function cheatSheet() {
  const renderer = {
    link({ tokens }) {
      return this.parser.parseInline(tokens);
    },
    heading({ tokens, depth }) {
      return `<h${depth + 1}>${this.parser.parseInline(tokens)}</h${depth + 1}>`;
    },
  };
  return new Marked({ renderer }).parse(readFileSync('docs/cheat-sheet.md', 'utf8'));
}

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
    .replace('CHEAT_SHEET', cheatSheet)
    .replace('<link rel="stylesheet" href="style.css">', () => `<style>${style}</style>`)
    .replace('<script src="main.ts"></script>', () => `<script>${script}</script>`);
  writeFileSync('dist/playground.html', page);
}
