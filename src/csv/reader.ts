import type { Table } from '../columns/table/table.js';
import { Transcoder } from './encoding.js';
import { rowTooLong } from './faults.js';
import { LayoutFinder } from './layout/layout.js';
import { Workspace } from './machine/workspace.js';
import { RowReader } from './rows.js';
import type { CsvOptions } from './types.js';
import { WINDOW_BYTES, Window } from './window.js';

/** Makes a table of a file that comes in pieces. Its methods yield wherever their caller may pause. It has to be closed. */
export class Reader {
  private readonly window: Window;
  private readonly finder: LayoutFinder;
  private readonly transcoder: Transcoder;
  private rows: RowReader | undefined;

  /** @param size No less than the bytes of UTF-8 that will come. */
  constructor(
    private readonly options: CsvOptions,
    size: number,
  ) {
    const capacity = Math.min(size, WINDOW_BYTES);
    this.window = new Window(new Workspace(capacity), capacity);
    this.finder = new LayoutFinder(options);
    this.transcoder = new Transcoder(options.encoding);
  }

  *add(piece: string | Uint8Array): Generator<void, void> {
    for (const bytes of this.transcoder.add(piece)) yield* this.fill(bytes);
  }

  *finish(): Generator<void, Table<unknown>> {
    yield* this.fill(this.transcoder.finish());
    yield* this.readWindow(true);
    return yield* this.rows!.finish();
  }

  close(): void {
    this.window.space.close();
  }

  private *fill(bytes: Uint8Array): Generator<void, void> {
    const { window } = this;
    for (let taken = window.fill(bytes); taken < bytes.length; taken += window.fill(bytes.subarray(taken))) {
      yield* this.readWindow(false);
      if (!window.makeRoom()) throw rowTooLong(window);
    }
  }

  private *readWindow(isLast: boolean): Generator<void, void> {
    const { window } = this;
    window.open(isLast);
    if (this.rows === undefined) {
      const layout = this.finder.find(window);
      if (layout !== undefined) this.options.onLayout?.({ separator: layout.separator, titles: layout.titles });
      this.rows = layout && new RowReader(window, layout, this.options);
    }
    if (this.rows !== undefined) yield* this.rows.read();
    yield;
  }
}
