import { CapacityError } from '../../checks/errors.js';
import { FACTOR, SEED } from '../../comparers/hashing.js';
import { ABSENT } from '../kernel/protocol.js';

/**
 * An open-addressed table from 32-bit words to ids, probed linearly:
 *
 *   | word | id + 1, or 0 if free | word | id + 1 |   …
 *
 * A word is an int32 key itself, or the hash of any other key; several slots may then hold the same one.
 * A position is the index of a word in `cells`.
 */
export class Slots {
  private cells!: Int32Array;
  private length!: number;
  /** There are `sixteenths / 16 × 2 ** (32 - shift)` slots. */
  private sixteenths!: number;
  private shift!: number;
  private count = 0;
  // Fields are quicker to reach than a module's constants.
  private readonly seed = SEED >> 1;
  private readonly factor = (FACTOR >> 1) | 1;

  constructor(expectedKeys: number) {
    this.use(allocate(lengthFor(expectedKeys)));
  }

  home(word: number): number {
    const product = Math.imul(word ^ this.seed, this.factor);
    return (Math.imul(Math.imul(product ^ (product >>> 16), 0x9e3779b1) >>> 4, this.sixteenths) >>> this.shift) << 1;
  }

  after(position: number): number {
    return position + 2 === this.length ? 0 : (position + 2) | 0;
  }

  /** The first position from `position` on that holds `word` or is free. */
  seek(word: number, position: number): number {
    const { cells } = this;
    while (cells[position] !== word && cells[position + 1] !== 0) position = this.after(position);
    return position;
  }

  /** The id at a position, or `ABSENT` if it is free. */
  idAt(position: number): number {
    return this.cells[position + 1] - 1;
  }

  /** The id of a key that is its own word, or `ABSENT`. */
  find(word: number): number {
    const cells = this.cells;
    for (let position = this.home(word); ; position = this.after(position)) {
      const stored = cells[position | 1];
      if (cells[position] === word || stored === 0) return (stored - 1) | 0;
    }
  }

  /** `find` for a block. Reading every home slot first, with no branch to wait for, lets the cache misses overlap. */
  findAll(words: Int32Array, ids: Int32Array, count: number): void {
    this.touch(words, ids, count);
    for (let i = 0; i < count; i++) ids[i] = this.find(words[i]);
  }

  /** Adds a block of keys that are their own words. New ones get ids from `nextId` on; it returns the next. */
  addAll(words: Int32Array, ids: Int32Array, count: number, nextId: number): number {
    this.reserve(count);
    this.touch(words, ids, count);
    for (let i = 0; i < count; i++) {
      const id = this.claim(this.seek(words[i], this.home(words[i])), words[i], nextId);
      if (id === nextId) nextId++;
      ids[i] = id;
    }
    return nextId;
  }

  /** Makes room for more keys. Positions found before are void afterwards. If it throws, nothing has changed. */
  reserve(keys: number): void {
    if (this.count + keys > capacityOf(this.length)) this.grow(this.count + keys);
  }

  /** The id at the position where a search ended. A free one, for which there must be room, takes `nextId`. */
  claim(position: number, word: number, nextId: number): number {
    const id = this.idAt(position);
    if (id !== ABSENT) return id;
    this.cells[position] = word;
    this.cells[position + 1] = nextId + 1;
    this.count++;
    return nextId;
  }

  /** Frees a position and returns its id. Later slots move back into the gap, so that no tombstone is left. */
  remove(position: number): number {
    const id = this.idAt(position);
    if (id === ABSENT) return id;
    const { cells, length } = this;
    let gap = position;
    for (let next = this.after(gap); cells[next + 1] !== 0; next = this.after(next)) {
      if ((next - this.home(cells[next]) + length) % length < (next - gap + length) % length) continue;
      cells[gap] = cells[next];
      cells[gap + 1] = cells[next + 1];
      gap = next;
    }
    cells[gap + 1] = 0;
    this.count--;
    return id;
  }

  /** Hands the memory on. The table must not be used again. */
  discard(): void {
    recycle(this.cells);
  }

  private touch(words: Int32Array, ids: Int32Array, count: number): void {
    if (this.length > 2 ** 16) for (let i = 0; i < count; i++) ids[i] = this.cells[this.home(words[i])];
  }

  private use(cells: Int32Array): void {
    this.cells = cells;
    this.length = cells.length;
    this.shift = Math.clz32(cells.length - 1) + 1;
    this.sixteenths = cells.length < PACKED_CELLS ? 16 : 11;
  }

  private grow(keys: number): void {
    const old = this.cells;
    // A small table grows in big steps, since each has a fixed cost.
    const cells = allocate(Math.max(lengthFor(keys), old.length < RECYCLED_CELLS ? old.length * 4 : 0));
    this.use(cells);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let to = this.home(old[from]);
      while (cells[to + 1] !== 0) to = this.after(to);
      cells[to] = old[from];
      cells[to + 1] = old[from + 1];
    }
    recycle(old);
  }
}

/** A second probe is a mispredicted branch, so up to this length a table is a quarter full at most, and then half. */
const SPARSE_CELLS = 2 ** 14;
/** From this length on memory counts for more: 11 slots take 8 keys, which leaves a collection smaller than a `Map`. */
const PACKED_CELLS = 11 * 2 ** 17;

function capacityOf(length: number): number {
  return length < PACKED_CELLS ? length >> (length <= SPARSE_CELLS ? 3 : 2) : (length / 11) * 4;
}

function lengthFor(keys: number): number {
  let length = keys > 2 ** 18 ? PACKED_CELLS : 16;
  while (capacityOf(length) < keys) length *= 2;
  return length;
}

/** Making a typed array costs as much as a whole small query, so one of each length up to this is kept. */
const RECYCLED_CELLS = 8192;
const recycled: (Int32Array | undefined)[] = /* @__PURE__ */ new Array(32);

function recycle(cells: Int32Array): void {
  if (cells.length <= RECYCLED_CELLS) recycled[Math.clz32(cells.length)] = cells;
}

function allocate(length: number): Int32Array {
  const spare = recycled[Math.clz32(length)];
  if (spare !== undefined) {
    recycled[Math.clz32(length)] = undefined;
    return spare.fill(0);
  }
  try {
    return new Int32Array(length);
  } catch (cause) {
    throw new CapacityError(`There is no memory for a table of ${length / 4} keys`, { cause });
  }
}
