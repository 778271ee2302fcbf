import { samePlan } from '../../columnar/keys/keys.js';
import { SavedIndex } from '../../columnar/run/saved-index.js';
import { toPlan } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import { checkKey, checkOptions, isListOfColumns, isTypedArray, type KeyArgument } from '../read.js';
import type { GroupOptions } from '../summary/group-ids.js';
import type { KeyColumns } from '../types.js';
import { joinPlan, readingsOf } from './join-plan.js';

/**
 * The right side of a join, hashed once by {@link createIndex}.
 *
 * @example
 * ```ts
 * const index: ColumnIndex = createIndex(['a', 'b']);
 * index.rowCount; // => 2
 * ```
 */
export interface ColumnIndex {
  /** The number of rows that it was made of. */
  readonly rowCount: number;
  readonly [Symbol.toStringTag]: 'ColumnIndex';
}

const sources = /* @__PURE__ */ new WeakMap<object, IndexSource>();

/**
 * Hashes a key of one column or several, for `joinIndices` to take in the place of `right` any number of times. Arrays
 * and typed arrays are copied; an Arrow vector is kept, and must not change.
 *
 * @example
 * ```ts
 * const clients = createIndex(['Ana', 'Bo'], { comparer: StringComparer.ordinalIgnoreCase });
 * joinIndices(['bo', 'cy'], clients).right; // => Int32Array.of(1)
 * joinIndices(['ANA'], clients).right; // => Int32Array.of(0)
 * ```
 */
export function createIndex(keys: KeyColumns, options: GroupOptions = {}): ColumnIndex {
  checkOptions('createIndex', options, ['comparer']);
  const plan = toPlan('createIndex', options.comparer);
  const key = checkKey('createIndex', 'keys', isListOfColumns(keys) ? keys.map(copyOf) : copyOf(keys));
  const index: ColumnIndex = Object.freeze({ rowCount: key.length, [Symbol.toStringTag]: 'ColumnIndex' as const });
  sources.set(index, new IndexSource(key, options.comparer, plan));
  return index;
}

function copyOf(column: unknown): unknown {
  // The `slice` of a `Buffer` copies nothing.
  if (isTypedArray(column)) return Uint8Array.prototype.slice.call(column);
  return Array.isArray(column) ? column.slice() : column;
}

export function indexedSide(value: unknown): IndexSource | undefined {
  return sources.get(value as object);
}

/** The key is the truth. It is hashed again for another side that needs its values read in another way. */
class IndexSource {
  private readonly indexes = new Map<string, SavedIndex>();

  constructor(
    readonly key: KeyArgument,
    private readonly comparer: unknown,
    readonly plan: Plan,
  ) {
    this.indexFor(key);
  }

  checkComparer(operation: string, comparer: unknown, plan: Plan): void {
    if (comparer === undefined || comparer === this.comparer || samePlan(plan, this.plan)) return;
    throw new TypeError(
      `${operation}: the comparer differs from the one that the index was made with. ` +
        'Leave it out, or pass it to createIndex',
    );
  }

  indexFor(outer: KeyArgument): SavedIndex {
    const { key, plan, indexes } = this;
    const reading = JSON.stringify(readingsOf(key, outer, plan));
    if (!indexes.has(reading))
      indexes.set(reading, new SavedIndex(joinPlan({ outer, inner: key, comparer: plan }, 'inner')));
    return indexes.get(reading)!;
  }
}
