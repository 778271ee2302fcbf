import { randomWord } from '../../comparers/hashing.js';
import { compileKernel } from '../../engine/generated/threads-module.js';
import type { Kernel } from '../../engine/kernel/kernel.js';
import { KernelFull, MAX_KERNEL_BYTES, Machine, PAGE } from './machine.js';
import { HASH_SEEDS, HEAP, SLACK } from './protocol.js';

// The memory starts as protocol.ts draws it, with two more int32s after the seeds:
//
//   TOP         where the memory that is given out ends, in cache lines. Any thread may add to it
//   UNTOUCHED   from where on it was zeros when the query began

const TOP = HASH_SEEDS / 4 + 16;
const UNTOUCHED = TOP + 1;
const LINE = 64;
const FIRST_PAGES = 256;

/** The functions that assembly/threads/ adds to the steps. */
interface SharedSteps {
  moveScratch(bytes: number): void;
  copy(to: number, from: number, bytes: number): void;
  fill(to: number, byte: number, bytes: number): void;
}

/** What another thread needs to work on the same memory. Structured cloning shares both. */
export interface MachineHandle {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
}

let compiled: WebAssembly.Module | undefined;

/** Throws if the runtime has no shared memory, or no Wasm. */
export function newHandle(): MachineHandle {
  compiled ??= compileKernel();
  const memory = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum: MAX_KERNEL_BYTES / PAGE, shared: true });
  new Int32Array(memory.buffer).set(Int32Array.from({ length: 8 }, randomWord), HASH_SEEDS / 4);
  return { module: compiled, memory };
}

/** One thread's access to a machine that several work on. Each has its own registers, and may read what any has made. */
export class SharedMachine extends Machine {
  private readonly own: SharedSteps;

  constructor(readonly handle: MachineHandle) {
    const { exports } = new WebAssembly.Instance(handle.module, { env: { memory: handle.memory } });
    // A machine seeds the memory that it starts with, and this one has its seeds.
    super({ exports: { ...exports, memory: { buffer: new ArrayBuffer(PAGE) } } } as unknown as Kernel);
    this.own = exports as unknown as SharedSteps;
    this.attach(handle.memory.buffer);
  }

  /** For the thread whose query it is. No other may be at work. */
  start(): void {
    const { words } = this;
    words[UNTOUCHED] = Math.max(words[UNTOUCHED], words[TOP]);
    words[TOP] = HEAP / LINE;
    this.rewind(HEAP);
    this.hashed = 0;
  }

  /** For any other, once for each query. */
  join(): void {
    this.rewind(HEAP);
    this.own.moveScratch(this.allocate(HEAP, false));
  }

  /** Brings the views up to what other threads have given out. */
  refresh(): void {
    const end = Math.min(Atomics.load(this.words, TOP) * LINE, MAX_KERNEL_BYTES);
    if (end > this.bytes.length) this.grow(end);
  }

  override allocate(bytes: number, cleared: boolean): number {
    const lines = Math.ceil((bytes + SLACK) / LINE);
    if ((Atomics.load(this.words, TOP) + lines) * LINE > MAX_KERNEL_BYTES) throw new KernelFull();
    const start = Atomics.add(this.words, TOP, lines) * LINE;
    this.top = start + lines * LINE;
    if (this.top > this.bytes.length) this.grow(this.top);
    if (cleared) this.fill(start, 0, Math.max(Math.min(this.top, this.words[UNTOUCHED] * LINE) - start, 0));
    return start;
  }

  override copy(to: number, from: number, bytes: number): void {
    if (bytes > 0) this.own.copy(to, from, bytes);
  }

  override fill(to: number, byte: number, bytes: number): void {
    this.own.fill(to, byte, bytes);
  }

  /** Another thread may grow it at the same time, and so leave less room than this one asks for. */
  protected override grow(end: number): void {
    const { memory } = this.handle;
    for (let size = memory.grow(0) * PAGE; size < end; size = memory.grow(0) * PAGE) {
      try {
        memory.grow(Math.ceil((Math.max(Math.min(end * 1.5, MAX_KERNEL_BYTES), end) - size) / PAGE));
      } catch {
        if (memory.grow(0) * PAGE === size) throw new KernelFull();
      }
    }
    this.attach(memory.buffer);
  }
}
