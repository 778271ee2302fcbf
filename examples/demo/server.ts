import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { readDataset } from '../support/data.js';
import { loadFlights, loadPlaces } from './data.js';

export interface DemoOptions {
  /** 0 takes any free port. */
  readonly port: number;
  /** Whether the page's content security policy allows WebAssembly. */
  readonly wasm: boolean;
  /** The library's ES module entry; this repository's build by default. */
  readonly library?: string;
}

export interface Demo {
  readonly url: string;
  close(): void;
}

const STYLES = ['base', 'forms', 'panes', 'explorer', 'files', 'race'];

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const read = (path: string): string => readFileSync(here(path), 'utf8');

async function bundle(entry: string, library: string): Promise<string> {
  const { output } = await build({
    input: here(entry),
    resolve: {
      alias: {
        'hashlinq/columns': resolve(library, '../columns/index.js'),
        'hashlinq/csv': resolve(library, '../csv/index.js'),
        hashlinq: library,
      },
    },
    platform: 'browser',
    tsconfig: false,
    write: false,
    output: { format: 'esm', comments: false },
  });
  return output[0].code;
}

/** A body that takes long to make is a function. */
type Served = [type: string, body: string | (() => Promise<Buffer>)];

let flights: Promise<Buffer> | undefined;

/** Everything that the server has, held in memory: no request ever names a file on disk. */
async function prepareFiles(library: string): Promise<Map<string, Served>> {
  return new Map<string, Served>([
    ['/', ['text/html', read('page/index.html')]],
    ['/style.css', ['text/css', STYLES.map((name) => read(`styles/${name}.css`)).join('\n')]],
    ['/icon.svg', ['image/svg+xml', read('page/icon.svg')]],
    ['/main.js', ['text/javascript', await bundle('page/main.ts', library)]],
    ['/files-worker.js', ['text/javascript', await bundle('files/worker.ts', library)]],
    ['/race-worker.js', ['text/javascript', await bundle('race/worker.ts', library)]],
    ['/query.txt', ['text/plain', read('page/query.ts')]],
    ['/routes.txt', ['text/plain', read('race/routes.ts')]],
    ['/airports.json', ['application/json', JSON.stringify(loadPlaces())]],
    ['/airports.csv', ['text/csv', readDataset('airports.csv')]],
    ['/zipcodes.csv', ['text/csv', readDataset('zipcodes.csv')]],
    [
      '/flights.json',
      ['application/json', () => (flights ??= loadFlights().then((all) => Buffer.from(JSON.stringify(all))))],
    ],
  ]);
}

export async function serveDemo({ port, wasm, library }: DemoOptions): Promise<Demo> {
  const files = await prepareFiles(resolve(library ?? here('../../dist/esm/index.js')));
  const headers = {
    // The Excel writer compresses in a worker that it makes from a blob.
    'content-security-policy': `default-src 'self'; form-action 'none'; worker-src 'self' blob:; script-src 'self'${wasm ? " 'wasm-unsafe-eval'" : ''}`,
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-store',
    // An isolated page gets a finer clock.
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-embedder-policy': 'require-corp',
  };
  const server = createServer(async ({ method, url = '' }, response) => {
    const file = files.get(url.split('?')[0]);
    if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
    else if (file === undefined) response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found\n');
    else {
      const [type, body] = file;
      const content = typeof body === 'string' ? body : await body();
      const described = { 'content-type': `${type}; charset=utf-8`, 'content-length': Buffer.byteLength(content) };
      response.writeHead(200, { ...headers, ...described }).end(content);
    }
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
