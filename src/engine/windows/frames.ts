import { checkCount, checkOptions, outOfRange, wrongType } from '../../checks/arguments.js';
import { isDate, timeOf } from '../../comparers/key-kind.js';
import type { RowsById } from '../sort/counting-sort.js';
import type { Ordering, SortLevel } from '../sort/level.js';

/** The rows around a row that count for it: all of its `'partition'`, or some before and after it. */
export type Frame =
  | 'partition'
  | {
      /** How many rows before it count: all of them unless given. */
      readonly preceding?: number | undefined;
      /** How many after it: none unless given. Either may be `Infinity`. */
      readonly following?: number | undefined;
      /** Measures both in the value of `orderBy`, in milliseconds for dates, and includes ties. */
      readonly range?: boolean | undefined;
    };

export interface Bounds {
  readonly preceding: number;
  readonly following: number;
  readonly range: boolean;
}

const isDistance = (bound: number): boolean => bound > 0 && bound < Infinity;

/** @param ordering That of `orderBy`, if there is one. */
export function boundsOf(operation: string, given: Frame = {}, ordering: Ordering | undefined): Bounds {
  const frame = given === 'partition' ? { following: Infinity } : given;
  if (typeof frame !== 'object') throw wrongType(operation, 'frame', 'an object or "partition"', frame);
  checkOptions(operation, 'frame', frame, ['preceding', 'following', 'range']);
  const { preceding = Infinity, following = 0, range = false } = frame;
  if (typeof range !== 'boolean') throw wrongType(operation, 'range', 'a boolean', range);
  for (const [name, bound] of Object.entries({ preceding, following })) {
    if (bound !== Infinity && !(range && typeof bound === 'number')) checkCount(operation, name, bound);
    if (!(bound >= 0)) throw outOfRange(operation, name, 'zero or more', bound);
    if (range && isDistance(bound) && ordering?.kind !== 'default') {
      throw new TypeError(`${operation}: ${name} with range needs an orderBy, without an orderComparer`);
    }
  }
  // Without an order, all rows tie.
  return range && ordering === undefined ? boundsOf(operation, 'partition', ordering) : { preceding, following, range };
}

/** The first and the last place of the frame of each place. `null` stands for a count of rows. */
export type Edges = readonly [firsts: Int32Array | null, lasts: Int32Array | null];

export function edgesOf(operation: string, partitions: RowsById, level: SortLevel, bounds: Bounds): Edges {
  if (!bounds.range) return [null, null];
  const { order, starts, count } = partitions;
  const { compare, descending } = level.ordering;
  const measures = isDistance(bounds.preceding) || isDistance(bounds.following);
  const keys = (level.keys as unknown[]).slice();
  for (let place = 0; place < order.length; place++) {
    const key = level.keys[order[place]];
    keys[place] = measures && typeof key !== 'number' ? measured(operation, key) : key;
  }
  const edges = (bound: number, step: number): Int32Array | null => {
    if (bound === Infinity) return null;
    const found = new Int32Array(order.length);
    const sign = descending ? -step : step;
    const distance = sign * bound;
    const whole = BigInt(Math.trunc(distance));
    // Like the rows, an edge moves in one direction only.
    for (let id = 0; id < count; id++) {
      const stop = step > 0 ? starts[id + 1] : starts[id] - 1;
      for (let place = step > 0 ? starts[id] : starts[id + 1] - 1, edge = place; place !== stop; place += step) {
        const key = keys[place];
        const limit = typeof key === 'number' ? key + distance : typeof key === 'bigint' ? key + whole : key;
        while (edge !== stop && (edge === place || !(sign * compare(keys[edge], limit) > 0))) edge += step;
        found[place] = edge - step;
      }
    }
    return found;
  };
  return [edges(bounds.preceding, -1), edges(bounds.following, 1)];
}

/** A key that distances are measured from. Nulls are no distance from each other, and out of reach of the rest. */
function measured(operation: string, key: unknown): unknown {
  if (key === null || key === undefined || typeof key === 'bigint') return key;
  if (typeof key === 'object' && isDate(key)) return timeOf(key);
  throw wrongType(operation, 'the order key of a range', 'a number, a bigint or a date', key);
}
