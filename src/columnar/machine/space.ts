import type { Plan } from '../../comparers/plan.js';
import { engineChoice } from '../../engine/configuration.js';
import { KeyIndex, type Usage } from '../../engine/keys/key-index.js';
import { BLOCK_WORK } from '../../engine/keys/policy.js';
import { PlainIndex, type ValueIndex } from '../keys/plain-index.js';
import { columnPool, type Instance, type Stay, takeInstance } from './instances.js';
import { type Machine, PlainMachine } from './machine.js';

export type IndexMaker = (plan: Plan, usage: Usage) => ValueIndex;

/** That of the column functions, whose keys may be of any kind. */
export const newKeyIndex: IndexMaker = (plan, usage) =>
  usage.blockWork < BLOCK_WORK && engineChoice() === 'auto' ? new PlainIndex(plan, 0) : new KeyIndex(plan, usage);

/** Where the tables of one call or one index live: in an instance of the kernel, or else in TypeScript. */
export class Space {
  readonly instance: Instance | null;
  readonly machine: Machine;
  /** Whether it is in the middle of a call, during which a comparer may start another. */
  private busy = false;
  private readonly indexes: ValueIndex[] = [];

  constructor(
    private readonly stay: Stay,
    private readonly rows: number,
    inKernel: boolean,
    private readonly newIndex: IndexMaker,
  ) {
    this.instance = inKernel ? takeInstance(this, stay, rows) : null;
    this.machine = this.instance ?? new PlainMachine();
  }

  /** Whether its tables are whole, and no call is using them. */
  get isReady(): boolean {
    return !this.busy && (this.instance === null || this.instance.lease.kernel !== null);
  }

  keyIndex(plan: Plan, keys: number): ValueIndex {
    const index = this.newIndex(plan, { lasting: this.stay !== 'call', keys, blockWork: this.rows });
    this.indexes.push(index);
    return index;
  }

  /** Gives `undefined` if the kernel ran out of memory, which ends the space. */
  attempt<R extends object>(work: (space: Space) => R): R | undefined {
    const instance = this.instance;
    // A lease is not taken back during a call.
    if (instance !== null) columnPool.revocable.delete(instance.lease);
    this.busy = true;
    try {
      return work(this);
    } catch (error) {
      if (!instance?.steps.isExhausted()) throw error;
      this.release();
      return undefined;
    } finally {
      this.busy = false;
      if (instance?.lease.use()) columnPool.revocable.add(instance.lease);
    }
  }

  release(): void {
    if (this.machine instanceof PlainMachine) this.machine.release();
    else columnPool.release(this.instance!.lease);
    for (const index of this.indexes.splice(0)) index.release();
  }
}

/** Runs `work` in the kernel if that can serve, and otherwise, from the start, in TypeScript. */
export function inSpace<R extends object>(stay: Stay, rows: number, work: (space: Space) => R): R {
  return inSpaceWith(newKeyIndex, stay, rows, work);
}

export function inSpaceWith<R extends object>(
  newIndex: IndexMaker,
  stay: Stay,
  rows: number,
  work: (space: Space) => R,
): R {
  for (let inKernel = true; ; inKernel = false) {
    const space = new Space(stay, rows, inKernel, newIndex);
    let result: R | undefined;
    try {
      result = space.attempt(work);
    } finally {
      if (stay === 'call' || result === undefined) space.release();
    }
    if (result !== undefined) return result;
  }
}
