import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { folderWith, shell } from '../helpers.js';

let browser: Browser;
export let page: Page;
export let folder: string;
/** The page's errors and requests. A test that leaves any fails. */
export let faults: string[];

export function useChromium() {
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: shell('command -v chromium').stdout.trim() });
  }, 60_000);
  afterAll(() => browser?.close());
  afterEach(async () => {
    await page.context().close();
    expect(faults).toEqual([]);
  });
}

export async function open(args: string, files = {}, settings = {}) {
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

export const soon = (look) => expect.poll(look, { timeout: 20_000 });
export const texts = (selector) => page.locator(selector).allTextContents();
export const textIn = async (pane) => (await texts(`#${pane} .cm-line`)).join('\n');
export const result = async () => (await textIn('result')).replace(/\n\s*/g, '').replaceAll('": ', '":');
export const messages = () => page.textContent('#messages');
export const cursorOn = (text) => page.locator('#template').getByText(text).first().click();
export async function write(pane, text) {
  await page.click(`#${pane} .cm-content`);
  await page.keyboard.press('Control+a');
  await page.keyboard.insertText(text);
}
/** With SCREENSHOTS set to a folder, the tests leave pictures there. */
export const picture = (name) =>
  process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });
