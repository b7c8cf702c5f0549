import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { available, ROOT } from '../helpers.js';
import { rows, workbook } from '../workbook/maker.js';
import { cursorOn, messages, open, page, picture, result, soon, textIn, texts, useChromium, write } from './browser.js';

describe.runIf(available('command -v chromium'))('the panes, in Chromium', { timeout: 60_000 }, () => {
  useChromium();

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
    await open(`-e '' disks.txt`, { 'disks.txt': DISKS }, { colorScheme: 'dark' });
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
    await open('-t df', {}, { viewport: { width: 390, height: 844 }, hasTouch: true, colorScheme: 'dark' });
    await write('template', '[{$table: {}}, {a: "@sise => nunber", b: "@used"}]');
    await soon(messages).toContain('nunber');
    const [template, footer] = [await boxOf('#template-pane'), await boxOf('footer')];
    expect(footer.y).toBeGreaterThanOrEqual(template.y + template.height);
    expect(await page.$eval('footer', (box) => box.scrollHeight - box.clientHeight)).toBe(0);
    await picture('narrow');
    await write('template', '{$each: "a", $');
    await page.keyboard.press('Control+Space');
    await soon(offers).toContain('$where');
    await soon(() => page.$eval('.cm-tooltip', (list) => list.getBoundingClientRect().right)).toBeLessThanOrEqual(390);
    await picture('narrow-offers');
    await page.keyboard.press('Escape');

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
