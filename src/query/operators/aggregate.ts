import { checkFunction, checkOptionalFunction } from '../../arguments.js';
import { type Query, STOP } from '../pipeline.js';
import { terminal } from '../terminal.js';
import { noElements } from './element.js';

// These call back for each element, so they read one at a time: a block would run earlier stages ahead.

type Accumulate<T> = (total: unknown, item: T) => unknown;

/** The arguments are `(accumulate)`, `(seed, accumulate)` or `(seed, accumulate, result)`. */
export function aggregate<T>(source: Query<T>, a: unknown, b: unknown, result: unknown): Query<unknown> {
  const seeded = b !== undefined || result !== undefined;
  const accumulate = (seeded ? b : a) as Accumulate<T>;
  checkFunction('aggregate', 'accumulate', accumulate);
  checkOptionalFunction('aggregate', 'result', result);
  return terminal(source, (cursor, run) => {
    let total = seeded ? a : STOP;
    return () => {
      for (let item = cursor.next(); item !== STOP; item = cursor.next()) {
        total = total === STOP ? item : accumulate(total, item);
      }
      if (run.wait !== null) return STOP;
      if (total === STOP) throw noElements('aggregate');
      return result === undefined ? total : (result as (total: unknown) => unknown)(total);
    };
  });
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
