import { CapacityError } from '../../checks/errors.js';
import { randomWord } from '../../comparers/hashing.js';
import { engineChoice } from '../../engine/configuration.js';
import { compileKernel } from '../../engine/generated/columns-module.js';
import type { Kernel } from '../../engine/kernel/kernel.js';
import { createPool, LARGE_BYTES, type Lease } from '../../engine/kernel/pool.js';
import { USED } from '../../engine/kernel/protocol.js';
import { BLOCK_WORK } from '../../engine/keys/policy.js';
import { plainSteps } from './plain/steps.js';
import { HASH_SEEDS, HEAP, SLACK } from './protocol.js';
import type { AllSteps, TextSteps, Views } from './steps.js';

export const PAGE = 2 ** 16;
/** An address in the kernel is a positive int32, and one in TypeScript an unsigned one. */
export const MAX_KERNEL_BYTES = 2 ** 31 - PAGE;
const MAX_PLAIN_BYTES = 2 ** 32 - PAGE;
const MAX_KEPT_BYTES = 2 ** 22;
const FIRST_SLAB = 2 ** 14;

/** The kernel has no more memory, so the work has to start again in TypeScript. */
export class KernelFull extends Error {}

let lastUsed = 0;
let seeds: Int32Array | undefined;

/**
 * A memory and the steps that work on it: an instance of the kernel, or a plain buffer. Nothing above this knows which.
 * Any call that gives out memory may replace the views.
 */
export class Machine implements Views {
  bytes!: Uint8Array;
  shorts!: Uint16Array;
  words!: Int32Array;
  floats!: Float64Array;
  longs!: BigInt64Array;
  readonly steps: AllSteps;
  readonly textSteps: TextSteps | null;
  lease: Lease | null = null;
  /** What its owner has in it: see `park`. */
  parked: unknown = null;
  /** How many keys have been hashed on it, which is the dear part of most queries. */
  hashed = 0;
  protected top = HEAP;
  /** Memory from here on has never been given out, and so is zeros. */
  protected untouched = HEAP;
  /** Registers come from slabs, as from a stack. */
  private slabs: [start: number, end: number][] = [];
  private slab = -1;
  private next = 0;
  private zeroed: [address: number, bytes: number] = [0, 0];

  constructor(private readonly kernel: Kernel | null) {
    this.steps = { ...plainSteps(this), ...kernel?.exports };
    this.textSteps = (kernel?.exports as unknown as TextSteps) ?? null;
    this.attach(kernel?.exports.memory.buffer ?? new ArrayBuffer(PAGE * 2));
    seeds ??= Int32Array.from({ length: 8 }, randomWord);
    this.words.set(seeds, HASH_SEEDS >> 2);
  }

  get isKernel(): boolean {
    return this.kernel !== null;
  }

  /** Room for as long as the machine is open, at the start of a cache line. */
  allocate(bytes: number, cleared: boolean): number {
    const start = this.top;
    const end = start + Math.ceil((bytes + SLACK) / 64) * 64;
    if (end > this.bytes.length) this.grow(end);
    if (cleared && start < this.untouched) this.fill(start, 0, Math.min(end, this.untouched) - start);
    this.top = end;
    return start;
  }

  /** A longer copy of some memory. */
  lengthen(address: number, bytes: number, wanted: number, cleared: boolean): number {
    const longer = this.allocate(wanted, cleared);
    this.copy(longer, address, bytes);
    return longer;
  }

  /** A register: room until the next `release` of an earlier mark. */
  take(bytes: number): number {
    const size = Math.ceil((bytes + SLACK) / 64) * 64;
    while (this.slab < 0 || this.next + size > this.slabs[this.slab][1]) {
      if (++this.slab === this.slabs.length) {
        const room = Math.max(size, FIRST_SLAB * 2 ** Math.min(this.slab * 2, 6));
        const start = this.allocate(room, false);
        this.slabs.push([start, start + room]);
      }
      this.next = this.slabs[this.slab][0];
    }
    this.next += size;
    return this.next - size;
  }

  mark(): number {
    return this.next;
  }

  release(mark: number): void {
    while (this.slab >= 0 && mark < this.slabs[this.slab][0]) this.slab--;
    this.next = mark;
  }

  /** Zeros, which nobody may write to. */
  zeros(bytes: number): number {
    if (bytes >= this.zeroed[1]) this.zeroed = [this.allocate(bytes * 2, true), bytes * 2 + 1];
    return this.zeroed[0];
  }

