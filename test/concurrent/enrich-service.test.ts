import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';

/** Starts the example from the command line, on the sources of the library. */
function start(...args) {
  const env = { ...process.env, PORT: '0', TSX_TSCONFIG_PATH: 'test/concurrent/sources.tsconfig.json' };
  const service = spawn(process.execPath, ['--import', 'tsx', 'examples/enrich-service.ts', ...args], { env });
  onTestFinished(() => service.kill());
  return service;
}

it('answers requests at once from two workers, each line in its place', async () => {
  const service = start('--workers', '2');
  service.stderr.pipe(process.stderr);
  const [url] = /http:\S+/.exec((await once(service.stdout, 'data'))[0]);
  const SFO = { name: 'San Francisco International', city: 'San Francisco', state: 'CA' };
  async function check(client: number) {
    const flights = Array.from({ length: 4000 }, (_, id) => ({ client, id, origin: id % 9 ? 'sfo' : '東京' }));
    const body = `${flights.map((flight) => JSON.stringify(flight)).join('\n')}\n{}`;
    const answer = await (await fetch(url, { method: 'POST', body })).text();
    expect(
      answer
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toEqual([
      ...flights.map((flight) => ({ ...flight, airport: flight.id % 9 ? SFO : null })),
      { line: 4001, error: 'expected an object with a string "origin"' },
    ]);
  }
  await Promise.all([1, 2, 3].map(check));
});

it('refuses a number of workers that is none', async () => {
  const service = start('--workers', 'many');
  const [said, [code]] = await Promise.all([service.stderr.toArray(), once(service, 'exit')]);
  expect([said.join(''), code]).toEqual(["--workers needs a positive integer, not 'many'.\n", 2]);
});
