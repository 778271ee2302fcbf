import { offsetsOf } from '../columnar/expressions/zone.js';
import type { SourceColumn } from '../columns/table/records.js';
import { scanOf } from '../columns/table/sources.js';
import { Table } from '../columns/table/table.js';
import { Batch } from './batch.js';
import { ColumnReader } from './column.js';
import { Dictionary, DictionaryRoom } from './dictionary.js';
import { CsvError } from './error.js';
import { faultOf } from './faults.js';
import type { Layout } from './layout/layout.js';
import { pickColumns, uniqueNames } from './layout/names.js';
import { CELLS_PER_BYTE, FREE_CELLS } from './limits.js';
import type { CsvOptions } from './types.js';
import { readingsOf } from './values/readings.js';
import { LocalTimes } from './values/zone.js';
import type { Window } from './window.js';

/** Reads the rows of a file whose layout is known. */
export class RowReader {
  private length = 0;
  private readonly names: readonly string[];
  private readonly batch: Batch;
  private readonly columns: readonly ColumnReader[];

  constructor(
    private readonly window: Window,
    private readonly layout: Layout,
    private readonly options: CsvOptions,
  ) {
    this.names = uniqueNames(layout.names);
    const picks = pickColumns(this.names, options.columns);
    this.batch = new Batch(window, layout.separator, layout.names.length, picks.length, options.nulls ?? []);
    const room = new DictionaryRoom(window.space);
    const zone = options.zone === undefined ? undefined : new LocalTimes(offsetsOf('readCsv', options.zone));
    this.columns = picks.map(
      (picked) => new ColumnReader(picked, readingsOf(picked.kind, options, zone), new Dictionary(room)),
    );
  }

  /** Reads all the whole rows of the window. */
  *read(): Generator<void, void> {
    const { window, batch, names } = this;
    for (let hasMore = true; hasMore; window.passTo(batch.next)) {
      hasMore = batch.scan();
      const fault = faultOf(window, names);
      if (fault !== undefined) throw fault;
      this.length += batch.count;
      if (this.length * names.length > FREE_CELLS + (window.passed + batch.next - window.start) * CELLS_PER_BYTE) {
        const problem = `the rows lack nearly all of the header's ${names.length} cells`;
        throw new CsvError(`${problem}. Check the option separator`, { line: window.line, option: 'separator' });
      }
      for (const column of batch.count > 0 ? this.columns : []) {
        column.read(batch);
        yield;
      }
    }
  }

  *finish(): Generator<void, Table<unknown>> {
    const { layout, options } = this;
    // Where commas separate the cells, a decimal comma would need quotes.
    const presumesPoint = layout.separator === ',' && !this.columns.some((column) => column.hasDecimalCommas);
    const columns = new Map<string, SourceColumn>();
    for (const column of this.columns) {
      // Spreadsheets save the empty columns around a table too.
      const isMargin =
        typeof options.columns !== 'object' && layout.names[column.picked.position] === '' && column.isEmpty;
      if (!isMargin) columns.set(column.picked.name, yield* column.finish(presumesPoint, options.zone));
    }
    return new Table(scanOf(this.length, columns, false));
  }
}
