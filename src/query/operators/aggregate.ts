import { checkFunction } from '../../checks/arguments.js';
import { type Answer, Family, type Mode, type Unawaited } from '../family.js';
import { type Query, STOP } from '../pipeline.js';
import { terminal } from '../terminal.js';
import { noElements } from './element.js';

// These call back for each element, so they read one at a time: a block would run earlier stages ahead.

export abstract class AggregateOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Folds the elements into one value, starting with the first. Throws `InvalidOperationError` on an empty sequence.
   *
   * @example
   * ```ts
   * from([2, 3, 4]).aggregate((product, n) => product * n); // => 24
   * from([2, 3]).aggregate('', (text, n) => text + n, Number); // => 23
   * ```
   */
  aggregate(accumulate: (total: T, item: T) => T): Answer<M, T>;
  /** Folds the elements into one value, starting with `seed`. */
  aggregate<A>(seed: A, accumulate: (total: A, item: T) => A): Answer<M, A>;
  /** Folds the elements, starting with `seed`, and turns the total into a result. */
  aggregate<A, R>(
    seed: A,
    accumulate: (total: A, item: T) => A,
    result: (total: NoInfer<A>) => Unawaited<M, R>,
  ): Answer<M, R>;
  aggregate(seedOrAccumulate: unknown, second?: unknown, result?: unknown): unknown {
    const seeded = second !== undefined || result !== undefined;
    const accumulate = (seeded ? second : seedOrAccumulate) as (total: unknown, item: T) => unknown;
    checkFunction('aggregate', 'accumulate', accumulate);
    this.checkCallback('aggregate', 'accumulate', accumulate);
    this.checkCallback('aggregate', 'result', result);
    const folded = terminal(this.query, (cursor, run) => {
      let total = seeded ? seedOrAccumulate : STOP;
      return () => {
        for (let item = cursor.next(); item !== STOP; item = cursor.next()) {
          total = total === STOP ? item : accumulate(total, item);
        }
        if (run.wait !== null) return STOP;
        if (total === STOP) throw noElements('aggregate');
        return result === undefined ? total : (result as (total: unknown) => unknown)(total);
      };
    });
    return this.answer(folded);
  }

  /**
   * Calls `action` for each element, before the next one is read.
   * An asynchronous query awaits it.
   *
   * @example
   * ```ts
   * const seen: string[] = [];
   * from('ab').forEach((s, i) => seen.push(s + i));
   * seen; // => ['a0', 'b1']
   * ```
   */
  forEach(action: (item: T, index: number) => M['effect']): Answer<M, void> {
    return this.answer<void>(forEach(this.query, action));
  }
}

export function forEach<T>(source: Query<T>, action: (item: T, index: number) => void): Query<undefined> {
  checkFunction('forEach', 'action', action);
  return terminal(source, (cursor, run) => {
    let index = 0;
    return () => {
      for (let item = cursor.next(); item !== STOP; item = cursor.next()) action(item, index++);
      return run.wait === null ? undefined : STOP;
    };
  });
}
