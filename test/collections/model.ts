import fc from 'fast-check';
import { expect } from 'vitest';
import { InvalidOperationError } from '../../src/checks/errors.js';

function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    if (error.name === 'AssertionError') throw error;
    return { error: error.name };
  }
}

/**
 * Runs random steps on a collection and on a naive model, and expects the same results, errors and contents.
 * A step is `[onCollection, onModel]`; each gets its subject, three small integers and a list of them.
 */
export function checkAgainstModel({ create, steps, contents = (model) => model, max = 12, runs = 120 }) {
  const number = fc.integer({ min: -1, max });
  const numbers = fc.array(number, { maxLength: max });
  const step = fc.tuple(fc.constantFrom(...Object.keys(steps)), number, number, number, numbers);
  const property = fc.property(numbers, fc.array(step, { maxLength: 60, size: 'max' }), (initial, script) => {
    const [collection, model] = create(initial);
    for (const [name, ...values] of script) {
      const [onCollection, onModel] = steps[name];
      const expected = outcome(() => onModel(model, ...values));
      const actual = outcome(() => onCollection(collection, ...values));
      expect(expected.error, `the model of ${name}`).not.toBe('TypeError');
      expect(actual, name).toEqual(expected);
      expect([...collection], name).toEqual(contents(model));
      expect(collection.size, name).toBe(contents(model).length);
    }
  });
  fc.assert(property, { seed: 5, numRuns: runs });
}

/** For models: returns the index if it is in `0 … limit - 1`. */
export function within(index, limit) {
  if (index < 0 || index >= limit) throw new RangeError();
  return index;
}

/** For models: returns the array if it has an item. */
export function filled(items) {
  if (items.length === 0) throw new InvalidOperationError();
  return items;
}

/** For models: removes the item at an index unless that is -1, and tells whether it did. */
export function drop(items, index) {
  return index >= 0 && items.splice(index, 1).length === 1;
}

export const clearStep = [(collection) => collection.clear(), (model) => void model.splice(0)];
export const ascending = (a, b) => a - b;
export const range = (count) => Array.from({ length: count }, (_, i) => i);

/** `0 … count - 1` in a random order that depends on the seed only. */
export function shuffled(count, seed = 1) {
  const order = fc.sample(fc.noBias(fc.nat()), { numRuns: count, seed });
  return range(count).sort((a, b) => order[a] - order[b]);
}

/** An ascending order that runs `action`, by default a throw, at the chosen comparison after `arm`. */
export function trappedOrder() {
  let countdown = Infinity;
  let sprung = () => {};
  const fail = () => {
    throw new Error('comparer failed');
  };
  return {
    compare(a, b) {
      if (countdown-- === 0) sprung();
      return a - b;
    },
    arm(calls, action = fail) {
      countdown = calls;
      sprung = action;
    },
    disarm() {
      countdown = Infinity;
    },
  };
}
