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

const MAX_LINE_BYTES = 65_536;
const UTF16_BY_MARK: Readonly<Record<string, string | undefined>> = { fffe: 'utf-16le', feff: 'utf-16be' };
const utf8 = new TextDecoder('utf-8', { fatal: true });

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

/**
 * A page of lines for each chunk, still undecoded, so that a bad byte spoils only its line. A line that is too long is
 * cut just past the limit.
 */
async function* linesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer[]> {
  let unfinished = '';
  for await (const chunk of chunks) {
    const lines = (unfinished + chunk.toString('latin1')).split('\n');
    unfinished = lines.pop()!.slice(0, MAX_LINE_BYTES + 1);
    yield lines.map((line) => Buffer.from(line, 'latin1'));
  }
  yield [Buffer.from(unfinished, 'latin1')];
}

/** Any line may start with a byte order mark, since `cat` keeps those of the files that it joins. */
function decode(line: Buffer): string {
  if (line.length > MAX_LINE_BYTES) throw new Error(`longer than ${MAX_LINE_BYTES} bytes`);
  try {
    if (!line.includes(0)) return utf8.decode(line).trim();
  } catch {}
  throw new Error('not valid UTF-8: save the file as UTF-8');
}

function originOf(text: string): string {
  const flight = JSON.parse(text);
  if (typeof flight?.origin !== 'string') throw new Error('expected an object with a string "origin"');
  if ('airport' in flight) throw new Error('already has an "airport"');
  return flight.origin;
}

export function createEnrichService(airports: readonly Airport[]): Server {
  // Built once and shared by all requests; a join would build its table again for each.
  const byCode = from(airports).toDictionary(
    (airport) => airport.iata,
    ({ name, city, state }) => ({ name, city, state }),
    StringComparer.ordinalIgnoreCase,
  );

  /** The status has gone out long before a bad line may come, so its error takes its place in the output. */
  function enrich(bytes: Buffer, line: number): string {
    try {
      const text = decode(bytes);
      if (text === '') return '';
      const airport = byCode.get(originOf(text).trim()) ?? null;
      // The flight's own text is handed on: parsed and written again, an id beyond 2^53 would be rounded.
      return `${text.slice(0, -1)},"airport":${JSON.stringify(airport)}}`;
    } catch (error) {
      return JSON.stringify({ line, error: (error as Error).message });
    }
  }

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const controller = new AbortController();
    const { signal } = controller;
    response.on('close', () => controller.abort());
    response.setHeader('content-type', 'application/x-ndjson');
    const results = fromBatches(linesOf(utf8Of(request)), { signal })
      .select((bytes, index) => enrich(bytes, index + 1))
      .where((json) => json !== '');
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
