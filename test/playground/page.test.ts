import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { available, folderWith, ROOT, shell } from '../helpers.js';
import { rows, workbook } from '../workbook/maker.js';

describe.runIf(available('command -v chromium'))('the page, in Chromium', { timeout: 60_000 }, () => {
  let browser: Browser;
  let page: Page;
  let folder: string;
  let faults: string[];

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: shell('command -v chromium').stdout.trim() });
  }, 60_000);
  afterAll(() => browser?.close());
  afterEach(async () => {
    await page.context().close();
    expect(faults).toEqual([]);
  });

  async function open(args: string, files = {}, settings = {}) {
    folder = folderWith(files);
    expect(shell(`jtx play ${args} -o page.html`, folder)).toMatchObject({ status: 0, stdout: '' });
    const permissions = ['clipboard-read', 'clipboard-write'];
    page = await (
      await browser.newContext({ viewport: { width: 1360, height: 720 }, permissions, ...settings })
    ).newPage();
    faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('request', (request) => /^(?:blob:|file:.*page\.html$)/.test(request.url()) || faults.push(request.url()));
    await page.goto(`file://${folder}/page.html`);
    await page.waitForSelector('body[aria-busy=false]');
  }

  const soon = (look) => expect.poll(look, { timeout: 20_000 });
  const texts = (selector) => page.locator(selector).allTextContents();
  const textIn = async (pane) => (await texts(`#${pane} .cm-line`)).join('\n');
  const result = async () => (await textIn('result')).replace(/\n\s*/g, '').replaceAll('": ', '":');
  const messages = () => page.textContent('#messages');
  const cursorOn = (text) => page.locator('#template').getByText(text).first().click();
  async function write(pane, text) {
    await page.click(`#${pane} .cm-content`);
    await page.keyboard.press('Control+a');
    await page.keyboard.insertText(text);
  }
  /** With SCREENSHOTS set to a folder, the tests leave pictures there. */
  const picture = (name) =>
    process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });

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
      // CodeMirror takes no key for a moment after it opens the list.
      await page.waitForTimeout(150);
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
    faults = [];
  });

  const boxOf = (selector) => page.locator(selector).boundingBox();
  const offers = () => texts('[role=option] .cm-completionLabel');
  const DISKS = 'NAME   SIZE  USE%  MOUNTED\nsda1   1.25   93%  /\nsdb1     20        /mnt/Old Photos\n';

  test.each(['light', 'dark'])('gives a hole one colour in both panes, in %s', async (colorScheme) => {
    const template = `[{$start: "^{name}: flags"}, {
  name: "@name",
  mtu: "mtu {:int}",
  ipv4: "inet {address} netmask {mask}",
  sent: "TX packets {packets:int} bytes {bytes:int}"
}]`;
    const settings = { viewport: { width: 1500, height: 560 }, colorScheme };
    await open(`-t net.json < ${ROOT}examples/ifconfig/input.txt`, { 'net.json': template }, settings);
    await cursorOn('inet {address}');
    await page.keyboard.press('End');
    await page.keyboard.press('ArrowLeft');
    await soon(() => texts('#input .jtx-hole')).toEqual(['192.0.2.10', '255.255.255.0', '127.0.0.1', '255.0.0.0']);
    const styles = (selector, name) =>
      page.locator(selector).evaluateAll((all, key) => all.map((each) => getComputedStyle(each)[key]), name);
    const [first, second] = await styles('#template .jtx-hole', 'backgroundColor');
    expect(first).not.toBe(second);
    expect(await styles('#input .jtx-hole', 'backgroundColor')).toEqual([first, second, first, second]);
    expect(new Set(await styles('#input .jtx-leftover', 'opacity'))).toEqual(new Set(['1']));
    expect(new Set(await styles('#input .jtx-leftover', 'color'))).toEqual(new Set(await styles('body', 'color')));
    await picture(colorScheme === 'light' ? 'playground' : 'playground-dark');
  });

  test('closes brackets, offers columns, boxes cells, and shows the result as a table', async () => {
    await open(`-e '' disks.txt`, { 'disks.txt': DISKS });
    await page.click('#template .cm-content');
    await page.keyboard.type('[{$table: {');
    expect(await textIn('template')).toBe('[{$table: {}}]');
    await page.keyboard.type('}}, {size: "@size => number", use: "@');
    await soon(offers).toEqual(['@name', '@size', '@use_percent', '@mounted', '@*']);
    await picture('columns');
    await page.keyboard.type('us');
    await soon(offers).toEqual(['@use_percent']);
    await page.waitForTimeout(150);
    await page.keyboard.press('Enter');
    await soon(result).toBe('[{"size":1.25,"use":"93%"},{"size":20,"use":null}]');
    await page.check('#as-table');
    expect(await texts('#table :is(th, td)')).toEqual(['', 'size', 'use', '1', '1.25', '93%', '2', '20', 'null']);
    expect(await page.isVisible('#result')).toBe(false);
    await soon(() => texts('#input .jtx-cell')).toContain('/mnt/Old Photos');
    await picture('table');
  });

  test('reads a workbook, and offers its columns', async () => {
    const book = workbook({ Stock: rows(['Item', 'Unit price'], ['nut', 1.204], ['bolt', 2]) });
    await open('');
    await page.setInputFiles('#file', { name: 'stock.xlsx', mimeType: 'application/zip', buffer: Buffer.from(book) });
    await soon(() => textIn('input')).toContain('nut,1.204');
    await write('template', '');
    await page.keyboard.type('[{$csv: {}}, {price: "@U');
    await soon(offers).toEqual(["@'Unit price'"]);
    await page.waitForTimeout(150);
    await page.keyboard.press('Enter');
    await page.check('#as-table');
    await soon(() => texts('#table tbody td')).toEqual(['1.204', '2']);
    await picture('workbook');
  });

  test('resizes panes by mouse and by keyboard', async () => {
    await open('-t df');
    const { width } = await boxOf('#input-pane');
    const change = async () => Math.round((await boxOf('#input-pane')).width - width);
    const divider = page.getByRole('separator', { name: 'Resize the input' });
    const { x, y } = await divider.boundingBox();
    await page.mouse.move(x + 5, y + 100);
    await page.mouse.down();
    await page.mouse.move(x + 205, y + 120);
    await page.mouse.up();
    await page.mouse.move(x, y);
    expect(await change()).toBeCloseTo(200, -1);
    await divider.press('ArrowLeft');
    expect(await change()).toBeCloseTo(176, -1);
    await divider.press('Enter');
    expect(await change()).toBe(0);
    await page.getByRole('separator', { name: 'Resize the messages' }).press('ArrowUp');
    expect((await boxOf('footer')).height).toBeGreaterThan(80);
  });

  test("shows the manual's cheat sheet beside the panes", async () => {
    await open('-t df');
    await page.check('#as-table');
    await page.press('#help', 'Enter');
    const titles = readFileSync(`${ROOT}docs/cheat-sheet.md`, 'utf8').match(/(?<=^## ).*/gm);
    expect(await texts('#cheat-sheet h3')).toEqual(titles.map((title) => title.replaceAll('`', '')));
    expect([await page.isVisible('#cheat-sheet'), await page.locator('a').count()]).toEqual([true, 0]);
    await picture('cheat-sheet');
    await page.keyboard.press('Escape');
    expect(await page.isVisible('#cheat-sheet')).toBe(false);
    expect(await page.evaluate(() => document.activeElement.id)).toBe('help');
  });

  test('fits a narrow screen, with the messages whole and under the template', async () => {
    await open('-t df', {}, { viewport: { width: 390, height: 844 }, hasTouch: true });
    await write('template', '[{$table: {}}, {a: "@sise => nunber", b: "@used"}]');
    await soon(messages).toContain('nunber');
    const [template, footer] = [await boxOf('#template-pane'), await boxOf('footer')];
    expect(footer.y).toBeGreaterThanOrEqual(template.y + template.height);
    expect(await page.$eval('footer', (box) => box.scrollHeight - box.clientHeight)).toBe(0);
    await picture('narrow');

    const { x, y } = await page.getByRole('separator', { name: 'Resize the input' }).boundingBox();
    const { height } = await boxOf('#input-pane');
    const session = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints });
    await touch('touchStart', { x: x + 100, y: y + 5 });
    await touch('touchMove', { x: x + 100, y: y - 95 });
    await touch('touchEnd');
    await soon(async () => (await boxOf('#input-pane')).height).toBe(height - 100);

    await page.check('#staged');
    await page.click('#help');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await picture('narrow-cheat-sheet');
  });
});
