import { checkFunction } from './arguments.js';

// A promise is truthy and equals nothing, so a predicate, key selector or comparer that nobody awaits would give a
// wrong answer in silence.

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && typeof (value as Partial<PromiseLike<unknown>> | null)?.then === 'function';
}

export function notAwaited(callback: string): TypeError {
  return new TypeError(
    `${callback} must be synchronous, but returns a promise. ` +
      "Do the asynchronous work first, in a select or where of fromAsync from 'hashlinq/async'",
  );
}

/** Checks an argument that is a callback whose result decides something. */
export function checkSynchronous(operation: string, argument: string, value: unknown): void {
  checkFunction(operation, argument, value);
  const tag = (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  if (tag === 'AsyncFunction') throw notAwaited(`${operation}: ${argument}`);
}

/** Passes on what such a callback returned, unless that is a promise. */
export function unpromised<R>(callback: string, result: R): R {
  if (!isThenable(result)) return result;
  if (result instanceof Promise) result.catch(() => {});
  throw notAwaited(callback);
}

/**
 * The same for what it returned for an item. A promise that the item holds, up to
 * three fields deep, is data: it may be tested for presence, or serve as a key.
 *
 * @param others What the callback has returned for the other items of a block.
 */
export function settled<R>(callback: string, result: R, item?: unknown, others?: ArrayLike<unknown>): R {
  if (isThenable(result)) refuse(callback, result, item, others);
  return result;
}

function refuse(callback: string, promise: unknown, item: unknown, others: ArrayLike<unknown> = []): void {
  let held = [item];
  for (let depth = 0; depth < 3 && !held.includes(promise); depth++) {
    held = held.flatMap((value) => (typeof value === 'object' && value !== null ? Object.values(value) : []));
  }
  if (held.includes(promise)) return;
  abandon(others);
  unpromised(callback, promise);
}

/** Nobody will hear of the rejection of any promise among these values, which would end a Node process. */
export function abandon(values: ArrayLike<unknown>): void {
  for (const value of Array.from(values)) if (value instanceof Promise) value.catch(() => {});
}
