import { compileKernel } from '../generated/kernel-module.js';
import { Kernel } from './kernel.js';

// Who has which instance. Nothing here may depend on `dispose()` or on finalizers, which do not run during
// synchronous code. So the instances are few, and a table only leases one: the keys also live on the JS heap, and
// a table that loses its lease carries on in TypeScript.

/** Chromium refuses the 125th live memory of a process, and the page's other code needs some. */
const MAX_INSTANCES = 32;
/** Collections leave the last instances to queries, which give them back promptly. */
const MAX_FOR_COLLECTIONS = 24;
/** The pool keeps no instance above this size alive: it is collected with its table, or when idle. */
const LARGE_BYTES = 8 * 2 ** 20;

export class Lease {
  /** How many leases had been given out when this one was last used. */
  usedAt = leaseCount;

  constructor(
    /** `null` once the lease has ended. */
    public kernel: Kernel | null,
    readonly id: number,
  ) {}

  /** The instance, for work on it now. */
  use(): Kernel | null {
    this.usedAt = leaseCount;
    return this.kernel;
  }
}

let module: WebAssembly.Module | undefined;
let refusal: string | undefined;
let instances = 0;
let instanceLimit = MAX_INSTANCES;
let leaseCount = 0;
const idle: Kernel[] = [];
const idleLarge: WeakRef<Kernel>[] = [];
/** The leases that may be taken back. */
const revocable: Lease[] = [];
/** Holds a lease's id for a table, or 0 for an instance. */
let finalizers: FinalizationRegistry<number> | undefined;

/** Loads the kernel if that has not been tried, and says why it cannot run, if it cannot. */
export function kernelRefusal(): string | undefined {
  if (module === undefined && refusal === undefined) load();
  return refusal;
}

/** Lets the next use try again what was refused. */
export function forgetRefusal(): void {
  refusal = undefined;
  instanceLimit = MAX_INSTANCES;
}

function load(): void {
  if (typeof WebAssembly === 'undefined') {
    refusal = 'WebAssembly is not available in this runtime';
    return;
  }
  let step = 'compile';
  try {
    const compiled = compileKernel();
    step = 'instantiate';
    if (typeof FinalizationRegistry !== 'undefined') finalizers ??= new FinalizationRegistry(finalize);
    idle.push(instantiate(compiled));
    module = compiled;
  } catch (error) {
    refusal = `the runtime refused to ${step} the WebAssembly SIMD kernel: ${String(error)}`;
  }
}

function instantiate(compiled: WebAssembly.Module): Kernel {
  const kernel = new Kernel(compiled);
  instances++;
  finalizers?.register(kernel, 0);
  return kernel;
}

function finalize(leaseId: number): void {
  if (leaseId === 0) instances--;
  const lease = revocable.find((candidate) => candidate.id === leaseId);
  if (lease !== undefined) release(lease);
}

/** Leases an instance, or returns `null` if there is none to be had. A long-lived table passes itself as `owner`. */
export function acquire(owner?: object): Lease | null {
  if (kernelRefusal() !== undefined) return null;
  // A collection would keep a large idle instance alive for what may be a few keys.
  const kernel =
    (owner === undefined ? takeIdleLarge() : undefined) ??
    idle.pop() ??
    create(owner === undefined ? MAX_INSTANCES : MAX_FOR_COLLECTIONS) ??
    revoke() ??
    takeIdleLarge();
  if (kernel === undefined) return null;
  const lease = new Lease(kernel, ++leaseCount);
  if (kernel.size <= LARGE_BYTES || finalizers === undefined) revocable.push(lease);
  if (owner !== undefined) finalizers?.register(owner, lease.id, lease);
  return lease;
}

function takeIdleLarge(): Kernel | undefined {
  while (idleLarge.length > 0) {
    const kernel = idleLarge.pop()!.deref();
    if (kernel !== undefined) return kernel;
  }
  return undefined;
}

function create(limit: number): Kernel | undefined {
  if (instances >= Math.min(limit, instanceLimit)) return undefined;
  try {
    return instantiate(module!);
  } catch {
    // A refusal costs the runtime several full collections, so do not ask for this many again.
    instanceLimit = Math.max(instances, 1);
    return undefined;
  }
}

/** Takes back the lease that has been unused the longest. Its table is most likely garbage. */
function revoke(): Kernel | undefined {
  if (revocable.length === 0) return undefined;
  const lease = revocable.reduce((oldest, other) => (other.usedAt < oldest.usedAt ? other : oldest));
  return end(lease);
}

function end(lease: Lease): Kernel {
  const kernel = lease.kernel!;
  lease.kernel = null;
  forget(lease);
  finalizers?.unregister(lease);
  return kernel;
}

function forget(lease: Lease): void {
  const position = revocable.lastIndexOf(lease);
  if (position < 0) return;
  revocable[position] = revocable[revocable.length - 1];
  revocable.pop();
}

/** The holder calls this after its instance grew. Without finalizers, a forgotten lease would be lost for good. */
export function noteGrowth(lease: Lease): void {
  if (lease.kernel!.size > LARGE_BYTES && finalizers !== undefined) forget(lease);
}

export function release(lease: Lease): void {
  if (lease.kernel === null) return;
  const kernel = end(lease);
  if (kernel.size > LARGE_BYTES && finalizers !== undefined) idleLarge.push(new WeakRef(kernel));
  else idle.push(kernel);
}
