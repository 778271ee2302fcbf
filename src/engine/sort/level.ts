import { checkedOrder } from '../../comparers/mistakes.js';
import { compareOfGiven, defaultCompare, flatCompare, isDefaultOrder } from '../../comparers/order.js';
import { builtInPlan, type Folding } from '../../comparers/plan.js';
import type { ComparerLike } from '../../comparers/types.js';

/** How one key of a sort is ordered. */
export interface Ordering {
  readonly compare: (a: unknown, b: unknown) => number;
  /** Which built-in order `compare` is, so that a radix sort can stand in for it. */
  readonly kind: 'default' | 'ordinal' | 'ignoreCase' | 'custom';
  readonly descending: boolean;
  /** For `ignoreCase`. */
  readonly folding?: Folding | undefined;
}

/** One key of a sort, for every row. Reading `keys` must run no user code. */
export interface SortLevel {
  readonly keys: ArrayLike<unknown>;
  readonly ordering: Ordering;
}

/** Compares two rows, given by their positions. */
export type RowOrder = (a: number, b: number) => number;

/** Row positions. Short lists are plain arrays, which cost far less to make. */
export type Positions = Int32Array | number[];

/** Checks a comparer argument. */
export function orderingOf<K>(operation: string, comparer: ComparerLike<K> | undefined, descending: boolean): Ordering {
  const ordering = flatOrderingOf(operation, comparer, descending);
  return ordering.kind === 'default' ? { compare: defaultCompare, kind: 'default', descending } : ordering;
}

/** The same for keys that `flatCompare` can order. */
export function flatOrderingOf<K>(
  operation: string,
  comparer: ComparerLike<K> | undefined,
  descending: boolean,
): Ordering {
  const compare =
    comparer === undefined || comparer === null ? null : compareOfGiven(operation, comparer as ComparerLike<unknown>);
  if (compare === null || isDefaultOrder(compare)) return { compare: flatCompare, kind: 'default', descending };
  const { kind, folding } = builtInPlan(comparer!) ?? {};
  return { compare, kind: kind === 'ordinal' || kind === 'ignoreCase' ? kind : 'custom', descending, folding };
}

/** The order of rows by one or more levels. As in `Array.prototype.sort`, a comparer's `NaN` is a tie. */
export function rowOrder(levels: readonly SortLevel[]): RowOrder {
  if (levels.length === 1) {
    const { keys, ordering } = levels[0];
    const { compare, descending } = ordering;
    return (a, b) => {
      const first = keys[descending ? b : a];
      const second = keys[descending ? a : b];
      return checkedOrder(compare(first, second), compare, first, second);
    };
  }
  return (a, b) => {
    for (let i = 0; i < levels.length; i++) {
      const { keys, ordering } = levels[i];
      const { compare, descending } = ordering;
      const first = keys[descending ? b : a];
      const second = keys[descending ? a : b];
      const order = checkedOrder(compare(first, second), compare, first, second);
      if (order < 0 || order > 0) return order;
    }
    return 0;
  };
}

export function newPositions(count: number): Positions {
  return count <= 256 ? new Array<number>(count) : new Int32Array(count);
}

/** Fills a list with 0, 1, 2 … */
export function numbered<P extends Positions>(positions: P): P {
  for (let i = 0; i < positions.length; i++) positions[i] = i;
  return positions;
}
