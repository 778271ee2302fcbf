import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { readSheet } from 'read-excel-file/node';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { type Demo, serveDemo } from '../../examples/demo/server.js';
import { launchChromium } from './support/browser.js';
import { openInCalc } from './support/spreadsheet.js';
import { currentWorkspace } from './support/workspace.js';

const scratch = mkdtempSync(join(tmpdir(), 'hashlinq-demo-'));
let browser: Browser;
let demo: Demo;

beforeAll(async () => {
  demo = await serveDemo({ port: 0, wasm: true, library: join(currentWorkspace().installed, 'dist/esm/index.js') });
  browser = await launchChromium();
});
afterAll(async () => {
  await browser?.close();
  demo?.close();
  rmSync(scratch, { recursive: true });
});

async function visit() {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(demo.url);
  await page.waitForSelector('#result tbody tr');
  return page;
}

function fileOf(name: string, content: string | Buffer) {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

const give = (page: Page, card: string, path: string) => page.setInputFiles(`#${card} [type=file]`, path);

async function figures(page: Page) {
  await page.waitForSelector('#outcome:not([inert])', { timeout: 100_000 });
  return page.locator('#figures dd').allTextContents();
}

it('joins a CSV file to a JSON file, follows a hint and saves the result, without sending anything', async () => {
  const page = await visit();
  const requests: string[] = [];
  page.context().on('request', (request) => requests.push(request.url()));
  await give(page, 'first', fileOf('orders.csv', '\ufeffnote;Shop ID\r\n<b>x</b>;"a7 "\r\n=1+1;007\r\n-5;7\r\n'));
  await give(
    page,
    'second',
    fileOf('shops.json', '[{"shop_id":"A7","n":9007199254740993},{"shop_id":"007","n":1.10}]'),
  );
  expect(await figures(page)).toEqual(['1', '1 of 3', '1 of 2', 'one to one']);

  await page.getByRole('button', { name: 'Ignore case, spaces and spare zeros' }).click();
  expect(await figures(page)).toEqual(['3', '3 of 3', '2 of 2', 'many to one']);
  await page.uncheck('#zeros');
  expect(await figures(page)).toEqual(['2', '2 of 3', '2 of 2', 'one to one']);
  expect(await page.textContent('#join-code')).toMatch(/row\["Shop ID"\]\.trim\(\).*ordinalIgnoreCase/s);
  expect(await page.locator('#joined tbody tr:first-child td').allTextContents()).toEqual([
    '<b>x</b>',
    'a7 ',
    'A7',
    '9007199254740993',
  ]);

  await page.selectOption('#keep', 'leftJoin');
  const [saved] = await Promise.all([page.waitForEvent('download'), page.click('[value=csv]')]);
  expect(readFileSync(await saved.path(), 'utf8').split('\r\n')).toEqual([
    '\ufeffnote,Shop ID,shop_id,n',
    '<b>x</b>,"a7 ",A7,"9007199254740993"',
    `'=1+1,"007","007",1.10`,
    '-5,7,,',
    '',
  ]);
  expect(await page.textContent('#download-status')).toMatch(/^Saved joined.csv. 1 cell /);
  expect(requests).toEqual([`${demo.url}files-worker.js`]);
});

it('joins the sample on two columns, and on one when the other is removed', async () => {
  const page = await visit();
  await page.click('#sample');
  const [onBoth] = await figures(page);
  await page.waitForSelector('#join-status[data-state=done]');
  expect(await page.textContent('#hints')).toMatch(/“Ignoring case.*“city” with “state” repeats in the second file/);
  await page.getByLabel('Remove key column 2').click();
  expect((await figures(page))[0]).not.toBe(onBoth);
  await page.click('#add-key');
  for (const file of ['first', 'second'])
    await page.getByLabel(`Key column 2 of the ${file} file`).selectOption('state');
  expect((await figures(page))[0]).toBe(onBoth);
});

it('says that a key is a guess, until the visitor has chosen', async () => {
  const page = await visit();
  await give(page, 'first', fileOf('orders.csv', 'id,client_id\n1,2\n2,2\n'));
  await give(page, 'second', fileOf('clients.csv', 'id,name\n1,Ann\n2,Bo\n'));
  await figures(page);
  expect(await page.getByText('This key is a guess').isVisible()).toBe(true);
  await page.getByLabel('Key column 1 of the first file').selectOption('client_id');
  expect([(await figures(page))[3], await page.isVisible('#key-warning')]).toEqual(['many to one', false]);
});

it('says so when a new file lacks one of two key columns', async () => {
  const page = await visit();
  await page.click('#sample');
  await figures(page);
  expect(await page.isVisible('#key-warning')).toBe(false);
  await give(page, 'first', fileOf('trips.csv', 'city,nights\nBoston,2\n'));
  await give(page, 'second', fileOf('hotels.csv', 'city,hotel\nBoston,Harbor\n'));
  await page.getByText('Joined: 1 row.').waitFor();
  expect(await page.isVisible('#key-warning')).toBe(true);
  expect(await page.textContent('#key-warning')).toMatch(/^The key has lost “state” = “state”, for which a new file/);
});

it('keeps the focus on a download, and tells of it only until the result changes', async () => {
  const page = await visit();
  const cities = fileOf('towns.csv', 'city\nOslo\n');
  for (const card of ['first', 'second']) await give(page, card, cities);
  for (const change of [() => page.check('#trim'), () => page.click('#add-key'), () => give(page, 'first', cities)]) {
    await figures(page);
    await page.press('[value=xlsx]', 'Enter');
    await page.getByText('Saved joined.xlsx.').waitFor();
    expect(await page.locator('[value=xlsx]:focus').count()).toBe(1);
    await change();
    await figures(page);
    expect(await page.textContent('#download-status')).toBe('');
  }
});

it('saves files in which LibreOffice finds the same text, and no formula', async () => {
  const amounts = ['-1.250,50 €', '-1 250', 'Köln'];
  const formulas = ['=1+1', '=SUM(1,2)', '+A1', '-1+1', '@SUM(A1)'];
  const cells = [...amounts, ...formulas];
  const path = fileOf('cells.csv', `id,=2+2\n${cells.map((cell, i) => `k${i},"${cell}"\n`).join('')}`);
  expect(openInCalc(path).formulas).toEqual(expect.arrayContaining(['of:=2+2', 'of:=1+1']));

  const page = await visit();
  await give(page, 'first', path);
  await give(page, 'second', fileOf('other.csv', 'id\nnone\n'));
  await page.selectOption('#keep', 'antiJoin');
  await figures(page);
  const shown = {
    xlsx: ['=2+2', ...cells],
    csv: ["'=2+2", ...amounts, ...formulas.map((formula) => `'${formula}`)],
  };
  for (const [format, texts] of Object.entries(shown)) {
    const [saved] = await Promise.all([page.waitForEvent('download'), page.click(`[value=${format}]`)]);
    const copy = join(scratch, saved.suggestedFilename());
    await saved.saveAs(copy);
    expect(openInCalc(copy)).toEqual({ formulas: [], rows: texts.map((text, i) => [i ? `k${i - 1}` : 'id', text]) });
  }
});

it('finishes a workbook while an option changes', async () => {
  const page = await visit();
  await page.click('#sample');
  const [rows] = await figures(page);
  const saving = page.waitForEvent('download', { timeout: 100_000 });
  await page.evaluate(() => {
    document.querySelector<HTMLElement>('[value=xlsx]')!.click();
    document.querySelector<HTMLElement>('#trim')!.click();
  });
  const sheet = await readSheet(readFileSync(await (await saving).path()));
  expect((sheet.length - 1).toLocaleString('en')).toBe(rows);
  await figures(page);
  expect(await page.textContent('#download-status')).toBe(
    'Saved joined.xlsx, as the result was before your last change.',
  );
  expect(await page.textContent('#join-status')).toMatch(/^Joined: /);
});

it('finishes a download while a card gets another file, and says which file that replaced', async () => {
  const page = await visit();
  await page.click('#sample');
  const [rows] = await figures(page);
  const saving = page.waitForEvent('download', { timeout: 100_000 });
  await page.$eval('#second', (card) => {
    document.querySelector<HTMLElement>('[value=json]')!.click();
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([''], 'empty.csv'));
    card.dispatchEvent(new DragEvent('drop', { dataTransfer }));
  });
  expect(JSON.parse(readFileSync(await (await saving).path(), 'utf8')).length.toLocaleString('en')).toBe(rows);
  await page.getByText('The file is empty').waitFor();
  expect(await page.getByText('Saved joined.json').isVisible()).toBe(true);
  expect(await page.textContent('#second [role=alert]')).toBe('This file replaces “zipcodes.csv”.');
});

