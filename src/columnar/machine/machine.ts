import { CapacityError } from '../../checks/errors.js';
import { PlainSteps } from './plain-steps.js';
import { REGISTER_BYTES } from './protocol.js';
import type { Steps } from './steps.js';

/** A memory and the steps that work on it. Its views hold until the next call that may allocate or add a key. */
export abstract class Machine {
  private staging = 0;
  private stagingBytes = 0;
  private zeroed = 0;

  abstract get steps(): Steps;
  abstract get bytes(): Uint8Array;
  abstract get words(): Int32Array;
  abstract get floats(): Float64Array;
  abstract get longs(): BigInt64Array;

  /** Room at a multiple of 64, which vector loops may pass a little. Nothing is freed before the machine is. */
  abstract allocate(bytes: number, cleared: boolean): number;

  /** A register of zeros, which nobody may write to. */
  get zeros(): number {
    this.zeroed ||= this.allocate(REGISTER_BYTES, true);
    return this.zeroed;
  }

  /** Room for the length of one step. */
  stage(bytes: number): number {
    if (bytes > this.stagingBytes) {
      this.stagingBytes = Math.max(bytes, this.stagingBytes * 2);
      this.staging = this.allocate(this.stagingBytes, false);
    }
    return this.staging;
  }

  /** A longer copy of some memory, with zeros after it. */
  lengthen(address: number, bytes: number, wanted: number): number {
    const longer = this.allocate(wanted, true);
    if (bytes > 0) this.bytes.copyWithin(longer, address, address + bytes);
    return longer;
  }

  /** A view of the int32s of a register. */
  intsAt(address: number, count: number): Int32Array {
    return this.words.subarray(address >>> 2, (address >>> 2) + count);
  }

  /** Copies them to `target[at …]`. */
  copyInts(address: number, count: number, target: Int32Array, at: number): void {
    const { words } = this;
    // A view costs as much as copying some dozens of words, and a small array has to leave the JS heap for it.
    if (count > 32) target.set(this.intsAt(address, count), at);
    else for (let i = 0; i < count; i++) target[at + i] = words[(address >>> 2) + i];
  }
}

const FIRST_BYTES = 2 ** 18;
const MAX_KEPT_BYTES = 2 ** 22;
/** Addresses are unsigned 32-bit integers. */
const MAX_BYTES = 2 ** 32 - 2 ** 16;

/** The memory of the last machine: a new one costs more than a small query. */
let spare: PlainSteps | undefined;

/** The machine of the TypeScript engine. */
export class PlainMachine extends Machine {
  private readonly memory: PlainSteps;
  /** No address is 0, which stands for none. */
  private top = 64;
  /** Memory from here on has never been given out. */
  private readonly untouched: number;

  constructor() {
    super();
    this.untouched = spare?.bytes.length ?? 0;
    this.memory = spare ?? new PlainSteps(new ArrayBuffer(FIRST_BYTES));
    spare = undefined;
  }

  get steps(): Steps {
    return this.memory;
  }

  get bytes(): Uint8Array {
    return this.memory.bytes;
  }

  get words(): Int32Array {
    return this.memory.words;
  }

  get floats(): Float64Array {
    return this.memory.floats;
  }

  get longs(): BigInt64Array {
    return this.memory.longs;
  }

  allocate(bytes: number, cleared: boolean): number {
    const start = this.top;
    const end = start + Math.ceil(bytes / 64 + 1) * 64;
    if (end > this.bytes.length) this.grow(end);
    if (cleared && start < this.untouched) this.bytes.fill(0, start, end);
    this.top = end;
    return start;
  }

  release(): void {
    if (this.bytes.length <= MAX_KEPT_BYTES) spare = this.memory;
  }

  private grow(end: number): void {
    const old = this.bytes;
    try {
      if (end > MAX_BYTES) throw new RangeError(`${end} bytes are more than can be addressed`);
      this.memory.attach(new ArrayBuffer(Math.min(Math.max(end, old.length * 2), MAX_BYTES)));
    } catch (cause) {
      throw new CapacityError('There is no memory for the groups of this query', { cause });
    }
    this.bytes.set(old.subarray(0, this.top));
  }
}

/** The registers of one stage of a query. It takes them as it goes, and has them all again for its next block. */
export class Registers {
  /** How many are taken. */
  used = 0;
  private readonly addresses: number[] = [];

  /** @param rows A guess at how many rows will pass in all, which affects only speed. */
  constructor(
    readonly machine: Machine,
    public rows: number,
  ) {}

  /** This may move the machine's memory, and so end its views. */
  take(): number {
    this.addresses[this.used] ??= this.machine.allocate(REGISTER_BYTES, false);
    return this.addresses[this.used++];
  }
}
