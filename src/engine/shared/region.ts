import { CapacityError, InvalidOperationError } from '../../checks/errors.js';
import { randomWord } from '../../comparers/hashing.js';
import { compileKernel } from '../generated/concurrent-module.js';
import { SEED_WORDS, SEEDS } from '../kernel/protocol.js';
import { reportSize } from './pressure.js';
import { ADDING_COMPLETED, BODY, COUNT, FULL, HEAP, LOCK_TIMED_OUT, PAGES } from './protocol.js';
import { Staging } from './staging.js';
import { outwait } from './waiting.js';

/** The functions of assembly/concurrent. Booleans cross as 0 and 1. */
export interface SharedExports {
  createHeap(maxBytes: number): void;
  get(word: number, length: number, key: number, out: number): number;
  getBlock(first: number, count: number, hasBlocks: number, out: number): number;
  scan(first: number, bits: number, out: number): number;
  put(mode: number, word: number, length: number, key: number, item: number, low: number, high: number): number;
  remove(word: number, length: number, key: number, out: number): number;
  clearTable(): number;
  createRing(bound: number): void;
  addItems(item: number, count: number): number;
  readItems(most: number, fromBack: number, taking: number, out: number): number;
  clearRing(): number;
  completeAdding(): number;
}

/** What a thread needs to find a region. Structured cloning copies the settings and shares the memory. */
export interface RegionHandle {
  readonly memory: WebAssembly.Memory;
  readonly maxBytes: number;
  readonly lockTimeout: number;
}

const PAGE_BYTES = 65536;
/** Keeps the memory within the 32,767 pages of asconfig.json. */
export const MOST_BYTES: number = 2 ** 31 - 2 * PAGE_BYTES;

let loaded: { readonly module: WebAssembly.Module; readonly stage: Staging } | undefined;

function refusal(operation: string, what: string, cause: unknown): Error {
  if (!(cause instanceof RangeError)) return new InvalidOperationError(`${operation}: ${what}: ${cause}`, { cause });
  const advice = 'Each concurrent collection takes a WebAssembly memory, and a process can have only so many';
  return new CapacityError(`${operation}: ${what}: ${cause.message}. ${advice}`, { cause });
}

function load(operation: string): NonNullable<typeof loaded> {
  if (typeof SharedArrayBuffer === 'undefined') {
    throw new InvalidOperationError(
      `${operation}: there is no shared memory here. A page gets it when it is served with the headers ` +
        '"Cross-Origin-Opener-Policy: same-origin" and "Cross-Origin-Embedder-Policy: require-corp"',
    );
  }
  try {
    loaded ??= { module: compileKernel(), stage: new Staging() };
    return loaded;
  } catch (error) {
    throw refusal(operation, 'it needs WebAssembly with SIMD and threads, which did not load', error);
  }
}

export function isSharedMemory(value: unknown): boolean {
  const tag = (object: unknown): string => Object.prototype.toString.call(object);
  return (
    tag(value) === '[object WebAssembly.Memory]' &&
    tag((value as WebAssembly.Memory).buffer) === '[object SharedArrayBuffer]'
  );
}

/** One thread's access to the shared memory of one collection. */
export class Region {
  readonly exports: SharedExports;
  readonly stage: Staging;
  /** Good for the first page. The host touches no other. */
  readonly words: Int32Array;
  /** The size of the memory when it was last reported. */
  private pages = 1;

  constructor(
    operation: string,
    readonly handle: RegionHandle,
  ) {
    const { module, stage } = load(operation);
    const { memory, lockTimeout } = handle;
    const words = new Int32Array(memory.buffer, 0, HEAP >> 2);
    const imports = {
      ...(stage.memory.exports as object),
      outwait: (address: number, value: number): boolean => outwait(words, address >> 2, value, lockTimeout),
    };
    this.exports = new WebAssembly.Instance(module, { env: { memory }, imports }).exports as unknown as SharedExports;
    this.stage = stage;
    this.words = words;
    this.noticeGrowth();
  }

  static create(operation: string, maxBytes: number, lockTimeout: number): Region {
    load(operation);
    let memory: WebAssembly.Memory;
    try {
      const maximum = Math.ceil((HEAP + maxBytes + BODY) / PAGE_BYTES);
      memory = new WebAssembly.Memory({ initial: 1, maximum, shared: true });
    } catch (error) {
      throw refusal(operation, 'the runtime gave no shared memory', error);
    }
    const region = new Region(operation, { memory, maxBytes, lockTimeout });
    for (let i = 0; i < SEED_WORDS; i++) region.words[(SEEDS >> 2) + i] = randomWord();
    region.exports.createHeap(maxBytes);
    return region;
  }

  get count(): number {
    this.noticeGrowth();
    return Atomics.load(this.words, COUNT >> 2);
  }

  /** Passes on a result of a kernel, or throws if it is a failure. */
  checked(operation: string, result: number): number {
    this.noticeGrowth();
    if (result < 0) throw this.failure(operation, result);
    return result;
  }

  /** Any thread may have caused it, and the memory stays until each has collected its own access. */
  private noticeGrowth(): void {
    const pages = this.words[PAGES >> 2];
    if (pages <= this.pages) return;
    this.pages = pages;
    // A seed is random, and so tells regions apart.
    reportSize(this.words[SEEDS >> 2], pages * PAGE_BYTES);
  }

  private failure(operation: string, code: number): Error {
    const { maxBytes, lockTimeout } = this.handle;
    switch (code) {
      case FULL:
        return new CapacityError(`${operation}: the shared memory is full (maxBytes is ${maxBytes})`);
      case LOCK_TIMED_OUT:
        return new InvalidOperationError(
          `${operation}: another thread has held a lock for longer than lockTimeout (${lockTimeout} ms). ` +
            'It was probably terminated in the middle of a call',
        );
      case ADDING_COMPLETED:
        return new InvalidOperationError(`${operation}: adding has been completed`);
      default:
        return new CapacityError(`${operation}: this thread has no memory for a copy of the data`);
    }
  }
}
