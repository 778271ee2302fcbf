// From the bytes of a file to a summary that needs every column: by one key, the sum of each column of numbers, the last of
// each column of dates, and how often each column of text has its first value.
//
// hashlinq is told nothing, and keeps a table for further queries. DuckDB and Polars may be told the types, and need keep
// nothing: each takes whichever of its forms is fastest.
import { readFileSync } from 'node:fs';
import type { Expression } from 'hashlinq/columns';
import { readCsv } from 'hashlinq/csv';
import Papa from 'papaparse';
import { loadPeer, type Untyped } from '../contestants/load-peer.js';
import { shared } from '../data/shared.js';
import type { Entry, Race } from '../harness/cell.js';
import { collectGarbage } from '../harness/memory.js';
import { resultReader } from '../tpch/compare.js';
import { FILES, type FieldType, pathOf } from './files.js';

type Row = Record<string, unknown>;
type Run = () => Row[] | Promise<Row[]>;

interface Job {
  readonly path: string;
  readonly bytes: Buffer;
  readonly key: string;
  readonly types: Readonly<Record<string, FieldType>>;
  /** The other columns. */
  readonly fields: readonly { readonly name: string; readonly type: FieldType; readonly first: string }[];
}

const SQL_TYPES = { int: 'INTEGER', float: 'DOUBLE', text: 'VARCHAR', day: 'DATE', time: 'TIMESTAMP' };
const TRIALS = 2;

const isDate = (type: FieldType): boolean => type === 'day' || type === 'time';

function byHashlinq({ bytes, key, fields }: Job): Row[] {
  return readCsv<Record<string, number>>(bytes)
    .summarizeBy(
      (row) => row[key],
      (g) => {
        const measures = fields.map(({ name, type, first }): [string, Expression<unknown>] => {
          if (type === 'text') return [name, g.count((row) => row[name].eq(first as never))];
          return [name, isDate(type) ? g.max((row) => row[name]) : g.sum((row) => row[name])];
        });
        return Object.fromEntries(measures);
      },
    )
    .toArray();
}

async function formsOfDuckDb({ path, key, types, fields }: Job): Promise<Record<string, Run>> {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
  const measures = fields.map(({ name, type, first }) => {
    if (type === 'text') return `count_if(${name} = '${first.replaceAll("'", "''")}') AS ${name}`;
    return `${isDate(type) ? `epoch_ms(max(${name}))` : `sum(${name})`} AS ${name}`;
  });
  const form = (settings: string): Run => {
    const sql = `SELECT ${key} AS key, ${measures} FROM read_csv('${path}'${settings}) GROUP BY 1`;
    return async () => (await connection.runAndReadAll(sql)).getRowObjectsJS();
  };
  const columns = Object.entries(types).map(([name, type]) => `'${name}': '${SQL_TYPES[type]}'`);
  return { sniffed: form(''), typed: form(`, auto_detect = false, header = true, columns = {${columns}}`) };
}

async function formsOfPolars({ path, bytes, key, types, fields }: Job): Promise<Record<string, Run>> {
  process.env.POLARS_MAX_THREADS = '1';
  const pl = await loadPeer('nodejs-polars');
  const dataTypes = { int: pl.Int64, float: pl.Float64, text: pl.String, day: pl.Date, time: pl.Datetime('ms') };
  const schema = Object.fromEntries(Object.entries(types).map(([name, type]) => [name, dataTypes[type]]));
  const measures = fields.map(({ name, type, first }) => {
    if (type === 'text') return pl.col(name).eq(pl.lit(first)).sum();
    return isDate(type) ? pl.col(name).max().cast(pl.Datetime('ms')).cast(pl.Int64) : pl.col(name).sum();
  });
  const form = (open: () => Untyped, engine: string): Run => {
    return () =>
      open()
        .groupBy(key)
        .agg(measures)
        .rename({ [key]: 'key' })
        .collectSync({ engine })
        .toRecords();
  };
  return {
    bytes: form(() => pl.readCSV(bytes, { schema, quoteChar: '"' }).lazy(), 'in-memory'),
    'in-memory': form(() => pl.scanCSV(path, { schema, quoteChar: '"' }), 'in-memory'),
    streaming: form(() => pl.scanCSV(path, { schema, quoteChar: '"' }), 'streaming'),
  };
}

