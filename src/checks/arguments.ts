import { describe } from './describe.js';

// Every check takes the operation and the argument's name, so that its message names both.

export function wrongType(operation: string, argument: string, expected: string, value: unknown): TypeError {
  return new TypeError(`${operation}: ${argument} must be ${expected}, but is ${describe(value)}`);
}

export function outOfRange(operation: string, argument: string, expected: string, value: unknown): RangeError {
  return new RangeError(`${operation}: ${argument} must be ${expected}, but is ${describe(value)}`);
}

export function checkFunction(operation: string, argument: string, value: unknown): void {
  if (typeof value !== 'function') throw wrongType(operation, argument, 'a function', value);
}

export function checkOptionalFunction(operation: string, argument: string, value: unknown): void {
  if (value !== undefined) checkFunction(operation, argument, value);
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return value !== null && value !== undefined && typeof (value as Iterable<unknown>)[Symbol.iterator] === 'function';
}

export function checkIterable(operation: string, argument: string, value: unknown): void {
  if (!isIterable(value)) throw wrongType(operation, argument, 'iterable', value);
}

export function checkInteger(operation: string, argument: string, value: unknown): void {
  if (typeof value !== 'number') throw wrongType(operation, argument, 'a number', value);
  if (!Number.isInteger(value)) throw outOfRange(operation, argument, 'an integer', value);
}

/** An integer that is zero or more. */
export function checkCount(operation: string, argument: string, value: number): void {
  checkInteger(operation, argument, value);
  if (value < 0) throw outOfRange(operation, argument, 'zero or more', value);
}

/** An object that has no other fields than `names`: a misspelt option would be ignored in silence. */
export function checkOptions(operation: string, argument: string, value: unknown, names: readonly string[]): void {
  if (typeof value !== 'object' || value === null) throw wrongType(operation, argument, 'an object', value);
  const unknown = Object.keys(value).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw wrongType(operation, `each name in ${argument}`, `one of ${names.join(', ')}`, unknown);
}
