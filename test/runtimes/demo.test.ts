import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { loadFlights, loadPlaces } from '../../examples/demo/data.js';
import { type Demo, type DemoOptions, serveDemo } from '../../examples/demo/server.js';
import { launchChromium } from './support/browser.js';
import { currentWorkspace, ROOT } from './support/workspace.js';

const library = join(currentWorkspace().installed, 'dist/esm/index.js');
const columns = await loadFlights();
const tables = join(library, '../columns/index.js');
const flights = columns.origin.map((origin, i) => ({ origin, delay: columns.delay[i], distance: columns.distance[i] }));
const scratch = mkdtempSync(join(tmpdir(), 'hashlinq-demo-'));
let browser: Browser;
let demo: Demo;

beforeAll(async () => {
  demo = await serveDemo({ port: 0, wasm: true, library });
  browser = await launchChromium();
});
afterAll(async () => {
  await browser?.close();
  demo?.close();
  rmSync(scratch, { recursive: true });
});

async function serveAnother(options: Partial<DemoOptions>) {
  const other = await serveDemo({ port: 0, wasm: true, library, ...options });
  onTestFinished(other.close);
  return other.url;
}

async function newPage(options?: BrowserContextOptions) {
  const page = await browser.newPage(options);
  onTestFinished(() => page.close());
  return page;
}

async function visit(page: Page, url = demo.url) {
  await page.goto(url);
  await page.waitForSelector('#result tbody tr');
  return page;
}

function tableOf(page: Page) {
  return page.$$eval('#result tbody tr', (rows) => rows.map((row) => [...row.children].map((td) => td.textContent)));
}

async function race(page: Page, kind: string) {
  await page.selectOption('#kind', kind);
  await (kind === 'routes' ? page.selectOption('#flights', '100000') : page.selectOption('#size', '1000x10000'));
  await page.click('#start');
  await page.waitForSelector('#progress', { state: 'hidden' });
  return page.textContent('#race-status');
}

