// The clients of the example service. It takes the port on loopback and the number of accounts, and prints its figures as JSON.
import { Agent, request } from 'node:http';
import { madeUpAccounts } from '../examples/enrich/accounts.js';
import { seededRandom } from './data/random.js';

export interface LoadFigures {
  readonly msPerRequest: number;
  /** Of the requests that enrich. */
  readonly percentile99: number;
  readonly enrichedBytes: number;
}

const CONNECTIONS = 8;
const [WARM_UP, REQUESTS] = process.env.BENCH_SMOKE ? [10, 100] : [1000, 4000];
const EVENTS = 500;
const ADDED = 10;
const REQUESTS_PER_ADD = 20;
const REQUESTS_PER_SUMMARY = 500;

const [port, accounts] = process.argv.slice(2).map(Number);
const agent = new Agent({ keepAlive: true });

/** Resolves to the size of the answer. */
function send(path: string, body?: Buffer): Promise<number> {
  return new Promise((resolve, reject) => {
    request({ host: '127.0.0.1', port, path, method: body ? 'POST' : 'GET', agent }, (response) => {
      let size = 0;
      response.on('data', (chunk: Buffer) => {
        size += chunk.length;
      });
      response.on('end', () =>
        response.statusCode === 200 ? resolve(size) : reject(new Error(`${path} gave ${response.statusCode}`)),
      );
    })
      .on('error', reject)
      .end(body);
  });
}

const random = seededRandom(31);
const bodyOf = (rows: Iterable<object>): Buffer => Buffer.from(JSON.stringify([...rows]));
const requests = Array.from({ length: WARM_UP + REQUESTS }, (_, i): [path: string, body?: Buffer] => {
  if (i % REQUESTS_PER_SUMMARY === 1) return ['/summary?by=country&plan=pro'];
  if (i % REQUESTS_PER_ADD === 0) return ['/accounts', bodyOf(madeUpAccounts(accounts + i * ADDED, ADDED))];
  const events = Array.from({ length: EVENTS }, (_, id) => ({ id, account: Math.floor(random() * accounts) }));
  return ['/enrich', bodyOf(events)];
});

async function run(queue: typeof requests): Promise<LoadFigures> {
  const [pending, times, start] = [queue.values(), [] as number[], performance.now()];
  let enrichedBytes = 0;
  async function client(): Promise<void> {
    for (const [path, body] of pending) {
      const sent = performance.now();
      const size = await send(path, body);
      if (path !== '/enrich') continue;
      times.push(performance.now() - sent);
      enrichedBytes += size;
    }
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, client));
  const msPerRequest = (performance.now() - start) / queue.length;
  return { msPerRequest, percentile99: times.sort((a, b) => a - b)[Math.floor(times.length * 0.99)], enrichedBytes };
}

await run(requests.slice(0, WARM_UP));
console.log(JSON.stringify(await run(requests.slice(WARM_UP))));
agent.destroy();
