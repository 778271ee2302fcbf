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

const postText = async (body) => (await fetch(url(), { method: 'POST', body })).text();

async function post(body) {
  return (await postText(body))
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
    { line: 5, error: 'longer than 65536 bytes' },
    { origin: 'SFO', airport: SFO },
  ]);
});

it('hands on the text of a flight, with every digit of its ids', async () => {
  const fields = '"id":9007199254740993,"legs":[{"id":-12345678901234567890}],"fare":1.10,"far":1e999,"origin":" sfo"';
  expect(await postText(` {${fields}} \r\n`)).toBe(`{${fields},"airport":${JSON.stringify(SFO)}}\n`);
  expect(await post('{"origin":"SFO","airport":"mine"}')).toEqual([{ line: 1, error: 'already has an "airport"' }]);
});

const MARKED = '\ufeff{"origin":"SFO","to":"Zürich ✈"}\r\n';
it.each([
  ['UTF-8', Buffer.from(MARKED + MARKED)],
  ['UTF-16LE', Buffer.from(MARKED + MARKED, 'utf16le')],
  ['UTF-16BE', Buffer.from(MARKED + MARKED, 'utf16le').swap16()],
])('reads %s with byte order marks, also byte by byte', async (_, bytes) => {
  const expected = Array(2).fill({ origin: 'SFO', to: 'Zürich ✈', airport: SFO });
  expect(await post(bytes)).toEqual(expected);

  const client = request(url(), { method: 'POST' });
  const answered = once(client, 'response');
  for (const byte of bytes) await new Promise((sent) => client.write(Buffer.of(byte), () => setTimeout(sent)));
  client.end();
  const answer = Buffer.concat(await (await answered)[0].toArray()).toString();
  expect(answer).toBe(await postText(bytes));
});

it('refuses a line in another encoding, and only that line', async () => {
  const error = 'not valid UTF-8: save the file as UTF-8';
  const lines = [Buffer.from('{"origin":"SFO","to":"Zürich"}\n', 'latin1'), Buffer.from('{"origin":"\ufffd"}')];
  expect(await post(Buffer.concat(lines))).toEqual([
    { line: 1, error },
    { origin: '\ufffd', airport: null },
  ]);
  expect(await post(Buffer.from('{"origin":"SFO"}', 'utf16le'))).toEqual([{ line: 1, error }]);
  expect(await post('7')).toEqual([{ line: 1, error: 'expected an object with a string "origin"' }]);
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
