import { bounded } from '../machine/convert.js';
import type { Machine } from '../machine/machine.js';
import { ALL, OR } from '../machine/protocol.js';
import { intVector, type Vector } from '../machine/vector.js';
import { Buckets, type Outlook, roomForKeys } from './buckets.js';
import { type KeyField, Packing, type Range } from './packing.js';

/** A window may have this many cells for each key, or as many as this for any keys if that is no more than two a row. */
const CELLS_PER_KEY = 8;
const MAX_HOPEFUL_CELLS = 2 ** 23;
/** A window of more bits does not stay in the processor's nearer caches. */
const CACHED_BITS = 20;
const MAX_CELLS = 2 ** 28;
/** It takes this many rows to tell that new keys come at a steady rate. */
const STEADY_ROWS = 2 ** 14;
const REPACKED_KEYS = 2 ** 13;

/**
 * Gives dense ids to tuples of int32s, in order of first appearance. It packs each into words. If those have few enough bits
 * they index a window, and need no hashing. When a field outgrows its bits, it packs all its keys again.
 */
export class FieldIndex {
  count = 0;
  /** A register that lists the first row of each key that the last `add` found new. */
  fresh = 0;
  room = 0;
  private readonly ranges: Range[] = [];
  private packing: Packing | null = null;
  /** For each word, where those of the keys lie, by id. */
  private stored: number[] = [];
  /** One of these two leads from words to ids. */
  private window = 0;
  private buckets: Buckets | null = null;
  private seen = 0;
  /** The share of the last block's rows that had a new key. */
  private rate = 1;

  constructor(private readonly machine: Machine) {}

  /** Returns the register of the ids. A row that is not `live` gets `ABSENT`. */
  add(given: readonly KeyField[], count: number, live: number, outlook: Outlook): number {
    const { machine, ranges } = this;
    const fields = given.map((field) => field && bounded(machine, field));
    for (let i = 0; i < fields.length; i++) {
      ranges[i] ??= { low: Infinity, high: -Infinity };
      ranges[i].low = Math.min(ranges[i].low, fields[i]?.low ?? 0);
      ranges[i].high = Math.max(ranges[i].high, fields[i]?.high ?? 0);
    }
    const needed = this.count + count;
    const room = needed > this.room ? this.roomFor(needed, outlook) : this.room;
    const isFull = this.buckets !== null && needed > this.buckets.capacity;
    if (!this.packing?.holds(ranges) || (isFull && this.suitsWindow(new Packing(ranges, null, 0), outlook))) {
      this.repack(room, outlook);
    } else {
      if (isFull) this.buckets!.reserve(room);
      if (room > this.room)
        this.stored = this.stored.map((words) => machine.lengthen(words, this.count * 4, room * 4, false));
    }
    this.room = room;
    this.seen += count;
    return this.insert(fields, count, live);
  }

  /** For an index that has a key. */
  find(fields: readonly KeyField[], count: number): number {
    const { machine, packing } = this;
    const ids = machine.take(count * 4);
    const lone = this.buckets === null ? packing!.loneOf(fields) : null;
    if (lone !== null) {
      this.look(ids, lone, packing!.places[0].low);
      return ids;
    }
    const misses = machine.take(count * 4);
    const [words, anyMiss] = packing!.pack(machine, fields, count, misses);
    if (this.buckets === null) this.look(ids, this.packed(words[0], count), 0);
    else this.search(ids, words, count, ALL, 0);
    if (anyMiss) machine.steps.combine(OR, ids, ids, misses, count * 4);
    return ids;
  }

  private packed(words: number, count: number): Vector {
    return intVector(count, words, 0, 2 ** this.packing!.bits - 1);
  }

  /** Finds ints in the window, whose first cell is that of `first`. Says whether any is absent. */
  private look(ids: number, { data, form, count, low, high }: Vector, first: number): boolean {
    const size = 2 ** this.packing!.bits;
    const limit = low >= first && high < first + size ? 0 : size;
    return (
      this.machine.steps.findInWindow(ids, data, form.width, count, (form.base - first) | 0, this.window, limit) === 1
    );
  }