describe('the explorer', () => {
  it('loads from its own server only, on the kernel, without an error', async () => {
    const page = await newPage();
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => faults.push(message.text()));
    page.on('request', (request) => request.url().startsWith(demo.url) || faults.push(request.url()));
    await visit(page);
    expect(await page.textContent('#engine')).toBe('Engine: WebAssembly SIMD');
    expect(await page.textContent('#summary')).toMatch(/^1,000,000 flights in /);
    expect(faults).toEqual([]);
  });

  it('updates the table at each keystroke', async () => {
    const page = await visit(await newPage());
    await page.locator('#search').pressSequentially('SAN ');
    expect((await tableOf(page)).length).toBeGreaterThan(1);
    await page.locator('#search').pressSequentially('Fr');
    const own = flights.filter((flight) => flight.origin === 'SFO');
    const total = (field: 'delay' | 'distance') => own.reduce((sum, flight) => sum + flight[field], 0);
    const figures = [
      own.length.toLocaleString('en'),
      (total('delay') / own.length).toFixed(1),
      total('distance').toLocaleString('en'),
    ];
    expect(await tableOf(page)).toEqual([['SFO', 'San Francisco International', ...figures]]);
    await page.locator('#search').pressSequentially('zz');
    expect(await tableOf(page)).toEqual([]);
    expect(await page.textContent('#summary')).toMatch(/^No flight matches/);
  });

  it.each([
    ['texas', ['Texas']],
    [' New  Mexico', ['New Mexico']],
    ['nv', ['Nevada']],
    ['austin, texas', ['Texas']],
    ['kansas', ['Missouri', 'Kansas']],
    ['st. louis', ['Missouri']],
    ['st louis', ['Missouri']],
    ['dallas tx', ['Texas']],
    ['dallas te', ['Texas']],
    ["o'hare", ['Illinois']],
    ['o’hare', ['Illinois']],
    ['ohare', ['Illinois']],
    ['san josé', ['California']],
  ])('finds the states of %j', async (search, states) => {
    const page = await visit(await newPage());
    await page.selectOption('#group', 'state');
    await page.fill('#search', search);
    expect((await tableOf(page)).map(([state]) => state)).toEqual(states);
  });

  it('ranks by delay only what has enough flights for a mean, and says so', async () => {
    const page = await visit(await newPage());
    await page.selectOption('#group', 'route');
    await page.selectOption('#rank', 'delay');
    expect(Math.min(...(await tableOf(page)).map((row) => Number(row[2].replace(',', ''))))).toBeGreaterThanOrEqual(10);
    expect(await page.textContent('#summary')).toContain('of 10 flights or more');
  });

  it.each([
    ['airport', 'origin', 'flights', '', '0'],
    ['city', 'destination', 'delay', "o'hare", '500'],
    ['state', 'destination', 'miles', 'International', '1000'],
    ['route', 'origin', 'delay', 'texas', '300'],
    ['day', 'origin', 'miles', 'san', '2000'],
  ])('shows code that gives the table, grouped by %s', async (group, end, rank, search, distance) => {
    const page = await visit(await newPage());
    for (const [id, value] of Object.entries({ group, end, rank })) await page.selectOption(`#${id}`, value);
    await page.fill('#search', search);
    await page.fill('#min-distance', distance);

    const file = join(scratch, `${group}.mjs`);
    writeFileSync(file, `export default (flights, airports) => {\n${await page.textContent('#code')}\n};`);
    const [{ default: shown }, { table }] = await Promise.all([import(file), import(tables)]);
    const rows: object[] = shown(table(columns), table(loadPlaces())).slice(0, 10);
    const format = ([name, value]: [string, string | number]) => {
      const digits = name === 'delay' ? 1 : 0;
      return value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });
    };
    expect(rows).not.toEqual([]);
    expect(await tableOf(page)).toEqual(rows.map((row) => Object.entries(row).map(format)));
  });

  it('shows markup in the data and in the search as text', async () => {
    const name = '<b>bold</b> & "quoted"';
    const page = await newPage();
    const words = [' <b>bold< ', ' b> ', ' & ', ' "quoted"'];
    await page.route('**/airports.json', (route) =>
      route.fulfill({ json: [{ iata: 'SFO', name, text: words.join('') }] }),
    );
    await visit(page);
    await page.fill('#search', name);
    expect((await tableOf(page))[0][1]).toBe(name);
    expect(await page.textContent('#code')).toContain(JSON.stringify(words));
    expect(await page.locator('.panes b').count()).toBe(0);
  });

  it('shows how far it is while it loads', async () => {
    const page = await newPage();
    await page.addInitScript(() => {
      const seen = [];
      globalThis.seen = seen;
      const note = ([{ target }]) => target.id === 'loading' && seen.push(target.position);
      new MutationObserver(note).observe(document, { subtree: true, attributeFilter: ['value'] });
    });
    await visit(page);
    expect((await page.evaluate(() => globalThis.seen)).some((share) => share > 0 && share < 1)).toBe(true);
    expect(await page.isVisible('#loading')).toBe(false);
  });

  it('says so when the data does not load', async () => {
    const page = await newPage();
    await page.route('**/flights.json', (route) => route.fulfill({ status: 500 }));
    await page.goto(demo.url);
    await page.getByText('could not be shown').waitFor();
    expect(await page.textContent('#summary')).toContain('flights.json answered 500');
    expect(await page.isVisible('#loading')).toBe(false);
  });
});

