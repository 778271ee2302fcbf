import { checkLength } from '../../checks/capacity.js';
import { FACTOR, MAX_MAPPED_TEXT } from '../../comparers/hashing.js';
import type { Plan } from '../../comparers/plan.js';
import { ABSENT } from '../machine/protocol.js';

/** A `Map` holds twice as many. */
const MAX_MAPPED = 2 ** 23;

/**
 * Numbers JavaScript values under any comparer, in order of first appearance. It only ever adds, and so spares a bundle of
 * tables the hash table of the collections.
 */
export class ValueIndex {
  private readonly keys: unknown[] = [];
  /** For ordinal strings, whose hashes the runtime keeps. */
  private readonly strings: Map<string, number> | null;
  /** The other keys lie in chains, by the top bits of their hashes. Both lists are by id. */
  private heads = new Int32Array(16).fill(ABSENT);
  private readonly hashes: (number | null)[] = [];
  private readonly nexts: number[] = [];
  private readonly plans: readonly [adding: Plan, finding: Plan];

  constructor(plan: Plan) {
    this.plans = plan.bind?.(plan) ?? [plan, plan];
    this.strings = plan.kind === 'default' || plan.kind === 'ordinal' ? new Map() : null;
  }

  /** Gives `ABSENT` for a key that is not there, nor added. */
  idOf(key: unknown, adding: boolean): number {
    const { keys, strings, plans } = this;
    if (strings !== null && typeof key === 'string' && key.length <= MAX_MAPPED_TEXT) {
      const id = strings.get(key);
      if (id !== undefined) return id;
      if (strings.size < MAX_MAPPED) {
        if (adding) strings.set(key, keys.length);
        return adding ? this.add(key, null) : ABSENT;
      }
    }
    const hash = plans[adding ? 0 : 1].hash(key);
    let id = this.heads[this.homeOf(hash)];
    while (id !== ABSENT && !(this.hashes[id] === hash && plans[1].equals(keys[id], key))) id = this.nexts[id];
    return id === ABSENT && adding ? this.add(key, hash) : id;
  }

  private add(key: unknown, hash: number | null): number {
    const id = this.keys.push(key) - 1;
    checkLength(id + 1);
    this.hashes.push(hash);
    this.nexts.push(ABSENT);
    const isFull = hash !== null && id >= this.heads.length;
    if (isFull) this.heads = new Int32Array(2 ** (33 - Math.clz32(id))).fill(ABSENT);
    for (let linked = isFull ? 0 : id; linked <= id; linked++) {
      if (this.hashes[linked] === null) continue;
      const home = this.homeOf(this.hashes[linked]!);
      this.nexts[linked] = this.heads[home];
      this.heads[home] = linked;
    }
    return id;
  }

  private homeOf(hash: number): number {
    const product = Math.imul(hash, FACTOR | 1);
    return Math.imul(product ^ (product >>> 16), 0x9e3779b1) >>> (Math.clz32(this.heads.length) + 1);
  }
}
