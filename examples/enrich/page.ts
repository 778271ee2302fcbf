import type { Airport } from '../support/rows.js';

export const MAX_LINE_BYTES = 65_536;
const utf8 = new TextDecoder('utf-8', { fatal: true });

export type Place = Pick<Airport, 'name' | 'city' | 'state'>;

/** Some lines of a request. Each character stands for a byte, so that a bad byte spoils only its line. */
export interface Page {
  readonly firstLine: number;
  readonly lines: readonly string[];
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

/** The answer to a page. The status has gone out long before a bad line may come, so its error takes its place. */
export function enrichPage(byCode: { get(code: string): Place | undefined }, { firstLine, lines }: Page): string {
  function enrich(line: string, index: number): string {
    try {
      const text = decode(Buffer.from(line, 'latin1'));
      if (text === '') return '';
      const airport = byCode.get(originOf(text).trim()) ?? null;
      // The flight's own text is handed on: parsed and written again, an id beyond 2^53 would be rounded.
      return `${text.slice(0, -1)},"airport":${JSON.stringify(airport)}}\n`;
    } catch (error) {
      return `${JSON.stringify({ line: firstLine + index, error: (error as Error).message })}\n`;
    }
  }
  return lines.map(enrich).join('');
}
