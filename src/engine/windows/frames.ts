import { checkInteger, checkOptions, outOfRange, wrongType } from '../../checks/arguments.js';
import { isDate, timeOf } from '../../comparers/key-kind.js';
import type { RowsById } from '../sort/counting-sort.js';
import { type Ordering, rowOrder, type SortLevel } from '../sort/level.js';

/** The rows around a row that count for it: all of its `'partition'`, or some before and after it. */
export type Frame =
  | 'partition'
  | {
      /** How many rows before it count: all of them unless given. If negative, the frame starts after it. */
      readonly preceding?: number | undefined;
      /** How many after it: none unless given. If negative, the frame ends before it. Either may be `Infinity`. */
      readonly following?: number | undefined;
      /** Measures both in the value of `orderBy`, in milliseconds for dates, and includes ties. */
      readonly range?: boolean | undefined;
    };

/** `null` if a frame may have no row. */
export type IfEmpty<F> = F extends object ? Negative<F[keyof F]> : never;
type Negative<N> = N extends number ? (`${N}` extends `-${string}` ? null : never) : never;

export interface Bounds {
  readonly preceding: number;
  readonly following: number;
  readonly range: boolean;
}

const isDistance = (bound: number): boolean => bound > 0 && bound < Infinity;

export function hasDistance({ preceding, following, range }: Bounds): boolean {
  return range && (isDistance(preceding) || isDistance(following));
}

/** @param orderings Those of `orderBy`. */
export function boundsOf(operation: string, given: Frame | undefined, orderings: readonly Ordering[]): Bounds {
  // The last row of a running frame is the row itself, which nobody would ask a window for.
  if (given === undefined && (orderings.length === 0 || operation === 'last')) {
    throw new TypeError(
      `over: ${operation} needs a frame. Pass 'partition' for all of its rows, ` +
        'or { preceding: Infinity } for those up to this one',
    );
  }
  const frame = given === 'partition' ? { following: Infinity } : given === undefined ? {} : given;
  if (typeof frame !== 'object') throw wrongType(operation, 'frame', 'an object or "partition"', frame);
  checkOptions(operation, 'frame', frame, ['preceding', 'following', 'range']);
  const { preceding = Infinity, following = 0, range = false }: Exclude<Frame, string> = frame;
  if (typeof range !== 'boolean') throw wrongType(operation, 'range', 'a boolean', range);
  for (const [name, bound] of Object.entries({ preceding, following })) {
    if (bound !== Infinity && !(range && typeof bound === 'number')) checkInteger(operation, name, bound);
    if (range && !(bound >= 0)) throw outOfRange(operation, name, 'zero or more', bound);
    if (range && isDistance(bound) && (orderings.length !== 1 || orderings[0].kind !== 'default')) {
      throw new TypeError(`${operation}: ${name} with range needs an orderBy of one key, without an orderComparer`);
    }
  }
  if (preceding + following < 0)
    throw outOfRange(operation, 'following', `at least ${-preceding}, or the frame has no row`, following);
  // Without an order, all rows tie.
  return range && orderings.length === 0
    ? boundsOf(operation, 'partition', orderings)
    : { preceding, following, range };
}

/** The first and the last place of the frame of each place. `null` stands for a count of rows. */
export type Edges = readonly [firsts: Int32Array | null, lasts: Int32Array | null];

/** @param levels By slot. A frame with a distance has just one. */
export function edgesOf(operation: string, partitions: RowsById, levels: readonly SortLevel[], bounds: Bounds): Edges {
  if (!bounds.range) return [null, null];
  const { order, starts, count } = partitions;
  const compareSlots = rowOrder(levels);
  const keys = hasDistance(bounds) ? (levels[0].keys as unknown[]).slice() : [];
  for (let place = 0; place < keys.length && place < order.length; place++) {
    const key = levels[0].keys[order[place]];
    keys[place] = typeof key === 'number' ? key : measured(operation, key);
  }
  /** Gives a test of whether an edge has gone too far from a place. */
  const beyond = (bound: number, step: number): ((edge: number, place: number) => boolean) => {
    if (bound === 0) return (edge, place) => step * compareSlots(order[edge], order[place]) > 0;
    const { compare, descending } = levels[0].ordering;
    const sign = descending ? -step : step;
    const [distance, whole] = [sign * bound, BigInt(Math.trunc(sign * bound))];
    return (edge, place) => {
      const key = keys[place];
      const limit = typeof key === 'number' ? key + distance : typeof key === 'bigint' ? key + whole : key;
      return sign * compare(keys[edge], limit) > 0;
    };
  };
  const edges = (bound: number, step: number): Int32Array | null => {
    if (bound === Infinity) return null;
    const [found, isBeyond] = [new Int32Array(order.length), beyond(bound, step)];
    // Like the rows, an edge moves in one direction only.
    for (let id = 0; id < count; id++) {
      const stop = step > 0 ? starts[id + 1] : starts[id] - 1;
      for (let place = step > 0 ? starts[id] : starts[id + 1] - 1, edge = place; place !== stop; place += step) {
        while (edge !== stop && (edge === place || !isBeyond(edge, place))) edge += step;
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
