// Reads random and damaged files on both engines. Each must give the same table or the same CsvError on both, soon and in
// bounded memory, and a column of text must have the cells that `columns: 'string'` gives.
//
//   npm run fuzz:csv -- [seconds] [first seed]
import assert from 'node:assert/strict';
import { seededRandom } from '../../bench/data/random.js';
import { CsvError, type CsvOptions, readCsv, readCsvAsync } from '../../src/csv/index.js';
import { configure } from '../../src/index.js';
import { below, DATES, NUMBERS, pick, quoted, type Random, randomDate, randomText } from './random-cells.js';

const MAX_MEGABYTES = 2000;
/** A reading may take so much of the processor's time, and so much more for each byte. */
const [FREE_MS, MS_PER_BYTE] = [2000, 0.002];

const ODD =
  `|1.250|1,250|1.234,5|1,234.5|0,5|1 000|007|+1|-0|(1.5)|2.5-|1e5|1e999|NaN|inf|TRUE|false|NA|01/02/2024|13/01/2024|01/13/2024
|2023-02-29|0000-01-01|9999-12-31T23:59:59.999999999-23:59|2024-03-31 02:30|12:00 AM|20240131|9007199254740993|10.100.100.100
|\u00a01\u00a0|"|""|\0|\ufeff|sep=;|__proto__`.split(/\n?\|/);
const KINDS = ['string', 'number', 'decimal', 'bigint', 'boolean', 'date'] as const;

function randomMaker(random: Random): () => string {
  const [number, date, some] = [pick(random, NUMBERS), pick(random, DATES), [pick(random, ODD), pick(random, ODD)]];
  return pick(random, [
    () => number(random),
    () => number(random).replace('.', ','),
    () => pick(random, NUMBERS)(random),
    () => date(randomDate(random))[0],
    () => (random() * 10 ** below(random, 10)).toLocaleString(pick(random, ['en', 'en', 'en-IN'])),
    () => randomText(random),
    () => pick(random, some),
  ]);
}

function randomFile(random: Random): Uint8Array {
  const [separator, lineEnd] = [pick(random, [',', ';', '\t', '|']), pick(random, ['\n', '\r\n', '\r'])];
  const makers = Array.from({ length: 1 + below(random, random() < 0.1 ? pick(random, [50, 300]) : 5) }, () =>
    randomMaker(random),
  );
  const oddShare = pick(random, [0, 0, 0.01, 0.2]);
  const write = (cell: string): string => (cell.includes(separator) || /["\r\n]/.test(cell) ? quoted(cell) : cell);
  const line = (cells: string[]): string => cells.map(write).join(separator) + lineEnd;
  const rows = (count: number, share: number): string =>
    Array.from({ length: count }, () =>
      line(makers.map((make) => (random() < share ? pick(random, ODD) : make()))),
    ).join('');
  // A long file has its odd cells in a later batch than its first rows.
  const body =
    random() < 0.004 && makers.length < 6 ? rows(70, 0).repeat(1000) + rows(3, 0.3) : rows(below(random, 40), oddShare);
  const title = random() < 0.1 ? randomText(random) + lineEnd : '';
  let bytes = Buffer.from(title + line(makers.map((_, i) => `c${i}`)) + body);
  for (let harms = pick(random, [0, 0, 1, 5]); harms > 0; harms--) {
    const at = below(random, bytes.length);
    const times = random() < 0.002 ? 2 ** below(random, 24) : 1;
    const junk =
      random() < 0.1 ? Buffer.of(below(random, 256)) : Buffer.from(pick(random, [...'",;\n\r 0.-', '']).repeat(times));
    bytes = Buffer.concat([bytes.subarray(0, at), junk, bytes.subarray(at + below(random, 3))]);
  }
  return bytes;
}

function randomOptions(random: Random): CsvOptions {
  const maybe = <T>(...choices: T[]): T | undefined => (random() < 0.12 ? pick(random, choices) : undefined);
  return {
    columns: maybe({ c0: pick(random, KINDS) }),
    separator: maybe(',', ';', ' ', '\t', '0'),
    header: maybe<number | string[]>(1, 1, 2, ['c0', 'b', '']),
    decimalMark: maybe('.', ','),
    dateOrder: maybe('dmy', 'mdy'),
    zone: maybe('Europe/Berlin', '-09:30'),
    nulls: maybe(['NA', '-0']),
    encoding: maybe('utf-8', 'windows-1252', 'utf-16le'),
  };
}

async function* inPieces(bytes: Uint8Array, size: number): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function outcomeOf(read: () => ReturnType<typeof readCsv> | ReturnType<typeof readCsvAsync>, size: number) {
  const start = process.cpuUsage();
  try {
    const table = await read();
    return { schema: table.schema, columns: table.toColumns() as Record<string, unknown> };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return { refusal: error.message };
  } finally {
    const { user, system } = process.cpuUsage(start);
    assert((user + system) / 1000 < FREE_MS + size * MS_PER_BYTE, 'It took too long');
    assert(process.memoryUsage.rss() < MAX_MEGABYTES * 2 ** 20, 'It took too much memory');
  }
}

/** Says whether the file was refused. */
async function check(seed: number): Promise<boolean> {
  const random = seededRandom(seed);
  const [bytes, options] = [randomFile(random), randomOptions(random)];
  configure({ engine: 'js' });
  const plain = await outcomeOf(() => readCsv(bytes, options), bytes.length);
  configure({ engine: 'wasm' });
  const size = 1 + below(random, bytes.length);
  const outcome = await outcomeOf(() => readCsvAsync(inPieces(bytes, size), options), bytes.length);
  assert.deepEqual(outcome, plain);
  if (outcome.schema === undefined) return true;
  if (options.columns !== undefined) return false;
  const texts = readCsv(bytes, { ...options, columns: 'string' }).toColumns();
  for (const { name, kind } of outcome.schema) {
    if (kind === 'string' || kind === 'other') assert.deepEqual(outcome.columns[name], texts[name]);
  }
  return false;
}

const [seconds = 60, firstSeed = 1] = process.argv.slice(2).map(Number);
let [seed, refused] = [firstSeed, 0];
try {
  for (const end = Date.now() + seconds * 1000; seed === firstSeed || Date.now() < end; seed++)
    refused += Number(await check(seed));
  console.log(`${seed - firstSeed} files, of which ${refused} were refused. The next seed is ${seed}.`);
} catch (error) {
  console.error(error, `\nTo repeat this: npm run fuzz:csv -- 0 ${seed}`);
  process.exitCode = 1;
}
