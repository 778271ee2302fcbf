import { ABSENT } from '../keys/key-index.js';
import { flatOrderingOf } from '../sort/level.js';
import { type Column, Partitions } from './partitions.js';

export type Direction = 'backward' | 'forward' | 'nearest';

/** A date is its milliseconds. Bigints stay as they are: nanoseconds do not fit in a number. */
export type Time = number | bigint;

/** Which inner row matches. */
export interface Nearness {
  readonly direction: Direction;
  readonly tolerance: Time;
  readonly strict: boolean;
}

const STRIDE = 16;

/** The inner rows of an as-of join, by key and in order of time. */
export class Timeline {
  private readonly direction: Direction;
  private readonly tolerance: Time;
  private readonly starts: ArrayLike<number>;
  /** The row and the time of each place. */
  private readonly order: Int32Array;
  private readonly times: ArrayLike<Time>;
  /** The time at every `STRIDE`th place. */
  private readonly samples: ArrayLike<Time>;
  /** If an equal time is no match: by place, the first place of the run of equal times that it is in. */
  private readonly ties: Int32Array | null;

  /**
   * @param ids The id of each row's key, or `ABSENT`. It is changed.
   * @param values The time of each row, or null. None is `NaN`.
   */
  constructor(
    ids: Int32Array,
    keys: number,
    values: Float64Array | unknown[],
    { direction, tolerance, strict }: Nearness,
  ) {
    this.direction = direction;
    this.tolerance = tolerance;
    const hasBigints = Array.isArray(values) && typeof values.find((value) => value !== null) === 'bigint';
    const times = (hasBigints || !Array.isArray(values) ? values : new Float64Array(ids.length)) as Time[];
    for (let row = 0; Array.isArray(values) && row < ids.length; row++) {
      if (values[row] === null) ids[row] = ABSENT;
      times[row] = (values[row] ?? 0) as Time;
    }
    const partitions = new Partitions(ids, keys);
    const { order, rows, starts } = partitions;
    const placed = partitions.place(times as Column);
    partitions.sort([{ keys: placed, ordering: flatOrderingOf('asofJoin', undefined, false) }]);
    // Their first array is free to take them in order.
    const sorted = times;
    for (let place = 0; place < order.length; place++) sorted[place] = placed[order[place]] as Time;
    for (let place = 0; place < order.length; place++) order[place] = rows[order[place]];
    const ties = strict ? new Int32Array(order.length) : null;
    for (let place = 1; ties !== null && place < order.length; place++) {
      ties[place] = sorted[place] === sorted[place - 1] ? ties[place - 1] : place;
    }
    const samples = sorted.slice(0, Math.ceil(order.length / STRIDE));
    for (let i = 0; i < samples.length; i++) samples[i] = sorted[i * STRIDE];
    this.samples = samples;
    this.ties = ties;
    this.starts = starts;
    this.order = order;
    this.times = sorted;
  }

  /**
   * Replaces the id of each of `count` outer keys by the inner row that it matches at its time, or `ABSENT`.
   *
   * @param work Space for twice `count` integers: the start and the size of each search.
   */
  match(ids: Int32Array, wanted: ArrayLike<Time | null>, count: number, work: Int32Array): void {
    const { starts, order } = this;
    // A search among the samples, which stay in the cache, leaves one stride of the times to search.
    for (let i = 0; i < count; i++) {
      if (wanted[i] === null) ids[i] = ABSENT;
      work[2 * i] = ids[i] === ABSENT ? 0 : Math.ceil(starts[ids[i]] / STRIDE);
      work[2 * i + 1] = ids[i] === ABSENT ? 0 : Math.ceil(starts[ids[i] + 1] / STRIDE) - work[2 * i];
    }
    this.search(this.samples, wanted, count, work);
    for (let i = 0; i < count; i++) {
      if (ids[i] === ABSENT) continue;
      const end = Math.min(work[2 * i] * STRIDE, starts[ids[i] + 1]);
      work[2 * i] = Math.max((work[2 * i] - 1) * STRIDE + 1, starts[ids[i]]);
      work[2 * i + 1] = end - work[2 * i];
    }
    this.search(this.times, wanted, count, work);
    for (let i = 0; i < count; i++) if (ids[i] !== ABSENT) ids[i] = this.choose(ids[i], work[2 * i], wanted[i]!);
    for (let i = 0; i < count; i++) if (ids[i] !== ABSENT) ids[i] = order[ids[i]];
  }

  /**
   * Moves each start to the first place whose time its search does not pass. The searches all take one step at a time,
   * without a branch, so that their cache misses overlap.
   */
  private search(times: ArrayLike<Time>, wanted: ArrayLike<Time | null>, count: number, work: Int32Array): void {
    const passesEqual = this.direction !== 'forward' || this.ties !== null;
    for (let left = 1; left > 0; ) {
      left = 0;
      for (let i = 0; i < count; i++) {
        const size = work[2 * i + 1];
        if (size === 0) continue;
        const half = size >> 1;
        const time = times[work[2 * i] + half];
        const passes = Number(passesEqual ? time <= wanted[i]! : time < wanted[i]!);
        work[2 * i] += -passes & (size - half);
        work[2 * i + 1] = half;
        left |= half;
      }
    }
  }

  /** The place that matches, given the first one that a search did not pass. */
  private choose(id: number, after: number, time: Time): number {
    const { starts, times, direction, ties } = this;
    const before = (ties !== null && after > 0 && times[after - 1] === time ? ties[after - 1] : after) - 1;
    const hasEarlier = direction !== 'forward' && before >= starts[id];
    const hasLater = direction !== 'backward' && after < starts[id + 1];
    const back = hasEarlier ? distance(times[before], time) : Infinity;
    const ahead = hasLater ? distance(time, times[after]) : Infinity;
    if (hasEarlier && back <= ahead) return back <= this.tolerance ? before : ABSENT;
    return hasLater && ahead <= this.tolerance ? after : ABSENT;
  }
}

/** Equal infinities are no distance apart. */
function distance(earlier: Time, later: Time): Time {
  return earlier === later ? 0 : (later as number) - (earlier as number);
}
