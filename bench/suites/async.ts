import { from } from 'hashlinq';
import { addValues } from '../contestants/job.js';
import { KEYS } from '../data/keys.js';
import { scatter, seededRandom } from '../data/random.js';
import { generate, type Row, scaled } from '../data/tables.js';
import type { Race } from '../harness/cell.js';
import { type Cell, summarize } from '../harness/cell.js';
import { checksumOf, halves } from '../harness/checksum.js';
import { liveMegabytes } from '../harness/memory.js';
import { race } from '../harness/race.js';
import { sizeName } from './row-cell.js';

const TABLE_ROWS = 100_000;
const PAGE_ROWS = 1000;
const MEMORY_READINGS = 10;

const keyOf = (row: Row): Row['key'] => row.key;
const joinRows = (outer: Row[], inner: Row[]): number => from(outer).join(inner, keyOf, keyOf, addValues).sum();

async function pagedJoin(): Promise<(pages: AsyncIterable<Row[]>, inner: Row[]) => Promise<number>> {
  const { fromBatches } = await import('hashlinq/async');
  return (pages, inner) => fromBatches(pages).join<Row, Row['key'], number>(inner, keyOf, keyOf, addValues).sum();
}

/** The pages are cut beforehand, so that both contestants read rows that already exist. */
async function rateRace(): Promise<Race> {
  const joinPages = await pagedJoin();
  const [{ inner, outer }] = generate({ keys: TABLE_ROWS, rows: 1e6 }, KEYS.int).inputs;
  const pages: Row[][] = [];
  for (let start = 0; start < outer.length; start += PAGE_ROWS) pages.push(outer.slice(start, start + PAGE_ROWS));
  async function* cursor(): AsyncGenerator<Row[]> {
    for (const page of pages) yield page;
  }
  return {
    entrants: {
      hashlinq: () => ({ run: () => joinPages(cursor(), inner), read: halves, async: true }),
      sync: () => ({ run: () => joinRows(outer, inner), read: halves }),
    },
    rows: outer.length,
  };
}

/** The peak of live memory above its level before the query. Pages are made on demand, as a database would. */
function memoryCell(rows: number, targets: Cell['targets'] = []): Cell {
  return {
    id: `memory/100k-${sizeName(rows)}/async`,
    unit: 'MB',
    targets,
    isolated: ['hashlinq', 'sync'],
    async run({ contestants: [name] }) {
      const joinPages = await pagedJoin();
      const [{ inner }] = generate({ keys: TABLE_ROWS, rows: 1e4 }, KEYS.int).inputs;
      const random = seededRandom(2001);
      const makeRow = (value: number): Row => ({ key: scatter((random() * inner.length) | 0), part: 0, value });
      const pageCount = scaled(rows) / PAGE_ROWS;
      const before = await liveMegabytes();
      let peak = before;
      async function* cursor(readings: number): AsyncGenerator<Row[]> {
        for (let page = 0; page < pageCount; page++) {
          yield Array.from({ length: PAGE_ROWS }, (_, i) => makeRow(page * PAGE_ROWS + i));
          if ((page + 1) % (pageCount / readings) === 0) peak = Math.max(peak, await liveMegabytes());
        }
      }
      const joinWhole = async (): Promise<number> => {
        const outer: Row[] = [];
        for await (const page of cursor(1)) outer.push(...page);
        return joinRows(outer, inner);
      };
      const sum = await (name === 'sync' ? joinWhole() : joinPages(cursor(MEMORY_READINGS), inner));
      return { [name]: summarize([peak - before], checksumOf(halves(sum))) };
    },
  };
}

export const asyncCells: Cell[] = [
  { id: 'async/100k-1M/int', unit: 'ms', targets: [], run: (options) => race(rateRace, options) },
  memoryCell(1e6),
  memoryCell(1e7, [{ measure: 'cost', bound: 1.25, rival: 'hashlinq', rivalCell: 'memory/100k-1M/async' }]),
];