/** The summary by hand, for a parser that gives the cells of each row as strings. */
function summarizeRows({ key, types, fields }: Job, parse: (add: (cells: string[]) => void) => void): Row[] {
  const names = Object.keys(types);
  const keyAt = names.indexOf(key);
  const places = fields.map(({ name }) => names.indexOf(name));
  const groups = new Map<string, Float64Array>();
  parse((cells) => {
    if (cells[keyAt] === key) return;
    if (!groups.has(cells[keyAt])) groups.set(cells[keyAt], new Float64Array(fields.length));
    const totals = groups.get(cells[keyAt])!;
    for (let i = 0; i < fields.length; i++) {
      const { type, first } = fields[i];
      const cell = cells[places[i]];
      if (type === 'text') totals[i] += cell === first ? 1 : 0;
      else if (isDate(type)) totals[i] = Math.max(totals[i], Date.parse(type === 'time' ? `${cell}Z` : cell));
      else totals[i] += Number(cell);
    }
  });
  return Array.from(groups, ([key, totals]) => ({
    key,
    ...Object.fromEntries(fields.map(({ name }, i) => [name, totals[i]])),
  }));
}

async function byUdsv(job: Job): Promise<Run> {
  const { inferSchema, initParser } = await loadPeer('udsv');
  return () =>
    summarizeRows(job, (add) => {
      const text = job.bytes.toString();
      initParser(inferSchema(text)).stringArrs(text, (cells: string[]) => {
        add(cells);
        return true;
      });
    });
}

function byPapa(job: Job): Row[] {
  return summarizeRows(job, (add) => {
    Papa.parse<string[]>(job.bytes.toString(), { delimiter: ',', skipEmptyLines: true, step: ({ data }) => add(data) });
  });
}

async function fastest(forms: Record<string, Run>): Promise<[run: Run, name: string]> {
  let best = { name: '', time: Infinity };
  for (let trial = 0; trial < TRIALS; trial++) {
    for (const [name, run] of Object.entries(forms)) {
      await collectGarbage();
      const start = performance.now();
      await run();
      const time = performance.now() - start;
      if (time < best.time) best = { name, time };
    }
  }
  return [forms[best.name], best.name];
}

export async function csvRace(file: string): Promise<Race> {
  const { key, types, rows } = FILES[file];
  const path = await pathOf(file);
  const bytes = shared('bytes', () => readFileSync(path));
  const [firstRow] = Papa.parse<Record<string, string>>(bytes.toString('utf8', 0, 2 ** 14), { header: true }).data;
  const fields = Object.entries(types).flatMap(([name, type]) =>
    name === key ? [] : { name, type, first: firstRow[name] },
  );
  const job: Job = { path, bytes, key, types, fields };

  const compare = shared('reader', resultReader);
  const read = (result: Row[]): number[] => {
    const records = result.map((row) => ({
      key: String(row.key),
      ...Object.fromEntries(fields.map(({ name }) => [name, Number(row[name])])),
    }));
    return compare(records.sort((a, b) => (a.key < b.key ? -1 : 1)));
  };
  const entryOf = (run: Run, engine?: string): Entry<Row[]> => ({ run, read, engine, async: true });
  const hashlinq = (): Entry<Row[]> => entryOf(() => byHashlinq(job));
  return {
    entrants: {
      hashlinq,
      ts: hashlinq,
      native: async () => entryOf(...(await fastest(await formsOfDuckDb(job)))),
      polars: async () => entryOf(...(await fastest(await formsOfPolars(job)))),
      udsv: async () => entryOf(await byUdsv(job)),
      papa: () => entryOf(() => byPapa(job)),
    },
    // A run is long, however few rows a wide file has.
    rows: rows * fields.length,
    rival: ['native', 'polars'],
  };
}
