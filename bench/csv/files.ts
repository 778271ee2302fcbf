// The files of the CSV benchmark. Each is written once, into build/.
import { closeSync, existsSync, mkdirSync, openSync, renameSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { FLIGHTS_FILE } from '../../examples/support/all-flights.js';
import { datasetPath } from '../../examples/support/data.js';
import { seededRandom } from '../data/random.js';
import { scaled } from '../data/tables.js';
import { generateGroups, valuesOf } from '../h2o/generate.js';
import { inRepository } from '../harness/paths.js';
import { generateColumns } from '../tpch/generate.js';

/** A `'day'` is a date without a time. */
export type FieldType = 'int' | 'float' | 'text' | 'day' | 'time';

export interface CsvFile {
  readonly title: string;
  readonly rows: number;
  readonly types: Readonly<Record<string, FieldType>>;
  /** The column by which the summary groups. */
  readonly key: string;
  write(path: string, rows: number): void | Promise<void>;
}

const LINES_PER_WRITE = 10_000;

function writeRows(path: string, rows: number, columns: Record<string, (row: number) => unknown>): void {
  const cells = Object.values(columns);
  const file = openSync(path, 'w');
  writeSync(file, `${Object.keys(columns)}\n`);
  for (let row = 0; row < rows; ) {
    let text = '';
    for (const end = Math.min(row + LINES_PER_WRITE, rows); row < end; row++)
      text += `${cells.map((cell) => cell(row))}\n`;
    writeSync(file, text);
  }
  closeSync(file);
}

const dayOf = (date: Date): string => date.toISOString().slice(0, 10);

const flights: CsvFile = {
  title: '3M flights',
  rows: 3_000_000,
  types: { date: 'time', delay: 'int', distance: 'int', origin: 'text', destination: 'text' },
  key: 'origin',
  async write(path, rows) {
    const { DuckDBInstance } = await import('@duckdb/node-api');
    const connection = await (await DuckDBInstance.create(':memory:')).connect();
    await connection.run(`COPY (FROM '${datasetPath(FLIGHTS_FILE)}' LIMIT ${rows}) TO '${path}' (FORMAT csv)`);
  },
};

const orders: CsvFile = {
  title: "TPC-H's 1.5M orders, with quoted comments",
  rows: 1_500_000,
  types: {
    o_orderkey: 'int',
    o_custkey: 'int',
    o_orderstatus: 'text',
    o_totalprice: 'float',
    o_orderdate: 'day',
    o_orderpriority: 'text',
    o_clerk: 'text',
    o_shippriority: 'int',
    o_comment: 'text',
  },
  key: 'o_orderpriority',
  write(path, rows) {
    const columns = generateColumns({ scale: rows / this.rows, sql: Object.keys(this.types).join(' ') }).orders;
    writeRows(path, rows, {
      ...Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, (row: number) => values[row]])),
      o_totalprice: (row) => (columns.o_totalprice[row] as number).toFixed(2),
      o_orderdate: (row) => dayOf(columns.o_orderdate[row] as Date),
      o_comment: (row) => `"${columns.o_comment[row]}"`,
    });
  },
};

const h2o: CsvFile = {
  title: "2M rows of H2O's group-bys, with floats",
  rows: 2_000_000,
  types: {
    id1: 'text',
    id2: 'text',
    id3: 'text',
    id4: 'int',
    id5: 'int',
    id6: 'int',
    v1: 'int',
    v2: 'int',
    v3: 'float',
  },
  key: 'id1',
  write(path, rows) {
    const columns = Object.entries(generateGroups(rows).x).map(([name, field]) => [name, valuesOf(field)] as const);
    writeRows(path, rows, Object.fromEntries(columns.map(([name, values]) => [name, (row: number) => values[row]])));
  },
};

/** The wide file has these in turn: codes, counts, prices, floats of full precision, days, and answers with gaps. */
const WIDE_FIELDS: readonly (readonly [FieldType, (random: number) => unknown])[] = [
  ['text', (random) => `R${Math.floor(random * 40)}`],
  ['int', (random) => Math.floor(random * 10)],
  ['int', (random) => Math.floor(1e6 ** random)],
  ['float', (random) => (random * 1000).toFixed(2)],
  ['float', (random) => Math.sqrt(random)],
  ['day', (random) => dayOf(new Date(1e12 + random * 7e11))],
  ['int', (random) => (random < 0.2 ? '' : Math.floor(random * 100))],
  ['float', (random) => (random * 60 - 20).toFixed(1)],
];
const WIDE_COLUMNS = /* @__PURE__ */ Array.from(
  { length: 200 },
  (_, i) => [`c${i}`, ...WIDE_FIELDS[i % WIDE_FIELDS.length]] as const,
);

const wide: CsvFile = {
  title: '80,000 rows of 200 columns',
  rows: 80_000,
  types: Object.fromEntries(WIDE_COLUMNS.map(([name, type]) => [name, type])),
  key: 'c0',
  write(path, rows) {
    const random = seededRandom(200);
    writeRows(path, rows, Object.fromEntries(WIDE_COLUMNS.map(([name, , cell]) => [name, () => cell(random())])));
  },
};

export const FILES: Readonly<Record<string, CsvFile>> = { flights, orders, h2o, wide };

export async function pathOf(name: string): Promise<string> {
  const rows = scaled(FILES[name].rows);
  const path = inRepository(`build/bench-data/${name}-${rows}.csv`);
  if (!existsSync(path)) {
    mkdirSync(dirname(path), { recursive: true });
    await FILES[name].write(`${path}.${process.pid}`, rows);
    renameSync(`${path}.${process.pid}`, path);
  }
  return path;
}
