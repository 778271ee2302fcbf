import type { Plan } from '../comparers/plan.js';
import { ABSENT, KeyIndex } from '../engine/key-index.js';
import { COLLECTION_USAGE } from './hashed.js';
import { walkIndex } from './owned-index.js';

/** The values of one key of a `MultiDictionary`, in order of arrival. */
export interface ValueGroup<V> {
  readonly size: number;
  has(value: V, plan: Plan): boolean;
  /** The value must be new if the group is to stay distinct. */
  add(value: V): void;
  delete(value: V, plan: Plan): boolean;
  /** A frozen array, which later changes leave alone. */
  snapshot(): readonly V[];
  /** The values, for a reader that is done before the next change. */
  values(): Iterable<V>;
}

/** Values in an array: any list, and a set while it is small enough to scan. */
export class ListGroup<V> implements ValueGroup<V> {
  /** Whether `items` has been handed out, so that the next change must copy it. */
  private frozen = false;

  constructor(private items: V[]) {}

  get size(): number {
    return this.items.length;
  }

  has(value: V, plan: Plan): boolean {
    return this.indexOf(value, plan) >= 0;
  }

  add(value: V): void {
    this.writable().push(value);
  }

  delete(value: V, plan: Plan): boolean {
    const index = this.indexOf(value, plan);
    if (index >= 0) this.writable().splice(index, 1);
    return index >= 0;
  }

  snapshot(): readonly V[] {
    if (!this.frozen) Object.freeze(this.items);
    this.frozen = true;
    return this.items;
  }

  values(): Iterable<V> {
    return this.items;
  }

  private writable(): V[] {
    if (this.frozen) this.items = [...this.items];
    this.frozen = false;
    return this.items;
  }

  private indexOf(value: V, plan: Plan): number {
    const items = this.items;
    if (plan.kind === 'default' && typeof value !== 'object' && !Number.isNaN(value)) return items.indexOf(value);
    return items.findIndex((item) => plan.equals(item, value));
  }
}

/** Distinct values in a key index. */
export class HashedGroup<V> implements ValueGroup<V> {
  private readonly index: KeyIndex<V>;
  private latest: readonly V[] | null = null;

  constructor(values: Iterable<V>, plan: Plan) {
    this.index = new KeyIndex(plan, COLLECTION_USAGE);
    for (const value of values) this.index.add(value);
  }

  get size(): number {
    return this.index.size;
  }

  has(value: V): boolean {
    return this.index.find(value) !== ABSENT;
  }

  add(value: V): void {
    this.index.add(value);
    this.latest = null;
  }

  delete(value: V): boolean {
    const found = this.index.remove(value) !== ABSENT;
    if (found) this.latest = null;
    return found;
  }

  snapshot(): readonly V[] {
    this.latest ??= Object.freeze([...this.values()]);
    return this.latest;
  }

  values(): Iterable<V> {
    return walkIndex(this.index, (value) => value);
  }
}
