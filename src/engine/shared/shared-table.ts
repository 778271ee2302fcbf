import { wrongType } from '../../checks/arguments.js';
import type { Plan } from '../../comparers/plan.js';
import { BLOCK_SIZE } from '../block-size.js';
import { borrowTape, returnTape, type Tape } from '../encoding/tape.js';
import { enableFolding } from '../kernel/kernel.js';
import { SEED_WORDS, SEEDS } from '../kernel/protocol.js';
import { borrowParcel, returnParcel } from './parcel.js';
import { BLOCK_BOX, FREE, MISSING_BOX, PROBE_BYTES, PROBES, SHARD_BITS, SPLIT, STAGE_FULL, STAMP } from './protocol.js';
import type { Region } from './region.js';
import { SharedKeyEncoder } from './shared-keys.js';

/** A value as it was read, with the witness under which `put` replaces it only if it is still there. */
export interface Sighting {
  readonly value: unknown;
  readonly low: number;
  readonly high: number;
}

const PROBE = PROBES >> 2;

/** The lowest `bits` bits of a number, back to front. */
function reversed(value: number, bits: number): number {
  let result = 0;
  for (let bit = 0; bit < bits; bit++) result = (result << 1) | ((value >> bit) & 1);
  return result;
}

/** The host's side of a dictionary in shared memory. Each method is one atomic step, and one call of its kernel. */
export class SharedTable {
  private readonly encoder: SharedKeyEncoder;
  private readonly seeds: Int32Array;
  private readonly takesInts: boolean;
  private readonly oneKey: unknown[] = [undefined];
  /** The probe of the key that `place` was given last. */
  private word = 0;
  private length = 0;
  private address = 0;
  /** Whether the last block of values had any that are not boxes alone. */
  private valuesAreBlocks = false;

  constructor(
    private readonly region: Region,
    private readonly plan: Plan,
  ) {
    this.encoder = new SharedKeyEncoder(plan);
    this.seeds = region.words.slice(SEEDS >> 2, (SEEDS >> 2) + SEED_WORDS);
    this.takesInts = plan.kind === 'default';
    if (plan.folding !== undefined) enableFolding(region.stage.memory, plan.folding);
  }

  get(operation: string, key: unknown): unknown {
    return this.region.stage.readFrom(this.find(operation, key)).item();
  }

  has(operation: string, key: unknown): boolean {
    this.place(operation, key);
    return this.region.checked(operation, this.region.exports.get(this.word, this.length, this.address, 0)) > 0;
  }

  sight(operation: string, key: unknown): Sighting | undefined {
    const out = this.find(operation, key);
    const reader = this.region.stage.readFrom(out);
    const { words } = this.region.stage.memory;
    const tag = words[(out >> 2) + 1];
    if (tag === MISSING_BOX) return undefined;
    const witness = (tag === BLOCK_BOX ? out + STAMP : out) >> 2;
    return { value: reader.item(), low: words[witness], high: words[witness + 1] };
  }

  /** Returns whether the condition of the mode held. */
  put(operation: string, mode: number, key: unknown, value: unknown, seen?: Sighting): boolean {
    const { region } = this;
    const parcel = borrowParcel(operation, region.handle.maxBytes);
    if (typeof key === 'object' || this.plan.kind === 'ignoreCase') parcel.body(key);
    const spelling = parcel.length * 4;
    parcel.item(value);
    const end = this.place(operation, key);
    const result = region.stage.placeItems(parcel, end)
      ? region.exports.put(mode, this.word, this.length, this.address, end + spelling, seen?.low ?? 0, seen?.high ?? 0)
      : STAGE_FULL;
    returnParcel(parcel);
    return region.checked(operation, result) > 0;
  }

  delete(operation: string, key: unknown): boolean {
    this.place(operation, key);
    return this.region.checked(operation, this.region.exports.remove(this.word, this.length, this.address, 0)) > 0;
  }

  /** Deletes an entry, and gives its value. */
  take(operation: string, key: unknown): unknown {
    const { region } = this;
    const out = this.place(operation, key);
    const result = region.checked(operation, region.exports.remove(this.word, this.length, this.address, out));
    return result > 0 ? region.stage.readFrom(out).item() : undefined;
  }

  clear(operation: string): void {
    this.region.checked(operation, this.region.exports.clearTable());
  }

