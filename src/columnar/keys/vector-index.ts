import type { Plan } from '../../comparers/plan.js';
import type { Machine } from '../machine/machine.js';
import { ALL } from '../machine/protocol.js';
import { both, idsWhere, type Vector } from '../machine/vector.js';
import type { Outlook } from './buckets.js';
import { KeyPart } from './key-part.js';
import { OrderedIndex } from './ordered-index.js';
import type { KeyField } from './packing.js';

/** What gives dense ids to the keys of rows, in order of first appearance. Its methods return the register of the ids. */
export interface Numbering {
  /** The ids given out. */
  readonly count: number;
  /** A register that lists the first row of each key that the last `add` found new. */
  readonly fresh: number;
  /** How many keys it has made room for, if it can tell. */
  readonly room?: number;
  /** A row that is not `live` gets `ABSENT`. */
  add(vectors: readonly Vector[], live: number, outlook: Outlook): number;
}

/** Numbers keys of one column or several, under the comparers that need no JavaScript: see `isOrdinal`. */
export class VectorIndex implements Numbering {
  private readonly parts: KeyPart[];
  private readonly index: OrderedIndex;

  /** @param nullsMatch If not, a key with a null part gets `ABSENT`. */
  constructor(
    protected readonly machine: Machine,
    plans: readonly Plan[],
    protected readonly nullsMatch: boolean,
  ) {
    this.parts = plans.map((plan) => new KeyPart(machine, plan));
    this.index = new OrderedIndex(machine);
  }

  get count(): number {
    return this.index.count;
  }

  get room(): number {
    return this.index.room;
  }

  get fresh(): number {
    return this.index.fresh;
  }

  add(vectors: readonly Vector[], live: number, outlook: Outlook): number {
    const fields = this.fieldsOf(vectors, outlook);
    return this.index.add(fields, vectors[0].count, this.withKeys(vectors, live), outlook);
  }

  /** No key may be added after one was looked up. */
  find(vectors: readonly Vector[]): number {
    const { machine } = this;
    const { count } = vectors[0];
    if (this.count === 0) return idsWhere(machine, machine.zeros(count * 4), machine.zeros(count), count);
    const fields = this.fieldsOf(vectors, null);
    return idsWhere(machine, this.index.find(fields, count), this.withKeys(vectors, ALL), count);
  }

  /** For an index that outlives its searches: see `KeyPart.settle`. */
  settle(): void {
    for (const part of this.parts) part.settle();
  }

  private fieldsOf(vectors: readonly Vector[], outlook: Outlook | null): KeyField[] {
    const fields: KeyField[] = [];
    for (let i = 0; i < vectors.length; i++)
      fields.push(...this.parts[i].fieldsOf(vectors[i], this.nullsMatch, outlook));
    return fields;
  }

  private withKeys(vectors: readonly Vector[], live: number): number {
    return this.nullsMatch
      ? live
      : vectors.reduce((all, { valid, count }) => both(this.machine, all, valid, count), live);
  }
}

export function isOrdinal({ kind }: Plan): boolean {
  return kind === 'default' || kind === 'ordinal' || kind === 'ignoreCase';
}
