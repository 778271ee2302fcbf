// An HTTP service that adds the origin airport to each flight of an NDJSON stream, as the lines arrive.
//
//   npm run build && npx tsx examples/enrich-service.ts
//   echo '{"origin":"sfo","delay":12}' | curl --data-binary @- http://127.0.0.1:8080
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { pathToFileURL } from 'node:url';
import { from, StringComparer } from 'hashlinq';
import { fromBatches } from 'hashlinq/async';
import { CREDIT, loadAirports } from './support/data.js';
import type { Airport } from './support/rows.js';

const MAX_LINE_LENGTH = 65_536;

/** A page of lines for each chunk of the body. A line that is too long is cut just past the limit. */
async function* linesOf(request: IncomingMessage): AsyncGenerator<string[]> {
  let unfinished = '';
  for await (const chunk of request.setEncoding('utf8')) {
    const lines = (unfinished + chunk).split('\n');
    unfinished = lines.pop()!.slice(0, MAX_LINE_LENGTH + 1);
    yield lines;
  }
  yield [unfinished];
}

function parseFlight(text: string): { origin: string } {
  if (text.length > MAX_LINE_LENGTH) throw new Error(`longer than ${MAX_LINE_LENGTH} characters`);
  const flight = JSON.parse(text);
  if (typeof flight?.origin !== 'string') throw new Error('expected an object with a string "origin"');
  return flight;
}

export function createEnrichService(airports: readonly Airport[]): Server {
  // Built once and shared by all requests; a join would build its table again for each.
  const byCode = from(airports).toDictionary(
    (airport) => airport.iata,
    ({ name, city, state }) => ({ name, city, state }),
    StringComparer.ordinalIgnoreCase,
  );

  /** The status has gone out long before a bad line may come, so its error takes its place in the output. */
  function enrich(text: string, line: number): string {
    try {
      const flight = parseFlight(text);
      return JSON.stringify({ ...flight, airport: byCode.get(flight.origin) ?? null });
    } catch (error) {
      return JSON.stringify({ line, error: (error as Error).message });
    }
  }

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const controller = new AbortController();
    const { signal } = controller;
    response.on('close', () => controller.abort());
    response.setHeader('content-type', 'application/x-ndjson');
    const results = fromBatches(linesOf(request), { signal })
      .index()
      .where(([, text]) => text.trim() !== '' || text.length > MAX_LINE_LENGTH)
      .select(([index, text]) => enrich(text, index + 1));
    for await (const json of results) {
      // While a slow client holds this up, the request is not read either.
      if (!response.write(`${json}\n`)) await once(response, 'drain', { signal });
    }
    response.end();
  }

  return createServer((request, response) => {
    if (request.method === 'POST') respond(request, response).catch(() => response.destroy());
    else response.writeHead(405, { allow: 'POST' }).end('POST flights as NDJSON, one object to a line.\n');
  });
}

if (process.argv[1] && import.meta.url === pathToFileURL(process.argv[1]).href) {
  const port = Number(process.env.PORT ?? 8080);
  createEnrichService(loadAirports()).listen(port, '127.0.0.1', () => {
    console.log(`Listening on http://127.0.0.1:${port}\n${CREDIT}`);
  });
}
