import { checkFunction, wrongType } from '../../arguments.js';
import { filterStep, mapStep } from '../cursors/steps.js';
import type { Query } from '../pipeline.js';

export type Selector<T, R> = (item: T, index: number) => R;
export type Predicate<T> = (item: T, index: number) => unknown;

export function where<T>(source: Query<T>, predicate: Predicate<T>): Query<T> {
  checkFunction('where', 'predicate', predicate);
  return filterStep(source, predicate);
}

export function select<T, R>(source: Query<T>, selector: Selector<T, R>): Query<R> {
  checkFunction('select', 'selector', selector);
  return mapStep(source, selector);
}

export function index<T>(source: Query<T>): Query<[number, T]> {
  return mapStep(source, (item, position) => [position, item]);
}

/** The source behind the optional predicate of a terminal. */
export function matching<T>(operation: string, source: Query<T>, predicate: Predicate<T> | undefined): Query<T> {
  if (predicate === undefined) return source;
  checkFunction(operation, 'predicate', predicate);
  return filterStep(source, predicate);
}

/** The source behind the optional selector of a terminal. */
export function selected<T>(operation: string, source: Query<T>, selector: unknown): Query<unknown> {
  if (selector === undefined) return source;
  checkFunction(operation, 'selector', selector);
  return mapStep(source, selector as Selector<T, unknown>);
}

/** Several sequences combine into tuples; an optional `result` takes the parts of each as its arguments. */
export function spreadInto(operation: string, tuples: Query<unknown[]>, result: unknown): Query<unknown> {
  if (result === undefined) return tuples;
  checkFunction(operation, 'result', result);
  return mapStep(tuples, (parts) => (result as (...parts: unknown[]) => unknown)(...parts));
}

export function ofType<T>(source: Query<T>, type: unknown): Query<T> {
  return filterStep(source, typeTest('ofType', type));
}

export function cast<T>(source: Query<T>, type: unknown): Query<T> {
  const isOfType = typeTest('cast', type);
  // A filter rather than a selector, so that no shortcut passes over an element unchecked.
  return filterStep(source, (item, position) => {
    if (isOfType(item)) return true;
    const name = typeof type === 'function' ? type.name : type;
    throw wrongType('cast', `element ${position}`, `of type ${name}`, item);
  });
}

const TYPE_NAMES = ['string', 'number', 'bigint', 'boolean', 'symbol', 'undefined', 'object', 'function'];

function typeTest(operation: string, type: unknown): (item: unknown) => boolean {
  // `instanceof` is false for every primitive, which nobody who writes `ofType(String)` can mean.
  const name = type === String || type === Number || type === Boolean ? (type as () => void).name.toLowerCase() : type;
  if (typeof name === 'string' && TYPE_NAMES.includes(name)) return (item) => typeof item === name && item !== null;
  if (typeof type === 'function' && type.prototype !== undefined) return (item) => item instanceof type;
  throw wrongType(operation, 'type', "a class or a typeof name such as 'string'", type);
}
