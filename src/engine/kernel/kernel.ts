import { randomWord } from '../../comparers/hashing.js';
import type { Folding } from '../../comparers/plan.js';
import { FOLD_TABLE, SEED_WORDS, SEEDS } from './protocol.js';

/** The functions of assembly/index.ts. Booleans cross as 0 and 1. */
export interface KernelExports {
  readonly memory: WebAssembly.Memory;
  reset(keys: number, rows: number, compact: number): void;
  idCount(): number;
  wordCount(): number;
  skipId(): void;
  wasteful(): number;
  findInt(key: number): number;
  addInt(key: number): number;
  removeInt(key: number): number;
  findInts(count: number): void;
  addInts(count: number): number;
  findKey(): number;
  addKey(): number;
  removeFound(): void;
  stage(newKeys: number, tapeWords: number, textUnits: number): number;
  runBlock(adding: number, count: number, tape: number, tapeWords: number, textUnits: number, wide: number): void;
  resetWords(keys: number): number;
  findWord(first: number, second: number, third: number): number;
  addWord(first: number, second: number, third: number): number;
  findWords(count: number): void;
  addWords(count: number): number;
}

/** The part of Node's `Buffer` that copies UTF-16 out of a string at the speed of memory. */
interface HostBuffer {
  write(text: string, offset: number, length: number, encoding: 'utf16le'): number;
}

type HostBufferClass = { from(buffer: ArrayBuffer): HostBuffer } | undefined;

let seeds: Int32Array | undefined;
let encoder: TextEncoder | undefined;

/** One instance of the kernel, with views of its memory. Growth detaches the views: `refresh` before using one. */
export class Kernel {
  readonly exports: KernelExports;
  bytes!: Uint8Array;
  units!: Uint16Array;
  words!: Int32Array;
  /** How many leases in a row have used little of its memory. */
  wasted = 0;
  hostBuffer: HostBuffer | undefined = undefined;
  canFold = false;

  constructor(module: WebAssembly.Module) {
    this.exports = new WebAssembly.Instance(module).exports as unknown as KernelExports;
    this.attach();
    seeds ??= Int32Array.from({ length: SEED_WORDS }, randomWord);
    this.words.set(seeds, SEEDS >> 2);
  }

  get size(): number {
    this.refresh();
    return this.bytes.length;
  }

  refresh(): void {
    if (this.words.length === 0) this.attach();
  }

  private attach(): void {
    const buffer = this.exports.memory.buffer;
    this.bytes = new Uint8Array(buffer);
    this.units = new Uint16Array(buffer);
    this.words = new Int32Array(buffer);
    this.hostBuffer = undefined;
  }

  /** Writes text at one byte a unit, and says whether that was lossless: whether all of it is ASCII. */
  writeAscii(text: string, address: number): boolean {
    if (typeof TextEncoder === 'undefined' || typeof TextEncoder.prototype.encodeInto !== 'function') return false;
    encoder ??= new TextEncoder();
    // Any other character takes more bytes than units, so the text would not fit.
    return encoder.encodeInto(text, this.bytes.subarray(address, address + text.length)).read === text.length;
  }
}

/** Must be called before the kernel folds text that may not be ASCII. */
export function enableFolding(kernel: Kernel, folding: Folding): void {
  if (kernel.canFold) return;
  kernel.refresh();
  kernel.bytes.set(new Uint8Array(folding.table().buffer), FOLD_TABLE);
  kernel.canFold = true;
}

/** Writes text as UTF-16, lone surrogates included, at an even address. */
export function writeUtf16(kernel: Kernel, text: string, address: number): void {
  const length = text.length;
  if (length > 64) {
    kernel.hostBuffer ??= (globalThis as { Buffer?: HostBufferClass }).Buffer?.from(kernel.exports.memory.buffer);
    if (kernel.hostBuffer?.write(text, address, length * 2, 'utf16le') === length * 2) return;
  }
  const units = kernel.units;
  const start = address >> 1;
  for (let i = 0; i < length; i++) units[start + i] = text.charCodeAt(i);
}
