import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Page } from 'puppeteer-core';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { type Demo, serveDemo } from '../../examples/demo/server.js';
import { launchFirefox } from './support/browser.js';
import { currentWorkspace } from './support/workspace.js';

const scratch = mkdtempSync(join(tmpdir(), 'hashlinq-demo-'));
const errors: unknown[] = [];
let browser: Browser;
let demo: Demo;
let page: Page;

beforeAll(async () => {
  demo = await serveDemo({ port: 0, wasm: true, library: join(currentWorkspace().installed, 'dist/esm/index.js') });
  browser = await launchFirefox(scratch);
  page = await browser.newPage();
  page.on('pageerror', (error) => errors.push(error));
  await page.setViewport({ width: 390, height: 800 });
  await page.goto(demo.url);
});
afterEach(() => expect(errors).toEqual([]));
afterAll(async () => {
  await browser?.close();
  demo?.close();
  rmSync(scratch, { recursive: true });
});

const texts = (selector: string) => page.$$eval(selector, (nodes) => nodes.map((node) => node.textContent));
const eventually = (read: () => unknown) => expect.poll(read, { timeout: 90_000, interval: 200 });

it('explores the flights on the kernel', async () => {
  await eventually(() => texts('#summary')).toEqual([expect.stringMatching(/^1,000,000 flights/)]);
  expect(await texts('#engine')).toEqual(['Engine: WebAssembly SIMD']);
  await page.type('#search', 'texas');
  expect((await texts('#result td:first-child')).slice(0, 2)).toEqual(['DFW', 'IAH']);
});

it('joins two files, and saves the result in each format', async () => {
  const files = {
    first: ['a.csv', Buffer.from('\ufeffid\tcity\r\n007\tKöln\r\nx\tBonn\r\n', 'utf16le')],
    second: ['b.json', '[{"id":"007","n":9007199254740993},{"id":"X","n":-1}]'],
  };
  for (const [card, [name, content]] of Object.entries(files)) {
    writeFileSync(join(scratch, name), content);
    await (await page.$(`#${card} input[type=file]`))!.uploadFile(join(scratch, name));
  }
  await page.locator('#hints button').click();
  await eventually(() => texts('#figures dd')).toEqual(['2', '2 of 2', '2 of 2', 'one to one']);

  const starts = {
    csv: '\ufeffid,city,id (2),n\r\n"007",Köln,"007","9007199254740993"\r\nx,Bonn,X,-1\r\n',
    json: '[\n{"id":"007","city":"Köln"',
    xlsx: 'PK\x03\x04',
  };
  for (const [format, start] of Object.entries(starts)) {
    await page.locator(`#downloads [value=${format}]`).click();
    await eventually(() => readFileSync(join(scratch, `joined.${format}`), 'utf8').slice(0, start.length)).toBe(start);
  }
});

it('races both engines to the same rows as the code by hand', async () => {
  await page.select('#flights', '100000');
  await page.locator('#start').click();
  await eventually(() => texts('#race-status')).toEqual([expect.stringMatching(/^All gave the same/)]);
  expect(await texts('.bar')).toHaveLength(5);
});

it('fits a phone', async () => {
  expect(await page.$eval('html', (html) => html.scrollWidth - html.clientWidth)).toBe(0);
});
