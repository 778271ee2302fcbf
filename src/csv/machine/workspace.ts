import { CapacityError } from '../../checks/errors.js';
import { engineChoice } from '../../engine/configuration.js';
import { compileKernel } from '../../engine/generated/csv-module.js';
import { createPool, type Lease } from '../../engine/kernel/pool.js';
import { USED } from '../../engine/kernel/protocol.js';
import { cellSteps } from './plain/cells.js';
import { scanSteps } from './plain/scan.js';
import { valueSteps } from './plain/values.js';
import { HEAP, SLACK } from './protocol.js';
import type { Steps, Views } from './steps.js';

const PAGE = 2 ** 16;
const MAX_KEPT_BYTES = 2 ** 22;

/** A stream keeps its instance while it waits. Any more at one time are read in TypeScript. */
const pool = /* @__PURE__ */ createPool(compileKernel, 8, 8);
/** The last plain memory: a new one costs more than a small file. */
let spare: ArrayBuffer | undefined;
let decoder: TextDecoder | undefined;

/**
 * The memory in which one file is read, and the steps that work on it: an instance of the kernel, or a plain buffer. Nothing
 * above this knows which. `allocate` may replace the views, and the steps too if the kernel has no more memory.
 */
export class Workspace implements Views {
  bytes!: Uint8Array;
  words!: Int32Array;
  floats!: Float64Array;
  steps!: Steps;
  private lease: Lease | null;
  private top = HEAP;
  /** The blocks that were given back, by their size. Few sizes are ever asked for. */
  private readonly unused = new Map<number, number[]>();

  /** @param size About how many bytes of the file it will hold at a time. */
  constructor(private readonly size: number) {
    this.lease = engineChoice() === 'js' ? null : pool.acquire(this, size, false);
    if (this.lease === null) {
      this.usePlain(spare ?? new ArrayBuffer(HEAP + PAGE));
      spare = undefined;
    } else {
      const { exports } = this.lease.kernel!;
      this.steps = exports as unknown as Steps;
      this.attach(exports.memory.buffer);
    }
  }

  /** The block may hold anything. */
  allocate(size: number): number {
    const reused = this.unused.get(size)?.pop();
    if (reused !== undefined) return reused;
    const start = this.top;
    this.top += Math.ceil(size / SLACK) * SLACK + SLACK;
    // Each growth counts in full towards V8's next collection, so it leaps to what a file of this size mostly takes.
    const wanted = Math.max(this.top * 1.25, HEAP + this.size * 4);
    if (this.top > this.bytes.length) this.grow(Math.ceil(wanted / PAGE) * PAGE);
    return start;
  }

  free(address: number, size: number): void {
    if (!this.unused.has(size)) this.unused.set(size, []);
    this.unused.get(size)!.push(address);
  }

  /** The word at an address. */
  word(address: number): number {
    return this.words[address >> 2];
  }

  /** A view of some words. */
  wordsAt(address: number, count: number): Int32Array {
    return this.words.subarray(address >> 2, (address >> 2) + count);
  }

  textOf(start: number, end: number): string {
    decoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
    return decoder.decode(this.bytes.subarray(start, end));
  }

  close(): void {
    this.words[USED >> 2] = this.top;
    if (this.lease !== null) pool.release(this.lease);
    else if (this.bytes.length <= MAX_KEPT_BYTES) spare = this.bytes.buffer as ArrayBuffer;
  }

  private grow(size: number): void {
    const { lease, bytes } = this;
    if (lease !== null) {
      const { memory } = lease.kernel!.exports;
      try {
        memory.grow((size - bytes.length) / PAGE);
        this.attach(memory.buffer);
        return;
      } catch {
        pool.release(lease);
        this.lease = null;
      }
    }
    try {
      this.usePlain(new ArrayBuffer(size));
    } catch (cause) {
      throw new CapacityError('There is no memory in which to read this file', { cause });
    }
    this.bytes.set(bytes);
  }

  private usePlain(buffer: ArrayBuffer): void {
    this.attach(buffer);
    const views = { bytes: this.bytes, words: this.words, floats: this.floats };
    this.steps = { ...scanSteps(views), ...cellSteps(views), ...valueSteps(views) };
  }

  private attach(buffer: ArrayBuffer): void {
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.floats = new Float64Array(buffer);
  }
}
