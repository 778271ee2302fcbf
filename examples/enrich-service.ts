// An HTTP service that adds the origin airport to each flight of an NDJSON stream, as the lines arrive.
// With --workers, that many threads parse and enrich the lines, all from one table in shared memory.
//
//   npm run build && npx tsx examples/enrich-service.ts [--workers 4]
//   echo '{"origin":"sfo","delay":12}' | curl --data-binary @- http://127.0.0.1:8080
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { Dictionary, StringComparer } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { ConcurrentDictionary } from 'hashlinq/concurrent';
import { enrichPage, MAX_LINE_BYTES, type Page, type Place } from './enrich/page.js';
import { Pool } from './enrich/pool.js';
import { CREDIT, loadAirports } from './support/data.js';
import type { Airport } from './support/rows.js';

const UTF16_BY_MARK: Readonly<Record<string, string | undefined>> = { fffe: 'utf-16le', feff: 'utf-16be' };

/** The body as it comes or, if a byte order mark says that it is UTF-16 (as from PowerShell), turned into UTF-8. */
async function* utf8Of(body: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let head: Buffer | null = Buffer.alloc(0);
  let utf16: InstanceType<typeof TextDecoder> | undefined;
  for await (let chunk of body) {
    if (head !== null) {
      head = chunk = Buffer.concat([head, chunk]);
      if (head.length < 2) continue;
      const encoding = UTF16_BY_MARK[head.toString('hex', 0, 2)];
      if (encoding) utf16 = new TextDecoder(encoding);
      head = null;
    }
    yield utf16 ? Buffer.from(utf16.decode(chunk, { stream: true })) : chunk;
  }
  yield head ?? Buffer.from(utf16?.decode() ?? '');
}

/** A page for each chunk. A line that is too long is cut just past the limit. */
async function* pagesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<Page> {
  let unfinished = '';
  let firstLine = 1;
  for await (const chunk of chunks) {
    const lines = (unfinished + chunk.toString('latin1')).split('\n');
    unfinished = lines.pop()!.slice(0, MAX_LINE_BYTES + 1);
    yield { firstLine, lines };
    firstLine += lines.length;
  }
  yield { firstLine, lines: [unfinished] };
}

export function createEnrichService(airports: readonly Airport[], workers = 0): Server {
  // The table is built once for all requests and all threads; a join would build its own for each request.
  const places = airports.map(({ iata, name, city, state }): [string, Place] => [iata, { name, city, state }]);
  const comparer = StringComparer.ordinalIgnoreCase;
  const byCode = workers > 0 ? new ConcurrentDictionary(places, comparer) : new Dictionary(places, comparer);
  const pool = byCode instanceof ConcurrentDictionary ? new Pool(workers, byCode) : undefined;

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const controller = new AbortController();
    const { signal } = controller;
    response.on('close', () => controller.abort());
    response.setHeader('content-type', 'application/x-ndjson');
    const answers = fromAsync(pagesOf(utf8Of(request)), { signal })
      .select((page) => pool?.enrich(page) ?? enrichPage(byCode, page))
      .where((text) => text !== '');
    for await (const text of answers) {
      // While a slow client holds this up, the request is not read either.
      if (!response.write(text)) await once(response, 'drain', { signal });
    }
    response.end();
  }

  return createServer((request, response) => {
    if (request.method === 'POST') respond(request, response).catch(() => response.destroy());
    else response.writeHead(405, { allow: 'POST' }).end('POST flights as NDJSON, one object to a line.\n');
  }).on('close', () => pool?.close());
}

if (process.argv[1] && import.meta.url === pathToFileURL(process.argv[1]).href) {
  const { workers } = parseArgs({ options: { workers: { type: 'string' } } }).values;
  if (workers !== undefined && !/^[1-9]\d*$/.test(workers)) {
    console.error(`--workers needs a positive integer, not '${workers}'.`);
    process.exit(2);
  }
  const server = createEnrichService(loadAirports(), Number(workers ?? 0));
  server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
    console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}\n${CREDIT}`);
  });
}