  getMany(operation: string, keys: readonly unknown[], absent?: unknown): unknown[] {
    const values = new Array<unknown>(keys.length);
    for (let start = 0; start < values.length; ) {
      const end = Math.min(start + BLOCK_SIZE, values.length);
      if (this.takesInts && this.placeInts(keys, start, end)) {
        this.readBlock(operation, values, start, end - start, FREE, absent);
        start = end;
      } else {
        const tape = borrowTape();
        const count = this.encode(operation, tape, keys, start, end) - start;
        this.readBlock(operation, values, start, count, this.placeTape(operation, tape, count), absent);
        start += count;
      }
    }
    return values;
  }

  /**
   * Gives all entries in batches, each with keys and values by turns: those of the 2^bits hashes from `start` on, in
   * 2^split parts.
   *
   * The parts come in bit-reversed order, so that any stretch of them is spread evenly over a shard. In the order of
   * their hashes, keys that are added again would all start at the same few slots of a table that is still small, and
   * keys that are deleted would leave the rest so in one that shrinks. Either takes quadratic time.
   */
  *batches(operation: string, start = 0, bits = 32, split = SHARD_BITS): Generator<unknown[], void, undefined> {
    const { region } = this;
    const partBits = bits - split;
    for (let part = 0; part < 1 << split; part++) {
      const first = start | (reversed(part, split) << partBits);
      const end = region.checked(operation, region.exports.scan(first, partBits, FREE));
      const reader = region.stage.readFrom(FREE);
      const further = region.stage.memory.words[SPLIT >> 2];
      const batch: unknown[] = [];
      while (reader.next < end) batch.push(reader.key(), reader.item());
      if (further > 0) yield* this.batches(operation, first, partBits, further);
      else if (batch.length > 0) yield batch;
    }
  }

  /** Has the kernel write a key's value on the stage, and returns where. */
  private find(operation: string, key: unknown): number {
    const out = this.place(operation, key);
    this.region.checked(operation, this.region.exports.get(this.word, this.length, this.address, out));
    return out;
  }

  /** Makes the probe of one key, and returns the first free address of the stage. */
  private place(operation: string, key: unknown): number {
    if (typeof key !== 'number' || (key | 0) !== key || !this.takesInts) return this.placeEncoded(operation, key);
    this.word = key | 0;
    this.length = 0;
    return FREE;
  }

  private placeEncoded(operation: string, key: unknown): number {
    const tape = borrowTape();
    // A getter of an object may come back here.
    const keys = typeof key === 'object' ? [key] : this.oneKey;
    keys[0] = key;
    this.encode(operation, tape, keys, 0, 1);
    const end = this.placeTape(operation, tape, 1);
    const { words } = this.region.stage.memory;
    this.word = words[PROBE];
    this.length = words[PROBE + 1];
    this.address = words[PROBE + 2];
    return end;
  }

  private placeTape(operation: string, tape: Tape, count: number): number {
    const end = this.region.stage.placeKeys(tape, count, this.seeds);
    returnTape(tape);
    return this.region.checked(operation, end);
  }

  /** Makes probes of a block of keys, unless one of them is no int32. */
  private placeInts(keys: readonly unknown[], start: number, end: number): boolean {
    const { memory } = this.region.stage;
    memory.refresh();
    const { words } = memory;
    for (let i = start, at = PROBE; i < end; i++, at += PROBE_BYTES >> 2) {
      const key = keys[i];
      if (typeof key !== 'number' || (key | 0) !== key) return false;
      words[at] = key;
      words[at + 1] = 0;
    }
    return true;
  }

  /** Writes at least one key, and returns where it stopped. */
  private encode(operation: string, tape: Tape, keys: readonly unknown[], start: number, end: number): number {
    const stop = this.encoder.write(tape, keys, start, end, false);
    if (stop > start) return stop;
    // The encoder does not say what is wrong with a key. These two do.
    const key = keys[start];
    if (this.plan.kind !== 'default') this.plan.hash(key);
    borrowParcel(operation, this.region.handle.maxBytes).body(key);
    throw wrongType(operation, 'key', 'small enough to be compared by value', key);
  }

  private readBlock(
    operation: string,
    values: unknown[],
    start: number,
    count: number,
    out: number,
    absent: unknown,
  ): void {
    const { region } = this;
    for (let done = 0; done < count; ) {
      const deep = out !== FREE || this.valuesAreBlocks;
      const end = region.checked(operation, region.exports.getBlock(done, count, deep ? 1 : 0, out));
      const reader = region.stage.readFrom(out);
      const before = done;
      while (reader.next < end) values[start + done++] = reader.item(absent);
      this.valuesAreBlocks = end - out > (done - before) * 8;
    }
  }
}