describe('the race', () => {
  it('opens on a whole query over real flights, beside its code', async () => {
    const page = await visit(await newPage());
    expect(await page.inputValue('#kind')).toBe('routes');
    expect(await page.innerText('#race-table')).toMatch(/^return flights\s+\.summarizeBy.*route\.flights\.ge\(20\)/s);
    expect(await page.textContent('#race-query')).toMatch(/^return from\(flights\)\s+\.summarizeBy/);
    expect(await race(page, 'routes')).toMatch(/^All gave the same [\d,]+ rows\. The worst is .+ to [A-Z]{3}, \d+ min/);
    expect(await page.locator('.bar').count()).toBe(5);
    expect(await page.textContent('#chart .table')).toContain('hashlinq, table');
  });

  it.each(['int', 'string', 'ignoreCase', 'pair'])('draws a bar for each contestant on %s keys', async (kind) => {
    const page = await visit(await newPage());
    expect(await race(page, kind)).toMatch(/^All gave the same 10,000 rows/);
    const times = (await page.locator('#chart b').allTextContents()).map(Number.parseFloat);
    const widths = await page.$$eval('.bar', (bars) => bars.map((bar) => Number.parseFloat(bar.style.width)));
    expect(widths).toHaveLength(4);
    for (const [i, width] of widths.entries()) expect(width).toBeCloseTo((100 * times[i]) / Math.max(...times), -1);
  });

  it('runs in a worker, shows progress, and stops on request', async () => {
    const page = await visit(await newPage());
    const [worker] = await Promise.all([page.waitForEvent('worker'), page.click('#start')]);
    await page.waitForSelector('#progress[value]');
    await Promise.all([new Promise((resolve) => worker.on('close', resolve)), page.click('#start')]);
    expect(await page.textContent('#race-status')).toBe('Stopped.');
    expect(await page.locator('.bar').count()).toBe(0);
  });

  it('says why Wasm is unavailable, and races the others', async () => {
    const page = await visit(await newPage(), await serveAnother({ wasm: false }));
    expect(await page.textContent('#engine')).toMatch(/^Engine: TypeScript \(.+\)$/s);
    expect(await tableOf(page)).toEqual(await tableOf(await visit(await newPage())));
    expect(await race(page, 'pair')).toMatch(/^All gave the same 10,000 rows/);
    expect(await page.textContent('#chart .warning')).toMatch(/^Wasm is unavailable here: .+/);
    expect(await page.locator('.bar').count()).toBe(3);
  });

  it('draws no bars for a library that gives wrong rows', async () => {
    const faulty = join(scratch, 'faulty.mjs');
    const path = JSON.stringify(library);
    for (const entry of ['columns', 'csv']) {
      const real = JSON.stringify(join(library, '..', entry, 'index.js'));
      mkdirSync(join(scratch, entry));
      writeFileSync(join(scratch, entry, 'index.js'), `export * from ${real};`);
    }
    writeFileSync(
      faulty,
      `import { from as real } from ${path}; export * from ${path}; export const from = (rows) => real(rows).reverse();`,
    );
    const page = await visit(await newPage(), await serveAnother({ library: faulty }));
    expect(await race(page, 'int')).toMatch(/^The race failed: .*gave different rows/);
    expect(await page.locator('.bar').count()).toBe(0);
  });
});

describe('the page', () => {
  it('works by keyboard alone', async () => {
    const page = await visit(await newPage());
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press(
      'Tab',
      'Enter',
      'Tab',
      'l',
      'a',
      'x',
      'Enter',
      'Tab',
      'ArrowDown',
      'Tab',
      'ArrowDown',
      'Tab',
      'End',
      'Tab',
      'ArrowRight',
    );
    const marks = await page.locator('mark').allTextContents();
    expect(marks).toEqual(['[" lax"]', '100', '.destination', expect.stringContaining('city'), '1', '.miles']);
    await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'End', 'Tab', 'Home', 'Tab', 'Enter');
    await page.waitForSelector('.bar');
    expect(await page.textContent('#race-status')).toContain('the same 10,000 rows');
  });

  it.each([320, 390])('fits a phone that is %i pixels wide', async (width) => {
    const page = await visit(await newPage({ viewport: { width, height: 700 } }));
    await page.click('#sample');
    await page.waitForSelector('#hints li');
    await race(page, 'int');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  });

  it('follows the light or dark setting', async () => {
    const page = await visit(await newPage());
    const red = async (colorScheme: 'light' | 'dark') => {
      await page.emulateMedia({ colorScheme });
      return page.$eval('body', (body) => Number(/\d+/.exec(getComputedStyle(body).backgroundColor)));
    };
    expect(await red('light')).toBeGreaterThan(200);
    expect(await red('dark')).toBeLessThan(50);
  });
});

describe('the server', () => {
  it('has its list of files and nothing else', async () => {
    expect((await fetch(`${demo.url}style.css?v=1`)).status).toBe(200);
    for (const path of ['server.ts', 'page/query.ts', 'package.json']) {
      expect((await fetch(demo.url + path)).status).toBe(404);
    }
    expect((await fetch(demo.url, { method: 'POST' })).status).toBe(405);
  });

  it('explains a port that is bad or taken', () => {
    const serve = (port: string) => {
      const args = ['--import', 'tsx', 'examples/demo/serve.ts', '--library', library, '--port', port];
      return spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8', timeout: 60_000 });
    };
    expect(serve('high')).toMatchObject({ status: 1, stderr: expect.stringContaining('--port must be') });
    const { host, port } = new URL(demo.url);
    expect(serve(port)).toMatchObject({ status: 1, stderr: expect.stringContaining(`already in use ${host}`) });
  });
});
