import { engineChoice } from '../../engine/configuration.js';
import { compileKernel } from '../../engine/generated/columns-module.js';
import type { Kernel } from '../../engine/kernel/kernel.js';
import { createPool, kernelRefusal, type Lease, type Pool } from '../../engine/kernel/pool.js';
import { BLOCK_WORK } from '../../engine/keys/policy.js';
import { Machine } from './machine.js';
import type { Steps } from './steps.js';

/** The functions of assembly/columns/index.ts. Booleans cross as 0 and 1. */
export interface ColumnExports extends Steps {
  reset(): void;
  isExhausted(): number;
  allocate(bytes: number, cleared: number): number;
  newTable(expectedKeys: number, expectedRows: number, nullsMatch: number): number;
  countOf(table: number): number;
  intIds(table: number, ids: number, words: number, valid: number, count: number, adding: number): void;
  cellIds(table: number, ids: number, valid: number, count: number, adding: number): void;
  floatCells(floats: number, count: number): number;
  longCells(longs: number, count: number, unsigned: number): number;
  textCells(count: number, source: number, tag: number, spare: number): number;
  bytesCell(row: number, source: number, length: number, tag: number, spare: number): number;
  prepareAscii(text: number, size: number, folds: number): number;
  narrow(count: number, text: number, target: number, folds: number): void;
  deposit(ids: number, count: number, mask: number, shift: number, fits: number): void;
  tupleCells(first: number, second: number, third: number, count: number): void;
}

/**
 * An instance of the columns' kernel, for the length of one lease. It reaches the memory only through the lease, so that
 * an index which has had to give way keeps none alive.
 */
export class Instance extends Machine {
  constructor(readonly lease: Lease) {
    super();
    this.steps.reset();
  }

  get steps(): ColumnExports {
    return this.lease.kernel!.exports as unknown as ColumnExports;
  }

  get memory(): Kernel {
    const kernel = this.lease.kernel!;
    kernel.refresh();
    return kernel;
  }

  get bytes(): Uint8Array {
    return this.memory.bytes;
  }

  get words(): Int32Array {
    return this.memory.words;
  }

  get floats(): Float64Array {
    return new Float64Array(this.bytes.buffer);
  }

  get longs(): BigInt64Array {
    return new BigInt64Array(this.bytes.buffer);
  }

  allocate(bytes: number, cleared: boolean): number {
    return this.steps.allocate(bytes, Number(cleared));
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
