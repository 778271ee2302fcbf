import { isThenable } from './pending.js';

// A promise is truthy and equals nothing, so a callback that nobody awaits would give a wrong answer in silence.

type Callback = (...parts: unknown[]) => unknown;

const PREDICATE = ['predicate'];
const SELECTOR = ['selector', 'comparer'];
const KEY = ['key', 'comparer'];
const GROUPING = ['key', 'element', 'result'];
const JOIN = ['', 'outerKey', 'innerKey', 'result'];

/** The arguments of each operator by position: the name of one that may be a callback, and `''` for any other. */
const CALLBACKS: Readonly<Record<string, readonly string[] | undefined>> = {
  all: PREDICATE,
  any: PREDICATE,
  count: PREDICATE,
  longCount: PREDICATE,
  first: PREDICATE,
  firstOrDefault: PREDICATE,
  last: PREDICATE,
  lastOrDefault: PREDICATE,
  single: PREDICATE,
  singleOrDefault: PREDICATE,
  skipWhile: PREDICATE,
  takeWhile: PREDICATE,
  sum: SELECTOR,
  average: SELECTOR,
  min: SELECTOR,
  max: SELECTOR,
  countBy: KEY,
  distinctBy: KEY,
  distinctLastBy: KEY,
  minBy: KEY,
  maxBy: KEY,
  orderBy: KEY,
  orderByDescending: KEY,
  thenBy: KEY,
  thenByDescending: KEY,
  groupBy: GROUPING,
  toDictionary: GROUPING,
  toLookup: GROUPING,
  toMap: GROUPING,
  join: JOIN,
  leftJoin: JOIN,
  rightJoin: JOIN,
  fullJoin: JOIN,
  groupJoin: JOIN,
  semiJoin: JOIN,
  antiJoin: JOIN,
  unionBy: ['', 'key'],
  intersectBy: ['', 'key'],
  exceptBy: ['', 'key'],
  crossJoin: ['', 'result'],
  zip: ['', 'result', 'result'],
  aggregate: ['', 'accumulate', 'result'],
  aggregateBy: ['key', 'seed', 'accumulate'],
  order: ['comparer'],
  orderDescending: ['comparer'],
  mergeSorted: ['', 'comparer'],
  shuffle: ['random'],
};

/** The callbacks whose result decides something. Other results are data, which may well hold a promise. */
const DECIDING = ['predicate', 'selector', 'key', 'outerKey', 'innerKey'];

/** The arguments for an operator that awaits nothing. An `async` function fails here, a promise when it is returned. */
export function refusePromises(operator: string, values: readonly unknown[]): unknown[] {
  const names = operator === 'aggregate' && values[1] === undefined ? ['accumulate'] : CALLBACKS[operator];
  return values.map((value, position) => {
    const argument = names?.[position];
    if (!argument || typeof value !== 'function') return value;
    if (Object.prototype.toString.call(value) === '[object AsyncFunction]') throw notAwaited(operator, argument);
    return DECIDING.includes(argument) ? guarded(value as Callback, operator, argument) : value;
  });
}

/** `unionBy` merges a chain of calls that have one selector, so it has to get one guard for it too. */
const UNION_KEYS = /* @__PURE__ */ new WeakMap<Callback, Callback>();

function guarded(callback: Callback, operator: string, argument: string): Callback {
  const check = (result: unknown): unknown => {
    if (!isThenable(result)) return result;
    Promise.resolve(result).catch(() => {});
    throw notAwaited(operator, argument);
  };
  if (argument === 'predicate' || argument === 'selector') {
    // `last` looks at the length of its predicate.
    return Object.defineProperty((item, index) => check(callback(item, index)), 'length', { value: callback.length });
  }
  const guard: Callback = (item) => check(callback(item));
  if (operator !== 'unionBy') return guard;
  if (!UNION_KEYS.has(callback)) UNION_KEYS.set(callback, guard);
  return UNION_KEYS.get(callback)!;
}

function notAwaited(operator: string, argument: string): TypeError {
  return new TypeError(
    `${operator}: ${argument} must be synchronous, but returns a promise. ` +
      'Only select, where, selectMany and forEach await their callbacks: do the asynchronous work in one of those',
  );
}
