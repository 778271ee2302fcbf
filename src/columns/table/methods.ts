import { placeholder } from '../../checks/branching/trace.js';

type Method = (this: object, ...args: unknown[]) => object;

/**
 * Makes each method of a class refuse the arguments that it would ignore, as in `a.plus(b, c)`.
 *
 * @param makesPlaceholders Whether what the methods return is noted for the check of branching.
 */
export function guardMethods(prototype: object, makesPlaceholders: boolean): void {
  for (const [name, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (name === 'constructor' || name === 'toJSON' || typeof method !== 'function') continue;
    const most = method.length;
    const value: Method = function (...args) {
      if (args.length > most && args.slice(most).some((extra) => extra !== undefined)) throw tooMany(name, most);
      return makesPlaceholders
        ? placeholder(name, [this, ...args], () => method.apply(this, args))
        : method.apply(this, args);
    };
    Object.defineProperty(prototype, name, { value });
  }
}

function tooMany(name: string, most: number): TypeError {
  const advice = most === 1 ? `. For more, chain the calls: ${name}(…).${name}(…)` : '';
  return new TypeError(
    `${name}: it takes ${['no argument', 'one argument'][most] ?? `at most ${most} arguments`}${advice}`,
  );
}
