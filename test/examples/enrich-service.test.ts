import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { madeUpAccounts } from '../../examples/enrich/accounts.js';
import { onMap } from '../../examples/enrich/on-map.js';
import { onTable } from '../../examples/enrich/on-table.js';
import { MAX_BODY_BYTES } from '../../examples/enrich/requests.js';
import { createService } from '../../examples/enrich/server.js';

const ADA = { id: 5000, name: 'Ada', country: 'UK', plan: 'pro', credit: 7 };

/** Gives a way to ask the service, which answers with its status and its JSON. */
async function serve(store) {
  const server = createService(store).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return async (path, body, signal) => {
    const sent = body && { method: 'POST', body: typeof body === 'string' ? body : JSON.stringify(body) };
    const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`, { ...sent, signal });
    return [response.status, await response.json()];
  };
}

describe.each([
  ['a table', onTable],
  ['a Map', onMap],
])('the service on %s', (_, storeOf) => {
  const start = (count = 2100) => serve(storeOf(madeUpAccounts(0, count)));

  it.each([2100, 0])('enriches with the accounts that are added to %i', async (count) => {
    const ask = await start(count);
    const events = [{ id: 1, account: 5000 }];
    expect(await ask('/enrich', [])).toEqual([200, []]);
    expect(await ask('/enrich', events)).toEqual([200, [{ ...events[0], name: null, country: null, plan: null }]]);
    expect(await ask('/accounts', [])).toEqual([200, { added: 0 }]);
    expect(await ask('/accounts', [ADA])).toEqual([200, { added: 1 }]);
    expect(await ask('/enrich', events)).toEqual([200, [{ ...events[0], name: 'Ada', country: 'UK', plan: 'pro' }]]);
    expect(await ask('/summary?by=plan&id=5000')).toEqual([200, [{ key: 'pro', accounts: 1, credit: 7 }]]);
  });

  it('loses none of the accounts that come at once, and takes each id once', async () => {
    const ask = await start();
    const batches = Array.from({ length: 20 }, (_, i) => [...madeUpAccounts(2100 + (i >> 1) * 420, 420)]);
    const statuses = (await Promise.all(batches.map((batch) => ask('/accounts', batch)))).map(([status]) => status);
    expect(statuses.sort()).toEqual([...Array(10).fill(200), ...Array(10).fill(409)]);
    const [, groups] = await ask('/summary?by=plan&country=BR');
    expect(groups.map(({ key, accounts }) => `${accounts} ${key}`)).toEqual(['300 free', '300 team', '300 pro']);
  });

  it.each([
    ['/summary', undefined, 400, '"by" must be country or plan, but is missing'],
    ['/summary?by=city', undefined, 400, '"city"'],
    ['/summary?by=plan&constructor=x', undefined, 400, 'no column "constructor"'],
    ['/summary?by=plan&credit=much', undefined, 400, '"credit" must be an integer, but is "much"'],
    ['/enrich', [{ id: 1, account: '2' }], 400, '"account" in row 0 must be a safe integer, but is "2"'],
    ['/enrich', [{ id: 1, account: 2 }, null], 400, '"id" in row 1'],
    ['/enrich', {}, 400, 'a list of records'],
    ['/enrich', '[{', 400, 'no JSON'],
    ['/accounts', [{ ...ADA, city: 'London' }], 400, 'no column "city"'],
    ['/accounts', [ADA, ADA], 400, '5000 comes twice'],
    ['/accounts', [{ ...ADA, id: 3 }], 409, 'The id 3 is taken'],
    ['/enrich', undefined, 404, 'POST /enrich'],
  ])('names what is wrong with %s %j', async (path, body, status, text) => {
    expect(await (await start())(path, body)).toEqual([status, { error: expect.stringContaining(text) }]);
  });

  it('ends a summary whose client has left', async () => {
    const store = storeOf(madeUpAccounts(0, 10));
    const client = new AbortController();
    const summarize = vi.fn(async (question, signal) => {
      client.abort();
      await once(signal, 'abort');
      return store.summarize(question, signal);
    });
    const ask = await serve({ ...store, summarize });
    await expect(ask('/summary?by=plan', undefined, client.signal)).rejects.toThrow();
    await expect(summarize.mock.results[0].value).rejects.toMatchObject({ name: 'AbortError' });
  });
});

it('refuses a body that is too long', async () => {
  const ask = await serve(onMap([]));
  expect((await ask('/enrich', `[${' '.repeat(MAX_BODY_BYTES)}]`))[0]).toBe(413);
});

describe('the command', () => {
  function run(...args) {
    const env = { ...process.env, PORT: '0', TSX_TSCONFIG_PATH: 'test/support/sources.tsconfig.json' };
    const service = spawn(process.execPath, ['--import', 'tsx', 'examples/enrich-service.ts', ...args], { env });
    onTestFinished(() => service.kill());
    return service;
  }

  it('says where it listens', async () => {
    const [url] = /http:\S+/.exec((await once(run('--accounts', '1').stdout, 'data'))[0]);
    expect(await (await fetch(`${url}/summary?by=country`)).json()).toEqual([{ key: 'BR', accounts: 1, credit: 0 }]);
  });

  it('refuses a number of accounts that is none', async () => {
    const service = run('--accounts', 'many');
    const [said, [code]] = await Promise.all([service.stderr.toArray(), once(service, 'exit')]);
    expect([said.join(''), code]).toEqual(["--accounts needs a whole number, not 'many'.\n", 2]);
  });
});