it('says which file it left out when two are dropped on one card', async () => {
  const page = await visit();
  await page.$eval('#first', (card) => {
    const dataTransfer = new DataTransfer();
    for (const name of ['a.csv', 'b.csv']) dataTransfer.items.add(new File(['id\nx'], name));
    card.dispatchEvent(new DragEvent('drop', { dataTransfer }));
  });
  expect(await page.textContent('#first .name')).toBe('a.csv');
  expect(await page.textContent('#first [role=alert]')).toContain('“b.csv” was left out');
});

it('asks for an encoding, and shows no result that belongs to an earlier file', async () => {
  const page = await visit();
  const cities = fileOf('cities.csv', 'city\nKöln\n');
  for (const card of ['first', 'second']) await give(page, card, cities);
  await figures(page);
  await give(page, 'first', fileOf('old.csv', Buffer.from('city\nKöln\nBonn\n', 'latin1')));
  await page.getByText('Line 2 is not UTF-8').waitFor();
  expect(await page.isVisible('#outcome')).toBe(false);
  await page.selectOption('#first [aria-invalid]', 'windows-1252');
  expect(await figures(page)).toEqual(['1', '1 of 2', '1 of 1', 'one to one']);
});

it('refuses a file past the stated size without reading it', async () => {
  const page = await visit();
  const path = fileOf('huge.csv', '');
  truncateSync(path, 100 * 2 ** 20 + 1);
  await give(page, 'first', path);
  expect(await page.textContent('#first [role=status]')).toBe('This file has 101 MB, and the page takes up to 100 MB.');
  expect(await page.textContent('#files-title + p')).toContain('up to 100 MB');
  expect(page.workers()).toEqual([]);
});

it('goes on answering while it reads a million rows, and shows how far it is', async () => {
  const page = await visit();
  const lines = (count: number) => `id,n\n${Array.from({ length: count }, (_, i) => `k${i},${i}`).join('\n')}`;
  await give(page, 'second', fileOf('few.csv', lines(1000)));
  // The page looks for itself, and only while the bar is part of the way.
  const searched = page.waitForFunction(() => {
    const { position, hidden } = document.querySelector<HTMLProgressElement>('#first progress')!;
    if (hidden || position <= 0 || position > 0.9) return false;
    const search = document.querySelector<HTMLInputElement>('#search')!;
    search.value = 'sfo';
    search.dispatchEvent(new Event('input', { bubbles: true }));
    return document.querySelectorAll('#result tbody tr').length;
  });
  await give(page, 'first', fileOf('many.csv', lines(1_000_000)));
  expect(await (await searched).jsonValue()).toBe(1);
  expect(await figures(page)).toEqual(['1,000', '1,000 of 1,000,000', '1,000 of 1,000', 'one to one']);
});
