import type { Parts } from '../../columnar/keys/key-table.js';
import { inSpace, newKeyIndex, Space } from '../../columnar/machine/space.js';
import { JoinTable, type Rows } from '../../columnar/operators/join/join-table.js';
import type { MatchKind } from '../../columnar/operators/join/matcher.js';
import { toPlan } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import { BLOCK_WORK } from '../../engine/keys/policy.js';
import { checkOptions, isListOfColumns, isTypedArray, type Key, readKey } from '../read.js';
import type { GroupOptions } from '../summary/group-ids.js';
import type { KeyColumns } from '../types.js';
import { sidesOf } from './sides.js';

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
  const key = readKey('createIndex', 'keys', isListOfColumns(keys) ? keys.map(copyOf) : copyOf(keys));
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

/** The key is the truth: a table can be made again from it, when it has lost its instance or a probe needs other units. */
class IndexSource {
  private readonly tables = new Map<string, JoinTable>();

  constructor(
    readonly key: Key,
    private readonly comparer: unknown,
    private readonly plan: Plan,
  ) {
    const { build, reading } = sidesOf(key, key, plan);
    this.tables.set(reading, this.hash(build, 'index'));
  }

  checkComparer(operation: string, comparer: unknown, plan: Plan): void {
    if (comparer === undefined || comparer === this.comparer || samePlan(plan, this.plan)) return;
    throw new TypeError(
      `${operation}: the comparer differs from the one that the index was made with. ` +
        'Leave it out, or pass it to createIndex',
    );
  }

  join(probeKey: Key, kind: MatchKind | 'right'): Rows {
    const { build, probe, reading } = sidesOf(this.key, probeKey, this.plan);
    let table = this.tables.get(reading);
    // It turns out no other index: many that take turns would do nothing but hash.
    if (!table?.space.isReady) table = this.hash(build, 'indexIfFree');
    let rows = table.space.attempt(() => table!.join(probe, kind));
    if (rows === undefined) {
      table = new JoinTable(new Space('index', this.key.length, false, newKeyIndex), build);
      rows = table.join(probe, kind);
    }
    this.tables.set(reading, table);
    return rows;
  }

  /** However small it is, it is made for much work. */
  private hash(build: Parts, stay: 'index' | 'indexIfFree'): JoinTable {
    return inSpace(stay, Math.max(this.key.length, BLOCK_WORK), (space) => new JoinTable(space, build));
  }
}

/** Comparers that are put together anew for each call are the same if their parts are. */
function samePlan(a: Plan, b: Plan): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind || a.selector !== b.selector || a.parts.length !== b.parts.length) return false;
  return a.parts.length > 0 && a.parts.every((part, i) => a.fields[i] === b.fields[i] && samePlan(part, b.parts[i]));
}
