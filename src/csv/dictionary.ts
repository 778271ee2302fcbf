import type { Chunk } from '../columnar/storage/chunk.js';
import { Entries } from '../columnar/storage/entries.js';
import { codesIn } from '../columnar/storage/form.js';
import { Page } from '../columnar/storage/page.js';
import type { Batch } from './batch.js';
import {
  BATCH_ROWS,
  ENDS,
  ENTRIES,
  INTS,
  STARTS,
  TABLE_END,
  TABLE_KEYS,
  TABLE_TEXTS,
  UNREAD,
} from './machine/protocol.js';
import type { Steps } from './machine/steps.js';
import type { Workspace } from './machine/workspace.js';

const FIRST_CAPACITY = 2 ** 10;
const MAX_CAPACITY = 2 ** 18;
const FIRST_ARENA = 2 ** 12;
const GROWTH = 2;
/** From so many entries on, it gives up unless one row in `RARE` has repeated another. */
const JUDGED_ENTRIES = 2 ** 12;
const RARE = 256;

/** The memory that the dictionaries of a file share. */
export class DictionaryRoom {
  private left = 24 * 2 ** 20;
  /** By size, how many blocks were given back. */
  private readonly unused = new Map<number, number>();

  constructor(readonly space: Workspace) {}

  /** Gives 0 if there is none. */
  take(size: number): number {
    const unused = this.unused.get(size) ?? 0;
    if (unused > 0) this.unused.set(size, unused - 1);
    else if (size > this.left) return 0;
    else this.left -= size;
    return this.space.allocate(size);
  }

  giveBack(address: number, size: number): void {
    if (address === 0) return;
    this.unused.set(size, (this.unused.get(size) ?? 0) + 1);
    this.space.free(address, size);
  }
}

/** Numbers the texts of a column, for as long as that pays. An empty cell has the code of the empty text. */
export class Dictionary {
  /** They get their page when it closes. */
  private readonly entries = new Entries([], true);
  private isClosed = false;
  private table = 0;
  private capacity = 0;
  private arena = 0;
  private arenaBytes = 0;
  /** Those that filled the table. Others hash in another way. */
  private steps: Steps | undefined;
  private length = 0;
  /** The entries that chunks use, and the rows of those that are not empty. */
  private used = 0;
  private rows = 0;

  constructor(private readonly room: DictionaryRoom) {
    this.entries.isDistinct = true;
  }

  /** The codes of the cells at hand, or `null` if it has given up. */
  encode(batch: Batch): Chunk | null {
    const { count, space } = batch;
    const filledShare = 1 - batch.empty / count;
    let done = 0;
    if (!this.isClosed && this.steps !== space.steps) {
      this.move(this.capacity || FIRST_CAPACITY, this.arenaBytes || FIRST_ARENA);
    }
    while (!this.isClosed) {
      done += this.add(STARTS + done * 4, ENDS + done * 4, INTS + done * 4, count - done);
      if (done === count) {
        this.used = this.length;
        this.rows += count - batch.empty;
        return batch.copyInts(codesIn('string', this.entries), 0, this.length - 1);
      }
      const repeats = this.rows + done * filledShare - this.length;
      if (this.length === MAX_CAPACITY || (this.length >= JUDGED_ENTRIES && repeats * RARE < this.length)) this.close();
      else if (this.length === this.capacity) this.move(this.capacity * GROWTH, this.arenaBytes);
      else this.move(this.capacity, this.arenaBytes * GROWTH);
    }
    return null;
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    const { room, arena, used } = this;
    if (used > 0) {
      const offsets = room.space.wordsAt(this.texts, used + 1).map((address) => address - arena);
      this.entries.add(new Page(null, { bytes: room.space.bytes.slice(arena, arena + offsets[used]), offsets }));
    }
    room.giveBack(this.table, this.capacity * TABLE_END);
    room.giveBack(arena, this.arenaBytes);
  }

  private get texts(): number {
    return this.table + this.capacity * TABLE_TEXTS;
  }

  private add(starts: number, ends: number, codes: number, count: number): number {
    const { space } = this.room;
    space.words[ENTRIES >> 2] = this.length;
    const done = space.steps.numberTexts(
      starts,
      ends,
      codes,
      count,
      this.table,
      this.capacity,
      this.arena + this.arenaBytes,
    );
    this.length = space.word(ENTRIES);
    return done;
  }

  /** Adds its entries to a new table and a new arena, or closes if there is no room for those. */
  private move(capacity: number, arenaBytes: number): void {
    const { room, texts, length } = this;
    const [table, arena] = [room.take(capacity * TABLE_END), room.take(arenaBytes)];
    if (table === 0 || arena === 0) {
      room.giveBack(table, capacity * TABLE_END);
      room.giveBack(arena, arenaBytes);
      this.close();
      return;
    }
    // Nothing else is given out before the entries have been read.
    room.giveBack(this.table, this.capacity * TABLE_END);
    room.giveBack(this.arena, this.arenaBytes);
    [this.table, this.capacity, this.arena, this.arenaBytes] = [table, capacity, arena, arenaBytes];
    [this.steps, this.length] = [room.space.steps, 0];
    room.space.bytes.fill(0, table, table + capacity * TABLE_KEYS);
    room.space.words[this.texts >> 2] = arena;
    for (let code = 0; code < length; code += BATCH_ROWS) {
      this.add(texts + code * 4, texts + code * 4 + 4, UNREAD, Math.min(length - code, BATCH_ROWS));
    }
  }
}
