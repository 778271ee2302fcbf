import type { Tape } from '../encoding/tape.js';
import { compileKernel } from '../generated/staging-module.js';
import { Kernel, writeUtf16 } from '../kernel/kernel.js';
import { SEEDS } from '../kernel/protocol.js';
import { ItemReader } from './item-reader.js';
import type { Parcel } from './parcel.js';
import { FREE, STAGE_FULL } from './protocol.js';

/** The functions of assembly/staging that the host calls. */
interface StagingExports {
  reserve(end: number): number;
  prepare(count: number, tape: number, tapeWords: number, textUnits: number, wide: number): number;
}

/** From this many units on, one native call copies text faster than a loop. */
const LONG_TEXT = 64;
const FEW_WORDS = 32;

/**
 * A thread's private memory, which all of its concurrent collections use. No code of the user's may run between
 * writing to it and reading the answer, since that code may use a collection too.
 */
export class Staging {
  readonly memory: Kernel = new Kernel(compileKernel());
  readonly reader: ItemReader = new ItemReader(this.memory);
  private readonly exports = this.memory.exports as unknown as StagingExports;
  private seeds: Int32Array | undefined;

  /** Makes probes of the keys on a tape. Returns the end of their canonical forms, or a failure. */
  placeKeys(tape: Tape, count: number, seeds: Int32Array): number {
    const { memory } = this;
    const { length, text } = tape;
    const textStart = FREE + length * 4;
    if (!this.reserve(textStart + text.length * 2)) return STAGE_FULL;
    if (seeds !== this.seeds) memory.words.set(seeds, SEEDS >> 2);
    this.seeds = seeds;
    this.copy(tape, FREE);
    const ascii = text.length > LONG_TEXT && memory.writeAscii(text, textStart);
    if (!ascii) writeUtf16(memory, text, textStart);
    const end = this.exports.prepare(count, FREE, length, text.length, ascii ? 0 : 1);
    memory.refresh();
    return end;
  }

  /** Returns false if there is no room. */
  placeItems(parcel: Pick<Parcel, 'words' | 'length'>, address: number): boolean {
    if (!this.reserve(address + parcel.length * 4)) return false;
    this.copy(parcel, address);
    return true;
  }

  /** The reader, set to the items that a kernel has written from `address` on. */
  readFrom(address: number): ItemReader {
    this.memory.refresh();
    this.reader.next = address;
    return this.reader;
  }

  private reserve(end: number): boolean {
    if (end <= this.memory.bytes.length) return true;
    const reserved = this.exports.reserve(end) !== 0;
    this.memory.refresh();
    return reserved;
  }

  private copy({ words, length }: Pick<Tape, 'words' | 'length'>, address: number): void {
    const target = this.memory.words;
    const start = address >> 2;
    if (length > FEW_WORDS) target.set(words.subarray(0, length), start);
    else for (let i = 0; i < length; i++) target[start + i] = words[i];
  }
}