  private insert(fields: readonly KeyField[], count: number, live: number): number {
    const { machine, count: known, window } = this;
    const packing = this.packing!;
    const { steps } = machine;
    const [ids, fresh] = [machine.take(count * 4), machine.take(count * 4)];
    this.fresh = fresh;
    let words: number[] | undefined;
    // While new keys keep coming, a pass that finds the known ones is wasted, except that its cache misses overlap.
    if (this.buckets === null && (this.rate === 0 || packing.bits > CACHED_BITS)) {
      const lone = packing.loneOf(fields);
      if (lone === null) [words] = packing.pack(machine, fields, count);
      const anyAbsent = this.look(ids, lone ?? this.packed(words![0], count), lone ? packing.places[0].low : 0);
      this.rate = 0;
      if (!(live === ALL ? anyAbsent : steps.dropRows(ids, ids, live, count))) return ids;
    }
    words ??= packing.pack(machine, fields, count)[0];
    if (this.buckets !== null) this.search(ids, words, count, live, fresh);
    else {
      this.count = steps.addToWindow(ids, words[0], live, count, window, known, fresh);
      steps.gather(4, this.stored[0] + known * 4, words[0], fresh, this.count - known);
    }
    this.rate = (this.count - known) / count;
    return ids;
  }

  private search(ids: number, words: readonly number[], count: number, live: number, fresh: number): void {
    const { machine, stored } = this;
    const { steps } = machine;
    const { address, bits } = this.buckets!;
    const hashes = words.length === 1 ? words[0] : machine.take(count * 4);
    for (let i = 0; i < words.length && words.length > 1; i++)
      steps.hashWords(hashes, words[i], count, Number(i === 0));
    machine.hashed += count;
    const anyAbsent = steps.findInBuckets(ids, hashes, count, address, bits) === 1;
    if (words.length === 1 && live === ALL && !(anyAbsent && fresh !== 0)) return;
    const columns = machine.take(words.length * 8);
    for (const [i, word] of words.entries()) machine.words.set([word, stored[i]], (columns >>> 2) + i * 2);
    this.count = steps.addWords(ids, hashes, live, count, address, bits, columns, words.length, this.count, fresh);
  }

  /** Keys that come in order go on at their rate. */
  private roomFor(needed: number, outlook: Outlook): number {
    const { count, seen, rate } = this;
    const isSteady = seen >= STEADY_ROWS && rate * seen > count * 0.95;
    const steady = isSteady ? Math.min(needed + rate * (outlook.rows - seen) * 1.05, needed * 32) : 0;
    return Math.max(roomForKeys(needed, count, seen, outlook), Math.ceil(steady));
  }

  private suitsWindow({ bits }: Packing, { rows, areDistinct }: Outlook): boolean {
    const hoped = Math.min(rows * (areDistinct ? CELLS_PER_KEY : 2), areDistinct ? MAX_CELLS : MAX_HOPEFUL_CELLS);
    const cheap = Math.min(rows * 16 + 256, 2 ** 17);
    return 2 ** bits <= Math.min(Math.max(this.count * CELLS_PER_KEY, hoped, cheap), MAX_CELLS);
  }

  private repack(room: number, outlook: Outlook): void {
    const { machine, ranges, packing, stored, count } = this;
    // Keys that come in order most likely go on at their rate so far.
    const leap = this.rate > 0 ? Math.min(Math.max(Math.ceil(Math.log2(outlook.rows / (this.seen + 1))), 1), 3) : 1;
    const next = this.buckets === null ? new Packing(ranges, packing, leap) : new Packing(ranges, null, 0);
    const dense = this.suitsWindow(next, outlook) ? next : undefined;
    this.packing = dense ?? new Packing(ranges, packing, 3, true);
    this.window = dense === undefined ? 0 : machine.allocate(4 * 2 ** dense.bits, true);
    this.buckets = dense === undefined ? new Buckets(machine) : null;
    this.buckets?.reserve(room);
    this.stored = Array.from({ length: this.packing.words }, () => machine.allocate(room * 4, false));
    this.count = 0;
    const mark = machine.mark();
    for (let start = 0; start < count; start += REPACKED_KEYS, machine.release(mark)) {
      const size = Math.min(REPACKED_KEYS, count - start);
      const words = stored.map((address) => address + start * 4);
      this.insert(packing!.unpack(machine, words, size), size, ALL);
    }
  }
}
