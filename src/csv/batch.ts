import { Chunk } from '../columnar/storage/chunk.js';
import type { Form } from '../columnar/storage/form.js';
import type { Spans } from '../columnar/storage/text.js';
import { BATCH_ROWS, ENDS, INTS, NEXT_ROW, SLACK, STARTS, VALID } from './machine/protocol.js';
import type { Workspace } from './machine/workspace.js';
import type { Window } from './window.js';

/** About the most cells of a batch. */
const BATCH_CELLS = 2 ** 21;
/** To read so many columns, and most of the file's, it pays to put their cells together first. */
const MANY_COLUMNS = 24;

/** Some rows of the window, and of those the cells of one column at a time. */
export class Batch {
  readonly space: Workspace;
  count = 0;
  /** The address of the row after its last. */
  next = 0;
  /** How many cells of the column are empty. */
  empty = 0;
  /** Where the columns' own indexes lie, or 0 if they have none. */
  private lists = 0;
  private readonly most: number;
  private readonly index: number;
  private readonly stride: number;
  private readonly nulls: readonly (readonly [address: number, length: number])[];
  private room: readonly [address: number, size: number] = [0, 0];
  private readonly lines = new Map<number, number>();

  /** @param picked How many of the `width` columns will be read. */
  constructor(
    private readonly window: Window,
    readonly separator: string,
    private readonly width: number,
    private readonly picked: number,
    nulls: readonly string[],
  ) {
    const { space } = window;
    this.space = space;
    this.stride = (width + 1) * 4;
    // A row that is not blank has two bytes.
    this.most = Math.min(BATCH_ROWS, Math.ceil(BATCH_CELLS / (width + 1)), (window.capacity >> 1) + 1);
    this.index = space.allocate(this.most * this.stride);
    this.nulls = nulls.flatMap((text) => {
      const bytes = new TextEncoder().encode(text.trim());
      const address = space.allocate(bytes.length);
      space.bytes.set(bytes, address);
      return bytes.length > 0 ? [[address, bytes.length] as const] : [];
    });
  }

  /** Takes the rows at the start of the window. Says whether more may follow them there. */
  scan(): boolean {
    const { space, window, most } = this;
    this.count = space.steps.scan(window.start, window.end, this.separator.charCodeAt(0), this.width, most, this.index);
    this.next = space.word(NEXT_ROW);
    this.lines.clear();
    if (this.picked >= Math.max(MANY_COLUMNS, this.width / 2)) this.transpose();
    return this.count === most;
  }

  /** Turns to a column, for the only time. */
  locate(position: number): void {
    const { space, count } = this;
    this.empty =
      this.lists === 0
        ? space.steps.locate(this.index + position * 4, this.stride, count)
        : space.steps.locate(this.lists + position * (count + 1) * 4, 4, count);
    for (const [address, length] of this.nulls) this.empty += space.steps.emptyEqual(count, address, length);
  }

  /** The first row whose cell is not empty. */
  get firstFilled(): number {
    return this.space.bytes.indexOf(1, VALID) - VALID;
  }

  textOf(row: number): string {
    const { space } = this;
    return space.textOf(space.word(STARTS + row * 4), space.word(ENDS + row * 4));
  }

  /** The line on which a row starts. */
  lineOf(row: number): number {
    const { lines, window } = this;
    if (!lines.has(row)) lines.set(row, window.lineOf(this.space.word(this.index + row * this.stride) + 1));
    return lines.get(row)!;
  }

  /** The flags for a chunk of the column. */
  copyValid(): Uint8Array | null {
    return this.empty === 0 ? null : this.space.bytes.slice(VALID, VALID + this.count);
  }

  /** Copies the first `count` cells out. */
  copyTexts(count: number): Spans {
    const { space } = this;
    const { capacity } = this.window;
    const out = space.allocate(capacity);
    const size = space.steps.copyTexts(count, out);
    space.free(out, capacity);
    // Unlike `slice`, a constructor does not clear the memory that it is about to fill.
    return {
      bytes: new Uint8Array(space.bytes.subarray(out, out + size)),
      offsets: space.wordsAt(INTS, count + 1).slice(),
    };
  }

  /** Copies the INTS out, in as few bytes as their bounds allow. `form` says what they stand for. */
  copyInts(form: Form, low: number, high: number): Chunk {
    const { space, count } = this;
    const width = high - low < 2 ** 8 ? 1 : high - low < 2 ** 16 ? 2 : 4;
    const base = width === 4 || (low >= 0 && high < 2 ** (width * 8)) ? 0 : low;
    if (width < 4) space.steps.narrow(count, width, base);
    const Items = width === 1 ? Uint8Array : width === 2 ? Uint16Array : Int32Array;
    const items = new Items(new Items(space.bytes.buffer as ArrayBuffer, INTS, count));
    return new Chunk(form.inLane('ints', width, base), count, items, this.copyValid(), low, high);
  }

  private transpose(): void {
    const { space, width, most } = this;
    const listBytes = (most + 1) * width * 4;
    const size = listBytes + this.window.capacity + width * (most + SLACK) + SLACK;
    if (size > this.room[1]) this.room = [space.allocate(size), size];
    const [lists] = this.room;
    this.lists =
      space.steps.transpose(this.index, width, this.count, lists + listBytes + SLACK, lists) === 1 ? lists : 0;
  }
}
