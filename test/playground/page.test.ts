import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { available, ROOT, shell } from '../helpers.js';
import {
  cursorOn,
  faults,
  folder,
  messages,
  open,
  page,
  picture,
  result,
  soon,
  textIn,
  texts,
  useChromium,
  write,
} from './browser.js';

describe.runIf(available('command -v chromium'))('the page, in Chromium', { timeout: 60_000 }, () => {
  useChromium();

  const ORDERS = '<r>\n  <order id="1"><total>9.50</total></order>\n  <order id="2"><total>x</total></order>\n</r>\n';

  test('opens on an example, and offers the bundled templates with their samples', async () => {
    await open('');
    expect(await textIn('result')).toContain('"mtu": 1500');
    await picture('first');
    await write('input', 'mine');
    await page.selectOption('#bundled', 'df');
    await soon(() => textIn('result')).toContain('"mounted_on"');
    await soon(messages).toMatch(/^note\d+ selectors never matched/);
    await picture('bundled');
    await write('input', 'other');
    await page.selectOption('#bundled', 'du');
    await page.click('#restore');
    await page.click('#restore');
    await soon(() => textIn('input')).toBe('mine');
  });

  test('shows matches and leftovers, and follows each keystroke', async () => {
    const template = `[{$start: "^{name}: flags"}, {
  name: "@name",
  mtu: "mtu {:int}",
  ip: "inet {:ipv4}",
  mac: "ether {:mac}",
  sent: "TX packets {:int}"
}]`;
    await open(
      `-t net.json < ${ROOT}examples/ifconfig/input.txt`,
      { 'net.json': template },
      { viewport: { width: 1500, height: 560 } },
    );
    await cursorOn('inet {:ipv4}');
    await soon(() => texts('#input .jtx-matched')).toEqual(['inet 192.0.2.10', 'inet 127.0.0.1']);
    expect(await page.textContent('#template-status')).toBe('[].ip: 2 matches');
    expect((await texts('#input .jtx-leftover')).join()).toContain('RX errors');
    await page.keyboard.press('End');
    await page.keyboard.type(' lost: "droped {:int}",');
    await soon(result).toContain('"lost":null');
    await soon(() => texts('#template .jtx-note')).toEqual(['"droped {:int}"']);
    expect(await messages()).toContain('nearest: dropped');
  });

  test('marks an error in the template and in the input', async () => {
    await open(
      `-e '["//order", {id: "@id", total: "total => number"}]' a.xml`,
      { 'a.xml': ORDERS },
      { colorScheme: 'dark' },
    );
    expect(await texts('#input .jtx-error')).toEqual(['<total>x</total>']);
    expect((await texts('#template .jtx-error')).join()).toContain('number');
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
    expect(readFileSync(await download.path(), 'utf8')).toBe(await textIn('template'));
    await cursorOn('@id');
    await soon(() => texts('#input .jtx-matched')).toEqual(['id="1"', 'id="2"']);
    await picture('error-dark');
    await write('template', '["//order", "@id"]');
    await soon(result).toBe('["1","2"]');
    await write('template', '["//order", oops]');
    await soon(() => texts('#template .jtx-error')).toEqual(['oops']);
    expect(await page.textContent('#result-status')).toBe('out of date');
  });

  test('completes directives, filters and hole types, by keyboard alone', async () => {
    await open(`-e '' <<< 'n 7'`);
    const focused = () => page.evaluate(() => document.activeElement.ariaLabel);
    for (let presses = 0; (await focused()) !== 'Template'; presses++) {
      expect(presses).toBeLessThan(15);
      await page.keyboard.press('Tab');
    }
    for (const [typed, offer] of [
      ['{$eac', '$each'],
      [': "n {:numb', 'number'],
      ['}", $as: "las', 'last'],
    ]) {
      await page.keyboard.type(typed);
      await soon(() => texts('[role=option][aria-selected] .cm-completionLabel')).toEqual([offer]);
      await picture('completion');
      // The list is filled again after the last key, and CodeMirror then takes no key for a moment.
      await page.waitForTimeout(600);
      await page.keyboard.press('Enter');
    }
    await page.keyboard.type('"}');
    await soon(result).toBe('7');
    await page.keyboard.press('Tab');
    expect(await focused()).not.toBe('Template');
  });

  test('takes a dropped file, drafts a template, and downloads it with a test', async () => {
    await open('');
    const bytes = [...gzipSync(Buffer.from('name,city\nZo\xeb,K\xf6ln\nAl,Rome\n', 'latin1'))];
    const dataTransfer = await page.evaluateHandle((codes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(codes)], 'staff.csv.gz'));
      return transfer;
    }, bytes);
    await page.dispatchEvent('#input .cm-content', 'drop', { dataTransfer });
    await soon(() => textIn('input')).toContain('Zoë,Köln');
    await page.click('#draft');
    await soon(result).toBe('[{"name":"Zoë","city":"Köln"},{"name":"Al","city":"Rome"}]');
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
    await download.saveAs(`${folder}/saved.json`);
    expect(readFileSync(`${folder}/saved.json`, 'utf8')).toContain('"city": "Köln"');
    expect(shell('jtx test saved.json', folder).status).toBe(0);
  });

  test('adds a Mustache stage, and copies a command that gives the same', async () => {
    await open(`-e '["//order", {id: "@id", by: "$by"}]' --var "by=O'Neil" a.xml`, { 'a.xml': ORDERS });
    await page.check('#staged');
    await page.selectOption('#bundled-mustache', 'table.md.mustache');
    await soon(() => textIn('output')).toContain("| 2 | O'Neil |");
    await picture('mustache');
    await page.click('#copy');
    await soon(messages).toContain('copied');
    const command = await page.evaluate(() => navigator.clipboard.readText());
    expect(shell(command, folder).stdout).toBe(await textIn('output'));
  });

  test('reads HTML and variables as the command does', async () => {
    const files = { 'a.html': Buffer.from('<meta charset="koi8-r"><p>\xc4\xc1', 'latin1') };
    await open(`--from html --var $'v=a\\nb=c' -e '[null, "//p", "$v"]' a.html`, files);
    expect(await result()).toBe('["да","a\\nb=c"]');
    await page.selectOption('#bundled', 'df');
    await soon(() => textIn('result')).toContain('"mounted_on"');
  });

  test('stops a run at the time limit, and goes on working', async () => {
    await open(`-e '"a{}"' <<< ${'a'.repeat(60)}!`);
    await write('template', '/^(a+)+$/');
    await soon(messages).toContain('time limit');
    await write('template', '/!/');
    await soon(result).toBe('"!"');
  });

  test('cuts a large input for display only', async () => {
    await open(`-e '{$each: "n {:int}", $as: "last"}' big.txt`, {
      'big.txt': Array.from({ length: 50_000 }, (_, index) => `n ${index}\n`).join(''),
    });
    expect(await result()).toBe('49999');
    expect(await page.textContent('#input-cut')).toContain('of 388,890 characters');
    await write('input', 'n 1');
    expect(await textIn('input')).toMatch(/n \d+\nn \d+/);
  });

  test('keeps markup as text, and forbids requests', async () => {
    const text = '</script><!--<script><img src=x onerror="document.title=1"> $& $1';
    await open('-t t.json --from text in.txt', { 'in.txt': text, 't.json': '"." // </script>' });
    expect([await textIn('input'), JSON.parse(await textIn('result'))]).toEqual([text, text]);
    expect([await page.title(), await page.locator('img').count()]).toEqual(['jtx playground', 0]);
    expect(faults).toEqual([]);
    expect(
      await page.evaluate(() =>
        fetch('data:,x').then(
          () => 'fetched',
          () => 'refused',
        ),
      ),
    ).toBe('refused');
    await soon(() => faults.join()).toContain('Content Security Policy');
    faults.length = 0;
  });
});
