import { compileKernel } from '../generated/kernel-module.js';
import { Kernel } from './kernel.js';
import { addSpare, removeSpare, type Spare, takeSpare } from './spares.js';

// Who has which instance. Nothing here may depend on `dispose()` or on finalizers, which do not run during
// synchronous code. So the instances are few, and a table only leases one: the keys also live on the JS heap, and
// a table that loses its lease carries on in TypeScript.

/** An instance above this size is not kept for small work. */
export const LARGE_BYTES = 8 * 2 ** 20;

let leaseCount = 0;
/** Why the runtime has given some kernel no instance at all. No other asks then, since each attempt might file a report. */
let refusal: string | undefined;

export class Lease {
  /** How many leases had been given out when this one was last used. */
  usedAt = ++leaseCount;

  constructor(
    /** `null` once the lease has ended. */
    public kernel: Kernel | null,
    readonly rows: number,
  ) {}

  /** The instance, for work on it now. */
  use(): Kernel | null {
    this.usedAt = leaseCount;
    return this.kernel;
  }
}

/** The instances of one kernel. Each is leased, idle or a spare. */
export interface Pool {
  /** The leases that may be taken back. Of those equally long unused, the first goes first. */
  readonly revocable: Set<Lease>;
  /** Loads the kernel if there is no instance, and says why it cannot run, if it cannot. */
  load(): string | undefined;
  /** Leases an instance for work on about `rows` rows, if one is to be had. A long-lived table is its `owner`. */
  acquire(owner: object | undefined, rows: number, mayRevoke: boolean): Lease | null;
  release(lease: Lease): void;
  /** Leaves the instance, if it is large, to be collected with its table. */
  noteGrowth(lease: Lease): void;
}

/** @param maxForOwners Long-lived tables leave the last instances to queries, which give them back promptly. */
export function createPool(compile: () => WebAssembly.Module, max: number, maxForOwners: number): Pool {
  let module: WebAssembly.Module | undefined;
  let limit = max;
  let leased = 0;
  const idle: Kernel[] = [];
  const spares: Spare[] = [];
  const revocable = new Set<Lease>();
  /** Holds the lease of an owner, or `null` for a lease that only its table knows. */
  const finalizers =
    typeof FinalizationRegistry === 'undefined'
      ? undefined
      : new FinalizationRegistry<Lease | null>((lease) => (lease === null ? leased-- : release(lease)));

  const count = (): number => leased + idle.length + spares.length;
  /** Without finalizers, an instance that the pool did not hold would be lost for good. */
  const isLarge = (kernel: Kernel): boolean => kernel.size > LARGE_BYTES && finalizers !== undefined;

  function create(): Kernel | undefined {
    if (count() >= limit) removeSpare(spares, 0);
    if (count() >= limit || (refusal !== undefined && count() === 0)) return undefined;
    let step = 'compile';
    try {
      module ??= compile();
      step = 'instantiate';
      return new Kernel(module);
    } catch (error) {
      // A refusal costs the runtime several full collections, so do not ask for this many again.
      if (count() > 0) limit = count();
      else
        refusal =
          typeof WebAssembly === 'undefined'
            ? 'WebAssembly is not available in this runtime'
            : `the runtime refused to ${step} the WebAssembly SIMD kernel: ${String(error)}`;
      return undefined;
    }
  }

  function acquire(owner: object | undefined, rows: number, mayRevoke: boolean): Lease | null {
    const take = (): Kernel | undefined => takeSpare(spares, rows) ?? idle.pop() ?? create();
    let kernel = owner === undefined || leased < maxForOwners ? take() : undefined;
    if (kernel === undefined && mayRevoke && revocable.size > 0) {
      // The table that has been unused the longest is most likely garbage.
      release([...revocable].reduce((oldest, other) => (other.usedAt < oldest.usedAt ? other : oldest)));
      kernel = take();
    }
    if (kernel === undefined) return null;
    const lease = new Lease(kernel, rows);
    leased++;
    revocable.add(lease);
    if (owner !== undefined) finalizers?.register(owner, lease, lease);
    return lease;
  }

  function release(lease: Lease): void {
    const kernel = lease.kernel;
    if (kernel === null) return;
    lease.kernel = null;
    leased--;
    revocable.delete(lease);
    finalizers?.unregister(lease);
    if (isLarge(kernel)) addSpare(spares, kernel, lease.rows);
    else idle.push(kernel);
  }

  function noteGrowth(lease: Lease): void {
    if (!isLarge(lease.kernel!)) return;
    revocable.delete(lease);
    finalizers?.unregister(lease);
    finalizers?.register(lease, null, lease);
  }

  function load(): string | undefined {
    const kernel = count() === 0 ? create() : undefined;
    if (kernel !== undefined) idle.push(kernel);
    return count() === 0 ? refusal : undefined;
  }

  return { revocable, load, acquire, release, noteGrowth };
}

/** The main kernel's. Chromium refuses the 125th live memory of a process, and the page's other code needs some. */
const pool = /* @__PURE__ */ createPool(compileKernel, 32, 24);

export const kernelRefusal = (): string | undefined => pool.load();
export const release = (lease: Lease): void => pool.release(lease);
/** The holder calls this after its instance grew. */
export const noteGrowth = (lease: Lease): void => pool.noteGrowth(lease);

/** Lets the next use of each kernel try again what was refused. */
export function forgetRefusal(): void {
  refusal = undefined;
}

/** A query of unknown size, whose `rows` are 0, may be large. A collection may stay small for good. */
export function acquire(owner?: object, rows = 0): Lease | null {
  const lease = pool.acquire(owner, owner === undefined ? rows || Infinity : 0, true);
  if (lease !== null) noteGrowth(lease);
  return lease;
}
