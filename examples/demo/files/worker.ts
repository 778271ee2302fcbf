// Holds the visitor's two tables. The page gets only what it shows.
import { serve } from '../tasks.js';
import { download, type Format } from './download.js';
import { hintsFor } from './hints.js';
import { type JoinChoice, type Joined, joinTables } from './join.js';
import { readTable } from './read.js';
import type { Progress, ReadOptions, Table } from './table.js';

const SAMPLE_ROWS = 3;
const SHOWN_ROWS = 10;

const tables: (Table | undefined)[] = [];
let joined: Joined | undefined;

const tasks = {
  async read({ side, file, options }: { side: number; file: File; options: ReadOptions }, onProgress: Progress) {
    tables[side] = joined = undefined;
    const table = readTable(file.name, new Uint8Array(await file.arrayBuffer()), options, onProgress);
    tables[side] = table;
    const sample = table.rows.slice(0, SAMPLE_ROWS).map((row) => table.columns.map((name) => row[name]));
    return { ...table, rows: sample, rowCount: table.rows.length };
  },
  join(choice: JoinChoice) {
    joined = joinTables(tables[0]!, tables[1]!, choice);
    return { ...joined, rows: joined.rows.take(SHOWN_ROWS).toArray() };
  },
  hints: (choice: JoinChoice) => hintsFor(tables as Table[], choice, joined!.report),
  download: (format: Format, onProgress: Progress) => download(joined!, format, onProgress),
};
export type FileTasks = typeof tasks;
serve(tasks);
