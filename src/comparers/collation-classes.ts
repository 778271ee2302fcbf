import { BTree } from '../tree/btree.js';
import { isNullish } from './equality.js';
import { Plan } from './plan.js';

// `Intl.Collator` can compare but not hash. So a table numbers the classes of strings that collate alike, in an
// ordered tree, and hashes those numbers: exact in every locale, and n log n at worst.

/** Well below the most entries that a `Map` takes. */
const MAX_SPELLINGS = 2 ** 23;

const NO_CLASS = -1;

class CollationClasses {
  private readonly tree: BTree<string, number>;
  /** Spellings already seen, which need no collating. */
  private readonly spellings = new Map<string, number>();
  private count = 0;

  constructor(compare: (a: string, b: string) => number) {
    this.tree = new BTree(compare);
  }

  classOf(text: string, adding: boolean): number {
    let id = this.spellings.get(text);
    if (id !== undefined) return id;
    id = adding ? this.tree.getOrInsert(text, this.count) : this.tree.get(text);
    if (id === undefined) return NO_CLASS;
    if (id === this.count) this.count++;
    // A class has endless spellings, and lookups alone must not grow a table without end.
    if (this.spellings.size < Math.min(this.count * 4 + 1024, MAX_SPELLINGS)) this.spellings.set(text, id);
    return id;
  }
}

/**
 * A table's own versions of a comparer that holds culture comparers: one that numbers new strings, for adding,
 * and one that does not, for everything else. A string without a number equals no stored one.
 */
export function bindCollation(plan: Plan): readonly [adding: Plan, finding: Plan] {
  if (plan.bind === undefined) return [plan, plan];
  if (plan.kind !== 'collated') {
    const parts = plan.parts.map(bindCollation);
    return [plan.rebuild!(parts.map((part) => part[0])), plan.rebuild!(parts.map((part) => part[1]))];
  }
  const classes = new CollationClasses(plan.compare!);
  const bind = (adding: boolean): Plan => {
    // The original hashes null and rejects what is not a string.
    const hash = (key: unknown): number => (typeof key === 'string' ? classes.classOf(key, adding) : plan.hash(key));
    return new Plan('custom', hash, (a, b) => a === b || (!isNullish(a) && !isNullish(b) && hash(a) === hash(b)));
  };
  return [bind(true), bind(false)];
}
