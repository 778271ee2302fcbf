import { wrongType } from '../checks/arguments.js';
import { composite, itemsOf, tuplePlan } from './composite.js';
import { defaultPlan } from './equality.js';
import { combine, SEED } from './hashing.js';
import type { Plan } from './plan.js';

// Keys that are sets or maps, whose order does not count.

/** The distinct items of one key, by hash code. */
class Members {
  private readonly byHash = new Map<number, unknown[]>();
  size = 0;
  hash = SEED;

  constructor(
    readonly items: readonly unknown[],
    private readonly element: Plan,
  ) {
    for (const item of items) {
      const hash = element.hash(item);
      const peers = this.byHash.get(hash);
      if (peers === undefined) this.byHash.set(hash, [item]);
      else if (peers.some((peer) => element.equals(peer, item))) continue;
      else peers.push(item);
      this.size++;
      this.hash = (this.hash + combine(SEED, hash)) | 0;
    }
  }

  has(item: unknown): boolean {
    return this.byHash.get(this.element.hash(item))?.some((peer) => this.element.equals(peer, item)) ?? false;
  }
}

function unorderedPlan(read: (key: unknown) => readonly unknown[], element: Plan): Plan {
  return composite(
    'unordered',
    (key) => new Members(read(key), element).hash,
    (a, b) => {
      const left = new Members(read(a), element);
      const right = new Members(read(b), element);
      return left.size === right.size && left.items.every((item) => right.has(item));
    },
    { parts: [element], rebuild: ([other]) => unorderedPlan(read, other) },
  );
}

export function setPlan(element: Plan): Plan {
  return unorderedPlan((key) => itemsOf('EqualityComparer.set', key), element);
}

/** A map is the set of its entries. Their keys are compared by default equality. */
export function dictionaryPlan(value: Plan): Plan {
  const operation = 'EqualityComparer.dictionary';
  const read = (key: unknown): readonly unknown[] => {
    const entries = itemsOf(operation, key);
    for (const entry of entries) {
      if (!Array.isArray(entry) || entry.length !== 2)
        throw wrongType(operation, 'an entry', 'a [key, value] pair', entry);
    }
    return entries;
  };
  return unorderedPlan(read, tuplePlan([defaultPlan, value]));
}