  copy(to: number, from: number, bytes: number): void {
    if (bytes > 0) this.bytes.copyWithin(to, from, from + bytes);
  }

  fill(to: number, byte: number, bytes: number): void {
    this.bytes.fill(byte, to, to + bytes);
  }

  /** A view of some int32s. */
  intsAt(address: number, count: number): Int32Array {
    return this.words.subarray(address >>> 2, (address >>> 2) + count);
  }

  /** Where the memory that is given out ends. `rewind` takes back all that comes after. */
  get used(): number {
    return this.top;
  }

  rewind(used: number): void {
    this.untouched = Math.max(this.untouched, this.top);
    this.top = used;
    [this.slabs, this.slab, this.next, this.zeroed] = [[], -1, 0, [0, 0]];
  }

  close(): void {
    const { lease } = this;
    this.words[USED >> 2] = this.top;
    if (this.top > LARGE_BYTES) lastUsed = this.top;
    this.rewind(HEAP);
    [this.lease, this.hashed] = [null, 0];
    if (lease !== null) pool.release(lease);
    else if (this.bytes.length <= MAX_KEPT_BYTES) spare = this;
  }

  protected grow(end: number): void {
    const { kernel, bytes } = this;
    const most = kernel === null ? MAX_PLAIN_BYTES : MAX_KERNEL_BYTES;
    // Each growth counts in full towards V8's next collection. So it leaps to what the last large query took, if that is near.
    const likely = Math.max(end * 1.5, lastUsed < end * 8 ? lastUsed : 0);
    const size = Math.ceil(Math.max(end, Math.min(likely, end > LARGE_BYTES ? most : LARGE_BYTES)) / PAGE) * PAGE;
    try {
      if (size > most) throw new RangeError(`${size} bytes are more than can be addressed`);
      kernel?.exports.memory.grow((size - bytes.length) / PAGE);
      this.attach(kernel?.exports.memory.buffer ?? new ArrayBuffer(size));
    } catch (cause) {
      throw kernel === null
        ? new CapacityError('There is no memory for the rows or groups of this query', { cause })
        : new KernelFull();
    }
    if (kernel === null) this.bytes.set(bytes.subarray(0, this.top));
  }

  protected attach(buffer: ArrayBuffer): void {
    this.bytes = new Uint8Array(buffer);
    this.shorts = new Uint16Array(buffer);
    this.words = new Int32Array(buffer);
    this.floats = new Float64Array(buffer);
    this.longs = new BigInt64Array(buffer);
  }
}

const pool = /* @__PURE__ */ createPool(compileKernel, 16, 14);
const machines = /* @__PURE__ */ new WeakMap<Kernel, Machine>();
/** The last plain machine: a new one costs more than a small query. */
let spare: Machine | undefined;

/**
 * An empty machine for work on about `rows` rows. With 0 it is a plain one. It has to be closed, unless it has an `owner`,
 * with which it is collected.
 */
export function openMachine(rows: number, owner?: object): Machine {
  const choice = engineChoice();
  const suits = rows > 0 && (choice === 'wasm' || (choice === 'auto' && (rows >= BLOCK_WORK || owner !== undefined)));
  const lease = suits ? pool.acquire(owner, owner ? 0 : rows, owner !== undefined) : null;
  if (lease === null) {
    const machine = spare ?? new Machine(null);
    spare = undefined;
    return machine;
  }
  const kernel = lease.kernel!;
  const machine = machines.get(kernel) ?? new Machine(kernel);
  machines.set(kernel, machine);
  [machine.lease, machine.parked] = [lease, null];
  pool.revocable.delete(lease);
  machine.rewind(HEAP);
  return machine;
}

/**
 * Lets another owner take a machine. Gives a way to get `state` back, or `null` if that has happened. It holds neither the
 * state nor the instance itself, so that those can be collected then.
 */
export function park<S>(machine: Machine, state: S): () => S | null {
  const { lease } = machine;
  if (lease === null) return () => state;
  machine.parked = state;
  pool.revocable.add(lease);
  return reclaimer(lease);
}

function reclaimer<S>(lease: Lease): () => S | null {
  return () => {
    const kernel = lease.use();
    pool.revocable.delete(lease);
    return kernel && (machines.get(kernel)!.parked as S);
  };
}
