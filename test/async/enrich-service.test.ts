import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { createEnrichService } from '../../examples/enrich-service.js';
import { loadAirports } from '../../examples/support/data.js';

const SFO = { name: 'San Francisco International', city: 'San Francisco', state: 'CA' };
const server = createEnrichService(loadAirports());
const url = () => `http://127.0.0.1:${server.address().port}`;

beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => {
  server.closeAllConnections();
  server.close();
});

async function post(body: string) {
  const text = await (await fetch(url(), { method: 'POST', body })).text();
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

it('enriches each line, ignoring case and blank lines', async () => {
  expect(await post('{"origin":"sfo","delay":12}\r\n\n{"origin":"???"}')).toEqual([
    { origin: 'sfo', delay: 12, airport: SFO },
    { origin: '???', airport: null },
  ]);
  expect(await post('')).toEqual([]);
});

it('answers a bad line with its number and the cause, and carries on', async () => {
  expect(await post(`{oops\n\nnull\n{"origin":7}\n"${'x'.repeat(300_000)}"\n{"origin":"SFO"}\n`)).toEqual([
    { line: 1, error: expect.stringContaining('JSON') },
    { line: 3, error: 'expected an object with a string "origin"' },
    { line: 4, error: 'expected an object with a string "origin"' },
    { line: 5, error: 'longer than 65536 characters' },
    { origin: 'SFO', airport: SFO },
  ]);
});

it('keeps lines and characters whole across chunks', async () => {
  const flights = Array.from({ length: 5000 }, (_, id) => ({ id, origin: 'SFO', note: '東京✈️'.repeat(5) }));
  const enriched = await post(flights.map((flight) => JSON.stringify(flight)).join('\n'));
  expect(enriched).toEqual(flights.map((flight) => ({ ...flight, airport: SFO })));
});

it('answers a line before the next has come, and outlives a client that hangs up', async () => {
  const served = once(server, 'request');
  const client = request(url(), { method: 'POST' }).on('error', () => {});
  client.write('{"origin":"SFO"}\n{"orig');
  const [response] = await once(client, 'response');
  const [chunk] = await once(response, 'data');
  expect(JSON.parse(chunk)).toEqual({ origin: 'SFO', airport: SFO });

  const [incoming] = await served;
  client.destroy();
  await new Promise((resolve) => incoming.on('close', resolve));
  expect(await post('{"origin":"SFO"}')).toHaveLength(1);
});

it('refuses other methods', async () => {
  const response = await fetch(url());
  expect([response.status, response.headers.get('allow')]).toEqual([405, 'POST']);
});
