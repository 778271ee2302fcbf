import { engineChoice } from '../configuration.js';
import { compileKernel } from '../generated/columns-module.js';
import { Kernel } from '../kernel/kernel.js';
import { kernelRefusal } from '../kernel/pool.js';
import { BLOCK_WORK } from '../keys/policy.js';
import { BLOCK_ROWS, IDS, NUMBERS } from './protocol.js';

// The instances of the columns' kernel. They are few, for the reasons that ../kernel/pool.ts gives. A call takes one and
// gives it back. An index keeps one, until so many newer indexes have come that it has to give way.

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

const MAX_INSTANCES = 16;
/** Indexes leave the last instances to calls. */
const MAX_FOR_INDEXES = 14;
/** No larger instance is kept alive while it is idle, or given to an index that may be small. */
const LARGE_BYTES = 8 * 2 ** 20;

interface Owner {
  readonly busy: boolean;
}

export class Instance {
  readonly exports: ColumnExports;
  /** Who has its tables in here. */
  owner: Owner | null = null;
  usedAt = 0;
  private numbers: Float64Array = new Float64Array(0);
  private staging = 0;
  private stagingBytes = 0;

  constructor(private readonly kernel: Kernel) {
    this.exports = kernel.exports as unknown as ColumnExports;
  }

  /** Its views hold until the next call that may add a key. */
  get memory(): Kernel {
    this.kernel.refresh();
    return this.kernel;
  }

  /** The block at `NUMBERS`, likewise. */
  get floats(): Float64Array {
    if (this.numbers.length === 0) this.numbers = new Float64Array(this.memory.bytes.buffer, NUMBERS, BLOCK_ROWS);
    return this.numbers;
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

  touch(): void {
    this.usedAt = ++uses;
  }

  handTo(owner: Owner): void {
    this.owner = owner;
    this.stagingBytes = 0;
    this.exports.reset();
  }

  release(): void {
    this.owner = null;
    if (this.kernel.size <= LARGE_BYTES) warm = this;
  }
}

let module: WebAssembly.Module | undefined;
let limit = MAX_INSTANCES;
let uses = 0;
let known: { deref(): Instance | undefined }[] = [];
/** Keeps one small idle instance alive. */
let warm: Instance | null = null;

/** How long an owner will stay: for a call, or for good, and then whether it may turn out another that does. */
export type Stay = 'call' | 'index' | 'indexIfFree';

/** An empty instance for work on about `rows` rows, or `null` if TypeScript is to do it. */
export function takeInstance(owner: Owner, stay: Stay, rows: number): Instance | null {
  const choice = engineChoice();
  if (choice === 'js' || (choice === 'auto' && rows < BLOCK_WORK) || kernelRefusal() !== undefined) return null;
  known = known.filter((reference) => reference.deref() !== undefined);
  const all = known.map((reference) => reference.deref()!);
  const idle = all.filter((instance) => instance.owner === null).sort((a, b) => a.memory.size - b.memory.size);
  let found: Instance | undefined;
  if (stay === 'call') found = idle.at(-1) ?? create();
  else if (all.length - idle.length < MAX_FOR_INDEXES) {
    found = idle.find((instance) => instance.memory.size <= LARGE_BYTES) ?? create() ?? idle[0];
  }
  if (found === undefined && stay === 'index') {
    found = all.filter((instance) => instance.owner?.busy === false).sort((a, b) => a.usedAt - b.usedAt)[0];
  }
  if (found === undefined) return null;
  if (found === warm) warm = null;
  found.handTo(owner);
  return found;
}

function create(): Instance | undefined {
  if (known.length >= limit) return undefined;
  try {
    module ??= compileKernel();
    const instance = new Instance(new Kernel(module));
    known.push(typeof WeakRef === 'undefined' ? { deref: () => instance } : new WeakRef(instance));
    return instance;
  } catch {
    // A refusal costs the runtime several full collections, so do not ask for this many again.
    limit = known.length;
    return undefined;
  }
}
