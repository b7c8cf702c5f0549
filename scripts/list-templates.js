// Writes the manual's list of bundled templates from their descriptions. With --check, it fails if that is out of date.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

const PAGE = 'docs/bundled-templates.md';
const MARK = '<!-- The rest of this page is written by scripts/list-templates.js. -->\n';

const rows = new Map();
for (const file of readdirSync('templates').sort()) {
  const text = readFileSync(`templates/${file}`, 'utf8');
  const { $topic, $description } = file.endsWith('.json')
    ? JSON.parse(text)
    : { $topic: 'For jtx render', $description: /\{\{!\s*(.*?)\s*\}\}/s.exec(text)[1] };
  if (!$topic) throw new Error(`${file} has no $topic`);
  const row = `| \`${file.replace(/\.\w+$/, '')}\` | ${$description.replace(/[|<*_$]/g, '\\$&')} |\n`;
  rows.set($topic, (rows.get($topic) ?? '') + row);
}

const rank = (topic) => (topic.startsWith('For ') ? `~${topic}` : topic);
const sections = [...rows.keys()]
  .sort((a, b) => (rank(a) < rank(b) ? -1 : 1))
  .map((topic) => `\n## ${topic}\n\n| Name | What it is for |\n|---|---|\n${rows.get(topic)}`);
const old = readFileSync(PAGE, 'utf8');
const page = old.slice(0, old.indexOf(MARK)) + MARK + sections.join('');
if (!process.argv.includes('--check')) writeFileSync(PAGE, page);
else if (page !== old) throw new Error(`${PAGE} is out of date: run node scripts/list-templates.js`);
