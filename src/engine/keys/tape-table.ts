import type { Folding, Plan } from '../../comparers/plan.js';
import { KeyEncoder } from '../encoding/key-encoder.js';
import { restorer } from '../encoding/packed-keys.js';
import { borrowTape, LONG_TAPE, returnTape, type Tape } from '../encoding/tape.js';
import { enableFolding, writeUtf16 } from '../kernel/kernel.js';
import type { Lease } from '../kernel/pool.js';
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
} from '../kernel/protocol.js';
import { copyWords, type IdTable, KernelTable, UNENCODABLE } from './id-table.js';
import type { KeyBatch } from './key-batch.js';

/** After text that was not ASCII, this many blocks go straight to UTF-16. */
const WIDE_BLOCKS = 16;
const NO_TEXT = -1;

/** The kernel's table for every key that has an encoding: int32s as they are, all others by way of a tape. */
export class TapeTable extends KernelTable implements IdTable {
  readonly layout = null;
  private readonly encoder: KeyEncoder;
  private readonly takesInts: boolean;
  /** The tag of a key that is just a string, or `NO_TEXT` if the comparer does something else with one. */
  private readonly textTag: number;
  private readonly folding: Folding | undefined;
  private wideBlocks = 0;

  constructor(
    lease: Lease,
    plan: Plan,
    private readonly compact: boolean,
  ) {
    super(lease);
    this.encoder = new KeyEncoder(plan);
    this.takesInts = plan.kind === 'default';
    this.textTag =
      plan.kind === 'ignoreCase' ? FOLDED_STRING : this.takesInts || plan.kind === 'ordinal' ? STRING : NO_TEXT;
    this.folding = plan.folding;
  }

  /** Empties the instance, once, before the table's first use. `keys` will surely come, and at most `rows`. */
  reset(keys: number, rows: number): void {
    const kernel = this.lease.kernel!;
    kernel.exports.reset(keys, rows, this.compact ? 1 : 0);
    if (this.folding !== undefined) enableFolding(kernel, this.folding);
  }

  get count(): number {
    return this.lease.kernel!.exports.idCount();
  }

  /** Leaves the next id without a key. */
  skip(): void {
    this.lease.kernel?.exports.skipId();
  }

  get wasteful(): boolean {
    return this.lease.kernel?.exports.wasteful() === 1;
  }

  find(key: unknown): number {
    if (!this.isInt(key)) return this.one(key, false);
    const kernel = this.lease.use();
    return kernel === null ? REFUSED : kernel.exports.findInt(key);
  }

  add(key: unknown): number {
    const id = this.isInt(key) ? (this.lease.use()?.exports.addInt(key) ?? REFUSED) : this.one(key, true);
    this.noticeGrowth();
    return id;
  }

  remove(key: unknown): number {
    if (this.isInt(key)) return this.lease.use()?.exports.removeInt(key) ?? REFUSED;
    const id = this.one(key, false);
    if (id > ABSENT) this.lease.kernel!.exports.removeFound();
    return id;
  }

  /** Int32s cross as they are, and a block of strings as a tape in the batch itself. */
  pack(batch: KeyBatch): boolean {
    if (batch.form === 'ints' && this.takesInts) return true;
    batch.spellOut();
    const { words, keys, count } = batch;
    const tag = this.textTag;
    if (tag === NO_TEXT) return false;
    let text = '';
    let units = 0;
    for (let i = 0; i < count; i++) {
      const key = keys[i];
      if (typeof key !== 'string' || units + key.length > LONG_TAPE) return false;
      words[i] = (key.length << PAYLOAD_SHIFT) | tag;
      units += key.length;
      text += key;
    }
    batch.text = text;
    return true;
  }

