import { checkSynchronous, settled } from '../../checks/promises.js';
import { Collection } from '../../collections/collection.js';
import { MapCollection } from '../../collections/map-collection.js';
import { defaultEquals } from '../../comparers/default-equality.js';
import { areEqual, toEqualityComparer } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { filterStep, withoutRadix } from '../cursors/steps.js';
import { type Answer, Family, type Mode, type Source } from '../family.js';
import { Lookup } from '../lookup.js';
import { type Cursor, Deferred, type Query, type Run, STOP, type Stop } from '../pipeline.js';
import { ArraySource } from '../sources.js';
import { terminal } from '../terminal.js';
import { PairCursor } from './combine.js';
import { locate } from './element.js';
import { inAnyOrder } from './rearrange.js';
import { matching } from './select.js';

export abstract class QuantifierOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Whether there is any element, or any that satisfies a predicate.
   *
   * @example
   * ```ts
   * from([1, 2]).any((n) => n > 1); // => true
   * ```
   */
  any(predicate?: (item: T, index: number) => M['verdict']): Answer<M, boolean> {
    const matches = matching('any', this.query, predicate);
    const count = matches.knownCount();
    return this.answer(count < 0 ? exists(locate(matches, 0), true) : new ArraySource([count > 0]));
  }

  /**
   * Whether every element satisfies a predicate; true for an empty sequence.
   *
   * @example
   * ```ts
   * from([1, 2]).all((n) => n > 1); // => false
   * ```
   */
  all(predicate: (item: T, index: number) => M['verdict']): Answer<M, boolean> {
    checkSynchronous('all', 'predicate', predicate);
    const holds = withoutRadix(predicate);
    const failures = filterStep(this.query, (item, index) => !settled('all: predicate', holds(item, index), item));
    return this.answer(exists(failures, false));
  }

  /**
   * Whether an element equals `value`, by default equality or by a comparer. Without a comparer, a set, bag or
   * dictionary of this library that is the source answers by its own.
   *
   * @example
   * ```ts
   * from([{ id: 1 }]).contains({ id: 1 }); // => true
   * from(new HashSet(['a'], StringComparer.ordinalIgnoreCase)).contains('A'); // => true
   * ```
   */
  contains(value: T, comparer?: EqualityComparer<T>): Answer<M, boolean> {
    const equality = toEqualityComparer('contains', comparer);
    const source = comparer === undefined ? inAnyOrder(this.query) : this.query;
    const held = comparer === undefined ? askCollection(source, value) : undefined;
    if (held !== undefined) return this.answer(new ArraySource([held]));
    const matches = filterStep(source, (item) => areEqual(equality, item, value));
    return this.answer(exists(matches, true));
  }

  /**
   * Whether two sequences have equal elements in the same order.
   *
   * @example
   * ```ts
   * from([1, 2]).sequenceEqual(new Set([1, 2])); // => true
   * ```
   */
  sequenceEqual(second: Source<M, T>, comparer?: EqualityComparer<T>): Answer<M, boolean> {
    const first = this.query;
    const other = this.adopt<T>(second, 'sequenceEqual', 'second');
    const equality = toEqualityComparer('sequenceEqual', comparer);
    const firstCount = first.knownCount();
    const otherCount = other.knownCount();
    if (firstCount >= 0 && otherCount >= 0 && firstCount !== otherCount) return this.answer(new ArraySource([false]));
    return this.answer(new Deferred((run) => new SequenceEqualCursor(first.open(run), other.open(run), run, equality)));
  }
}

/** Answers `whenFound` if the source has an element, and the opposite if it has none. */
function exists<T>(source: Query<T>, whenFound: boolean): Query<boolean> {
  return terminal(source, (cursor, run) => () => {
    if (cursor.next() !== STOP) return whenFound;
    return run.wait === null ? !whenFound : STOP;
  });
}

/** What a source says of `value` if it is a collection with a comparer of its own; otherwise `undefined`. */
function askCollection(source: Query<unknown>, value: unknown): boolean | undefined {
  const collection = 'collection' in source ? source.collection : undefined;
  // By shape, since naming each class would bring it into every bundle.
  if (!(collection instanceof Collection && 'has' in collection) || collection instanceof Lookup) return undefined;
  const keyed = collection as { has(...parts: unknown[]): boolean };
  if (!('get' in collection)) return keyed.has(value);
  if (!Array.isArray(value) || value.length !== 2 || value[0] === null || value[0] === undefined) return false;
  return (
    keyed.has(...value) && (!(collection instanceof MapCollection) || defaultEquals(collection.get(value[0]), value[1]))
  );
}

class SequenceEqualCursor<T> extends PairCursor<T, T, boolean> {
  private awaitsSecond = false;

  constructor(
    first: Cursor<T>,
    second: Cursor<T>,
    run: Run,
    private readonly equality: EqualityComparer<T>,
  ) {
    super(first, second, run);
  }

  next(): boolean | Stop {
    for (;;) {
      if (!this.awaitsSecond) this.held = this.first.next();
      if (this.run.wait !== null) return STOP;
      const a = this.held;
      const b = this.second.next();
      this.awaitsSecond = this.run.wait !== null;
      if (this.awaitsSecond) return STOP;
      if (a === STOP || b === STOP) return a === b;
      if (!areEqual(this.equality, a, b)) return false;
    }
  }
}
