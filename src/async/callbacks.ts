import { isThenable } from './pending.js';

// A promise is truthy and equals nothing, so a callback that nobody awaits would give a wrong answer in silence.

type Callback = (...parts: unknown[]) => unknown;

/** The arguments of an operator by position: the name of each that may be a callback, and `''` for any other. */
function callbacksOf(operator: string, values: readonly unknown[]): readonly string[] {
  if (/^(any|all|count|longCount|(first|last|single)(OrDefault)?|\w+While)$/.test(operator)) return ['predicate'];
  if (/^(sum|average|min|max)$/.test(operator)) return ['selector', 'comparer'];
  if (/^(crossJoin|zip)$/.test(operator)) return ['', 'result', 'result'];
  if (/join$/i.test(operator)) return ['', 'outerKey', 'innerKey', 'result'];
  if (/^(union|intersect|except)By$/.test(operator)) return ['', 'key'];
  if (/^(groupBy|toMap|toDictionary|toLookup)$/.test(operator)) return ['key', 'element', 'result'];
  if (operator === 'aggregateBy') return ['key', 'seed', 'accumulate'];
  if (operator === 'aggregate') return values[1] === undefined ? ['accumulate'] : ['', 'accumulate', 'result'];
  if (/By(Descending)?$/.test(operator)) return ['key', 'comparer'];
  if (/^order/.test(operator)) return ['comparer'];
  return operator === 'mergeSorted' ? ['', 'comparer'] : [];
}

/** Whether a callback's result decides something. Other results are data, which may well hold a promise. */
function decides(argument: string): boolean {
  return /^(predicate|selector|key|outerKey|innerKey)$/.test(argument);
}

/** The arguments for an operator that awaits nothing. An `async` function fails here, a promise when it is returned. */
export function refusePromises(operator: string, values: readonly unknown[]): unknown[] {
  const names = callbacksOf(operator, values);
  return values.map((value, position) => {
    const argument = names[position];
    if (!argument || typeof value !== 'function') return value;
    if (Object.prototype.toString.call(value) === '[object AsyncFunction]') throw notAwaited(operator, argument);
    return decides(argument) ? guarded(value as Callback, operator, argument) : value;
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
