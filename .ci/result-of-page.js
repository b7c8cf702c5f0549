// Usage: node result-of-page.js CHROMIUM PAGE. Prints the result that a playground page shows.
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const [executablePath, file] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage();
await page.goto(pathToFileURL(file).href);
await page.waitForSelector('body[aria-busy=false]');
console.log(await page.textContent('#result .cm-content'));
await browser.close();
