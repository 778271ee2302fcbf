import { BTree } from '../tree/btree.js';
import { isNullish } from './equality.js';
import { MAX_MAPPED_TEXT } from './hashing.js';
import { Plan } from './plan.js';

// `Intl.Collator` can compare but not hash. So a table numbers the classes of strings that collate alike, in an
// ordered tree, and hashes those numbers: exact in every locale, and n log n at worst.

/** Well below the most entries that a `Map` takes. */
const MAX_SPELLINGS = 2 ** 23;

const NO_CLASS = -1;

class CollationClasses {
  private readonly tree: BTree<string, number>;
  /** The classes by their plain form, for as long as every string has had one. The tree is empty until then. */
  private plain: Map<string, number> | null = new Map();
  /** Spellings already seen, which need no collating. */
  private readonly spellings = new Map<string, number>();
  /** If case is ignored: by its lower case, a spelling that a new one most likely equals. One comparison then settles it. */
  private twins: Map<string, [text: string, id: number]> | null = null;
  private count = 0;

  constructor(private readonly plan: Plan) {
    this.tree = new BTree(plan.compare!);
  }

  classOf(text: string, adding: boolean): number {
    if (this.plain !== null) {
      const form = this.count < MAX_SPELLINGS ? this.plan.plainForm!(text) : null;
      if (form !== null) {
        const id = this.plain.get(form);
        if (id !== undefined || !adding) return id ?? NO_CLASS;
        this.plain.set(form, this.count);
        return this.count++;
      }
      if (this.plan.compare!('a', 'A') === 0) this.twins = new Map();
      for (const [known, id] of this.plain) this.twins?.set(known, [known, id]);
      for (const [known, id] of this.plain) this.tree.getOrInsert(known, id);
      this.plain = null;
    }
    let id = this.spellings.get(text);
    if (id !== undefined) return id;
    id = this.search(text, adding);
    if (id === undefined) return NO_CLASS;
    if (id === this.count) this.count++;
    // A class has endless spellings, and lookups alone must not grow a table without end.
    if (this.spellings.size < Math.min(this.count * 4 + 1024, MAX_SPELLINGS)) this.spellings.set(text, id);
    return id;
  }

  private search(text: string, adding: boolean): number | undefined {
    const lower = this.twins === null ? '' : text.toLowerCase();
    const twin = this.twins?.get(lower);
    if (twin !== undefined && this.plan.compare!(twin[0], text) === 0) return twin[1];
    const id = adding ? this.tree.getOrInsert(text, this.count) : this.tree.get(text);
    if (id === this.count && id < MAX_SPELLINGS) this.twins?.set(lower, [text, id]);
    return id;
  }
}

const BEYOND_PRINTABLE_ASCII = /[^ -~]/;

/**
 * Gives the spelling that all equal texts of printable ASCII share, or `null` for any other text. Only the untailored
 * order is known well enough: there each such character is a letter of its own, and none joins with its neighbour.
 */
export function plainFormOf(collator: Intl.Collator): (text: string) => string | null {
  const { locale, usage, collation, numeric, ignorePunctuation } = collator.resolvedOptions();
  const isUntailored = /^en(-[A-Z]{2})?$/.test(locale) && usage === 'sort' && collation === 'default';
  if (!isUntailored || numeric || ignorePunctuation) return () => null;
  const ignoresCase = collator.compare('a', 'A') === 0;
  return (text) =>
    text.length > MAX_MAPPED_TEXT || BEYOND_PRINTABLE_ASCII.test(text) ? null : ignoresCase ? text.toLowerCase() : text;
}

/**
 * A table's own versions of a comparer that holds culture comparers: one that numbers new strings, for adding,
 * and one that does not, for everything else. A string without a number equals no stored one.
 */
export function bindCollation(plan: Plan, isPart = false): readonly [adding: Plan, finding: Plan] {
  if (plan.bind === undefined) return [plan, plan];
  if (plan.kind !== 'collated') {
    const parts = plan.parts.map((part) => bindCollation(part, true));
    return [plan.rebuild!(parts.map((part) => part[0])), plan.rebuild!(parts.map((part) => part[1]))];
  }
  const classes = new CollationClasses(plan);
  const bind = (adding: boolean): Plan => {
    // The original hashes null and rejects what is not a string.
    const hash = (key: unknown): number => (typeof key === 'string' ? classes.classOf(key, adding) : plan.hash(key));
    // A table compares only keys of one hash, which for a whole key is its class.
    return new Plan(
      'custom',
      hash,
      (a, b) => a === b || (!isNullish(a) && !isNullish(b) && (!isPart || hash(a) === hash(b))),
    );
  };
  return [bind(true), bind(false)];
}
