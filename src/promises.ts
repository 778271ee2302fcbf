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

/**
 * Passes on what such a callback returned for an item, unless that is a promise. A promise that is the item, or one
 * of its fields, is data: it may be tested for presence, or serve as a key.
 */
export function settled<R>(callback: string, result: R, item?: unknown): R {
  if (!isThenable(result) || result === item || Object.values(Object(item)).includes(result)) return result;
  // Nobody else will hear of its rejection, which would end a Node process.
  if (result instanceof Promise) result.catch(() => {});
  throw notAwaited(callback);
}
