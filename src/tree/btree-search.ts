import { describe } from '../checks/describe.js';
import { InvalidOperationError } from '../checks/errors.js';
import { settled } from '../checks/promises.js';

/** Binary search in sorted arrays of keys that belong to one changing structure. */
export class TreeOrder<K> {
  /** Counts the changes to the keys. */
  version = 0;

  constructor(
    readonly compare: (a: K, b: K) => number,
    /** Promises that `compare` orders two numbers, or two strings, as `<` does, so that it need not be called. */
    readonly natural: boolean,
  ) {}

  /** The index of a key, or the complement of the index where it belongs. */
  search(keys: readonly K[], key: K): number {
    let low = 0;
    let high = keys.length;
    // Each quick loop leaves what it cannot decide (another type, NaN) to the last one. They are
    // separate so that each `<` sees one type only.
    if (this.natural && typeof key === 'number') {
      while (low < high) {
        const middle = (low + high) >> 1;
        const other = keys[middle];
        if (typeof other !== 'number') break;
        if (other < key) low = middle + 1;
        else if (other > key) high = middle;
        else if (other === key) return middle;
        else break;
      }
    } else if (this.natural && typeof key === 'string') {
      while (low < high) {
        const middle = (low + high) >> 1;
        const other = keys[middle];
        if (typeof other !== 'string') break;
        if (other < key) low = middle + 1;
        else high = middle;
      }
      if (high < keys.length && keys[high] === key) return high;
    }
    while (low < high) {
      const middle = (low + high) >> 1;
      const order = this.order(keys[middle], key);
      if (order < 0) low = middle + 1;
      else if (order > 0) high = middle;
      else return middle;
    }
    return ~low;
  }

  /** Calls `compare`, and refuses the outcomes that would lose or misplace a key. */
  order(a: K, b: K): number {
    const version = this.version;
    const order = this.compare(a, b);
    if (version !== this.version) throw new InvalidOperationError('The comparer changed the collection');
    if (order < 0 || order > 0 || order === 0) return order;
    settled('A comparer', order);
    // `a - b` gives NaN for two infinities and 0n for two bigints.
    if (Object.is(a, b) || typeof order === 'bigint') return 0;
    throw new TypeError(
      `The comparer gave ${describe(order)}, not a number, for ${describe(a)} and ${describe(b)}: write one such as (a, b) => a - b`,
    );
  }
}
