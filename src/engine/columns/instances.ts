import { engineChoice } from '../configuration.js';
import { compileKernel } from '../generated/columns-module.js';
import type { Kernel } from '../kernel/kernel.js';
import { createPool, kernelRefusal, type Lease, type Pool } from '../kernel/pool.js';
import { BLOCK_WORK } from '../keys/policy.js';
import { BLOCK_ROWS, IDS, NUMBERS } from './protocol.js';

/** The functions of assembly/columns/index.ts. Booleans cross as 0 and 1. */
export interface ColumnExports {
  reset(): void;
  isExhausted(): number;
  allocate(bytes: number): number;
  newTable(expectedKeys: number, expectedRows: number, nullsMatch: number): number;
  countOf(table: number): number;
  intIds(table: number, count: number, firstBit: number, adding: number): void;
  cellIds(table: number, count: number, firstBit: number, adding: number): void;
  floatCells(count: number): number;
  longCells(count: number, unsigned: number): number;
  textCells(count: number, source: number, tag: number, spare: number): number;
  bytesCell(row: number, source: number, length: number, tag: number, spare: number): number;
  prepareAscii(text: number, size: number, folds: number): number;
  narrow(count: number, text: number, target: number, folds: number): void;
  deposit(count: number, part: number, mask: number, shift: number, fits: number): void;
  tupleCells(count: number, parts: number): void;
  translate(count: number, size: number, bias: number): number;
  widenInts(count: number): void;
  addCounts(cells: number, count: number): void;
  addSums(cells: number, count: number): void;
  addMaxima(cells: number, count: number): void;
  addMinima(cells: number, count: number): void;
  areGroups(count: number, groups: number): number;
  countMisses(count: number): number;
  keepRows(count: number, firstRow: number, hits: number): number;
}

/**
 * An instance of the columns' kernel, for the length of one lease. It reaches the memory only through the lease, so that
 * an index which has had to give way keeps none alive.
 */
export class Instance {
  private staging = 0;
  private stagingBytes = 0;

  constructor(readonly lease: Lease) {
    this.exports.reset();
  }

  get exports(): ColumnExports {
    return this.lease.kernel!.exports as unknown as ColumnExports;
  }

  /** Its views hold until the next call that may add a key. */
  get memory(): Kernel {
    const kernel = this.lease.kernel!;
    kernel.refresh();
    return kernel;
  }

  /** The block at `NUMBERS`, likewise. */
  get floats(): Float64Array {
    return new Float64Array(this.memory.bytes.buffer, NUMBERS, BLOCK_ROWS);
  }

  sendIds(ids: Int32Array): void {
    this.memory.words.set(ids, IDS >> 2);
  }

  /** Copies the first words of an area of the block. */
  take(address: number, count: number, target: Int32Array, at: number): void {
    target.set(this.memory.words.subarray(address >> 2, (address >> 2) + count), at);
  }

  /** The address of room for one block's text. */
  stage(bytes: number): number {
    if (bytes > this.stagingBytes) {
      this.stagingBytes = Math.max(bytes, this.stagingBytes * 2);
      this.staging = this.exports.allocate(this.stagingBytes);
    }
    return this.staging;
  }
}

export const columnPool: Pool = /* @__PURE__ */ createPool(compileKernel, 16, 14);

/** How long an owner will stay: for a call, or for good, and then whether it may turn out another that does. */
export type Stay = 'call' | 'index' | 'indexIfFree';

/** An empty instance for work on about `rows` rows, or `null` if TypeScript is to do it. */
export function takeInstance(owner: object, stay: Stay, rows: number): Instance | null {
  const choice = engineChoice();
  if (choice === 'js' || (choice === 'auto' && rows < BLOCK_WORK) || kernelRefusal() !== undefined) return null;
  const lease = columnPool.acquire(stay === 'call' ? undefined : owner, rows, stay === 'index');
  return lease && new Instance(lease);
}