  block(batch: KeyBatch, start: number, adding: boolean, nextId: number): number {
    const { words, count } = batch;
    let stop = count;
    if (batch.fits && start === 0) {
      const sent =
        batch.form === 'ints'
          ? this.sendInts(words, count, adding)
          : this.send(words, count, batch.text, count, adding);
      if (!sent) return start;
    } else {
      batch.spellOut();
      const tape = borrowTape();
      const flat = this.encoder.writeFlat(tape, batch.keys, start, count);
      if (flat < count) stop = this.encoder.write(tape, batch.keys, flat, count, adding);
      const sent = stop > start && this.send(tape.words, tape.length, tape.text, stop - start, adding);
      if (sent && adding && flat - start === count && this.wantsRestore(batch, nextId)) {
        const names = Array.isArray(batch.keys[0]) ? null : this.encoder.flatNames;
        batch.restore = restorer(tape.words.slice(0, tape.length), tape.text, names);
      }
      returnTape(tape);
      if (!sent) return start;
    }
    copyWords(this.lease.kernel!.words, IDS >> 2, batch.ids, start, stop - start);
    return stop;
  }

  private isInt(key: unknown): key is number {
    return typeof key === 'number' && (key | 0) === key && this.takesInts;
  }

  private sendInts(keys: Int32Array, count: number, adding: boolean): boolean {
    const kernel = this.lease.use();
    if (kernel === null) return false;
    copyWords(keys, 0, kernel.words, INTS >> 2, count);
    if (!adding) kernel.exports.findInts(count);
    const served = !adding || kernel.exports.addInts(count) === 1;
    this.noticeGrowth();
    return served;
  }

  /** Runs a tape of `count` keys, leaving their ids at `IDS`. */
  private send(tape: Int32Array, length: number, text: string, count: number, adding: boolean): boolean {
    const kernel = this.lease.use();
    if (kernel === null) return false;
    const address = kernel.exports.stage(adding ? count : 0, length, text.length);
    this.noticeGrowth();
    if (address === 0) return false;
    copyWords(tape, 0, kernel.words, address >> 2, length);
    const textAddress = address + length * 4;
    if (this.wideBlocks === 0 && text !== '' && !kernel.writeAscii(text, textAddress)) this.wideBlocks = WIDE_BLOCKS;
    const wide = this.wideBlocks > 0;
    if (wide) {
      this.wideBlocks--;
      writeUtf16(kernel, text, textAddress);
    }
    kernel.exports.runBlock(adding ? 1 : 0, count, address, length, text.length, wide ? 1 : 0);
    return true;
  }

  private one(key: unknown, adding: boolean): number {
    if (typeof key === 'string' && this.textTag !== NO_TEXT && key.length <= KEY_TEXT_UNITS) {
      const kernel = this.lease.use();
      if (kernel === null) return REFUSED;
      kernel.words[KEY_TAPE >> 2] = (key.length << PAYLOAD_SHIFT) | this.textTag;
      writeUtf16(kernel, key, KEY_TEXT);
      return adding ? kernel.exports.addKey() : kernel.exports.findKey();
    }
    const tape = borrowTape();
    const keys = [key];
    const written =
      this.encoder.writeFlat(tape, keys, 0, 1) === 1 || this.encoder.write(tape, keys, 0, 1, adding) === 1;
    const id = written ? this.sendOne(tape, adding) : UNENCODABLE;
    returnTape(tape);
    return id;
  }

  private sendOne(tape: Tape, adding: boolean): number {
    const kernel = this.lease.use();
    if (kernel === null) return REFUSED;
    const { words: tokens, length, text } = tape;
    if (length > KEY_TAPE_WORDS || text.length > KEY_TEXT_UNITS) {
      return this.send(tokens, length, text, 1, adding) ? kernel.words[IDS >> 2] : REFUSED;
    }
    copyWords(tokens, 0, kernel.words, KEY_TAPE >> 2, length);
    if (text !== '') writeUtf16(kernel, text, KEY_TEXT);
    return adding ? kernel.exports.addKey() : kernel.exports.findKey();
  }
}
