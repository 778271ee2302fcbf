import type { Plan } from '../comparers/plan.js';
import type { Kernel } from './kernel.js';
import { KeyEncoder, LONG_TAPE } from './key-encoder.js';
import { type Lease, noteGrowth, release } from './pool.js';
import {
  ABSENT,
  FOLDED_STRING,
  IDS,
  INTS,
  KEY_TAPE,
  KEY_TAPE_WORDS,
  KEY_TEXT,
  KEY_TEXT_UNITS,
  PAYLOAD_SHIFT,
  REFUSED,
  STRING,
} from './protocol.js';
import { borrowTape, returnTape, type Tape } from './tape.js';

/** The key has no form that the kernel takes. So no key in the table equals it. */
export const UNENCODABLE = -3;

/** After text that was not ASCII, this many blocks go straight to UTF-16. */
const WIDE_BLOCKS = 16;

function folds(plan: Plan): boolean {
  return plan.kind === 'ignoreCase' || plan.parts.some(folds);
}

/**
 * Keys to ids, in the kernel. Besides an id or `ABSENT`, a call may answer `UNENCODABLE`, or `REFUSED` when
 * memory has run out or the lease has ended. The table is then unchanged.
 */
export class WasmTable {
  private encoder: KeyEncoder;
  private readonly takesInts: boolean;
  /** The tag of a key that is just a string, or -1 if the comparer does something else with one. */
  private readonly stringTag: number;
  private readonly folds: boolean;
  private wideBlocks = 0;

  constructor(
    readonly lease: Lease,
    private readonly plan: Plan,
    private readonly compact: boolean,
  ) {
    this.encoder = new KeyEncoder(plan);
    this.takesInts = plan.kind === 'default';
    this.stringTag =
      plan.kind === 'ignoreCase' ? FOLDED_STRING : this.takesInts || plan.kind === 'ordinal' ? STRING : -1;
    this.folds = folds(plan);
  }

  /** Empties the table, as it must be before its first use. `keys` will surely come, and at most `rows`. */
  reset(keys: number, rows: number): void {
    const kernel = this.lease.kernel!;
    kernel.exports.reset(keys, rows, this.compact ? 1 : 0);
    if (this.folds) kernel.enableFolding();
    this.encoder = new KeyEncoder(this.plan);
  }

  release(): void {
    release(this.lease);
  }

  /** Leaves the next id without a key. */
  skip(): void {
    this.lease.kernel?.exports.skipId();
  }

  /** Whether deleted keys take up enough memory to be worth a rebuild. */
  get wasteful(): boolean {
    return this.lease.kernel?.exports.wasteful() === 1;
  }

  find(key: unknown): number {
    if (!this.isInt(key)) return this.one(key, false);
    const kernel = this.use();
    return kernel === null ? REFUSED : kernel.exports.findInt(key);
  }

  add(key: unknown): number {
    const id = this.isInt(key) ? (this.use()?.exports.addInt(key) ?? REFUSED) : this.one(key, true);
    this.noticeGrowth();
    return id;
  }

  remove(key: unknown): number {
    if (this.isInt(key)) return this.use()?.exports.removeInt(key) ?? REFUSED;
    const id = this.one(key, false);
    if (id > ABSENT) this.lease.kernel!.exports.removeFound();
    return id;
  }

  /**
   * Looks up or adds keys from `start` on, and writes their ids at the same positions of `ids`. Returns where it
   * stopped: it may serve only some, and if it served none, the key at `start` has to go alone.
   */
  block(keys: readonly unknown[], start: number, end: number, ids: number[], adding: boolean): number {
    let stop = this.isInt(keys[start]) ? this.intBlock(keys, start, end, adding) : -1;
    if (stop < 0) {
      const tape = borrowTape();
      stop = this.writeStrings(tape, keys, start, end) ? end : this.encoder.write(tape, keys, start, end, adding);
      if (stop > start && !this.send(tape, stop - start, adding)) stop = start;
      returnTape(tape);
    }
    if (stop === start) return start;
    this.noticeGrowth();
    const words = this.lease.kernel!.words;
    const offset = (IDS >> 2) - start;
    for (let i = start; i < stop; i++) ids[i] = words[offset + i];
    return stop;
  }

  private isInt(key: unknown): key is number {
    return typeof key === 'number' && (key | 0) === key && this.takesInts;
  }

  private use(): Kernel | null {
    this.lease.used = true;
    return this.lease.kernel;
  }

  /** Keeps the views fresh: only adding and staging grow the memory, and both end here. */
  private noticeGrowth(): void {
    if (this.lease.kernel?.words.length === 0) noteGrowth(this.lease);
  }

  /** Returns -1 unless all the keys are int32s. */
  private intBlock(keys: readonly unknown[], start: number, end: number, adding: boolean): number {
    const kernel = this.use();
    if (kernel === null) return start;
    const words = kernel.words;
    const offset = (INTS >> 2) - start;
    for (let i = start; i < end; i++) {
      const key = keys[i];
      if (typeof key !== 'number' || (key | 0) !== key) return -1;
      words[offset + i] = key;
    }
    if (adding) return kernel.exports.addInts(end - start) ? end : start;
    kernel.exports.findInts(end - start);
    return end;
  }

  /** Writes the keys if all of them are strings, and not too long together. */
  private writeStrings(tape: Tape, keys: readonly unknown[], start: number, end: number): boolean {
    const tag = this.stringTag;
    if (tag < 0) return false;
    const words = tape.words;
    let text = '';
    let units = 0;
    for (let i = start; i < end; i++) {
      const key = keys[i];
      if (typeof key !== 'string') return false;
      units += key.length;
      if (units > LONG_TAPE) return false;
      words[i - start] = (key.length << PAYLOAD_SHIFT) | tag;
      text += key;
    }
    tape.length = end - start;
    tape.text = text;
    return true;
  }

  /** Runs a tape of `count` keys, leaving their ids at `IDS`. */
  private send(tape: Tape, count: number, adding: boolean): boolean {
    const kernel = this.use();
    if (kernel === null) return false;
    const { length, text } = tape;
    const address = kernel.exports.stage(adding ? count : 0, length, text.length);
    this.noticeGrowth();
    if (address === 0) return false;
    kernel.words.set(tape.words.subarray(0, length), address >> 2);
    const textAddress = address + length * 4;
    if (this.wideBlocks === 0 && text !== '' && !kernel.writeAscii(text, textAddress)) this.wideBlocks = WIDE_BLOCKS;
    const wide = this.wideBlocks > 0;
    if (wide) {
      this.wideBlocks--;
      kernel.writeUtf16(text, textAddress);
    }
    kernel.exports.runBlock(adding ? 1 : 0, count, address, length, text.length, wide ? 1 : 0);
    return true;
  }

  private one(key: unknown, adding: boolean): number {
    if (typeof key === 'string' && this.stringTag >= 0 && key.length <= KEY_TEXT_UNITS) {
      const kernel = this.use();
      if (kernel === null) return REFUSED;
      kernel.words[KEY_TAPE >> 2] = (key.length << PAYLOAD_SHIFT) | this.stringTag;
      kernel.writeUtf16(key, KEY_TEXT);
      return adding ? kernel.exports.addKey() : kernel.exports.findKey();
    }
    const tape = borrowTape();
    const id = this.encoder.write(tape, [key], 0, 1, adding) === 0 ? UNENCODABLE : this.sendOne(tape, adding);
    returnTape(tape);
    return id;
  }

  private sendOne(tape: Tape, adding: boolean): number {
    const kernel = this.use();
    if (kernel === null) return REFUSED;
    const { words: tokens, length, text } = tape;
    if (length > KEY_TAPE_WORDS || text.length > KEY_TEXT_UNITS) {
      return this.send(tape, 1, adding) ? kernel.words[IDS >> 2] : REFUSED;
    }
    const words = kernel.words;
    for (let i = 0; i < length; i++) words[(KEY_TAPE >> 2) + i] = tokens[i];
    if (text !== '') kernel.writeUtf16(text, KEY_TEXT);
    return adding ? kernel.exports.addKey() : kernel.exports.findKey();
  }
}
