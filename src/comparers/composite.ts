import { checkIterable, wrongType } from '../checks/arguments.js';
import { settled } from '../checks/promises.js';
import { isNullish } from './equality.js';
import { combine, hashShallow, SEED } from './hashing.js';
import { HashWatch } from './key-watch.js';
import { Plan, type PlanKind } from './plan.js';

// Comparers made of other comparers. Under each, `null` and `undefined` equal only themselves.

type Fields = Record<string, unknown>;

export function composite<T>(
  kind: PlanKind,
  hash: (key: T) => number,
  equals: (a: T, b: T) => boolean,
  details: ConstructorParameters<typeof Plan>[3],
): Plan {
  return new Plan(
    kind,
    (key) => (isNullish(key) ? hashShallow(key) : hash(key as T)),
    (a, b) => (isNullish(a) || isNullish(b) ? a === b : equals(a as T, b as T)),
    details,
  );
}

export function byPlan(selector: (key: unknown) => unknown, part: Plan): Plan {
  const select = (key: unknown): unknown => settled('EqualityComparer.by: keySelector', selector(key), key);
  const watch = new HashWatch(part);
  return composite(
    'by',
    (key) => part.hash(select(key)),
    (a, b) => {
      const first = select(a);
      return part.equals(first, typeof first === 'object' ? watch.selectSecond(first, select, b) : select(b));
    },
    { parts: [part], selector: select, rebuild: ([other]) => byPlan(selector, other) },
  );
}

export function tuplePlan(parts: readonly Plan[]): Plan {
  const check = (key: unknown): void => {
    if (Array.isArray(key) && key.length === parts.length) return;
    throw wrongType('EqualityComparer.tuple', 'a key', `an array of length ${parts.length}`, key);
  };
  return composite<unknown[]>(
    'tuple',
    (key) => {
      check(key);
      let hash = SEED;
      for (let i = 0; i < parts.length; i++) hash = combine(hash, parts[i].hash(key[i]));
      return hash;
    },
    (a, b) => {
      check(a);
      check(b);
      for (let i = 0; i < parts.length; i++) if (!parts[i].equals(a[i], b[i])) return false;
      return true;
    },
    { parts, rebuild: tuplePlan },
  );
}

export function recordPlan(fields: readonly string[], parts: readonly Plan[]): Plan {
  const check = (key: unknown): void => {
    if (typeof key !== 'object') throw wrongType('EqualityComparer.record', 'a key', 'an object', key);
  };
  return composite<Fields>(
    'record',
    (key) => {
      check(key);
      let hash = SEED;
      for (let i = 0; i < parts.length; i++) hash = combine(hash, parts[i].hash(key[fields[i]]));
      return hash;
    },
    (a, b) => {
      check(a);
      check(b);
      for (let i = 0; i < parts.length; i++) if (!parts[i].equals(a[fields[i]], b[fields[i]])) return false;
      return true;
    },
    { parts, fields, rebuild: (others) => recordPlan(fields, others) },
  );
}

/** The items of a key that is a sequence. A key is read many times, so an iterator, which can be read once, is refused. */
export function itemsOf(operation: string, key: unknown): readonly unknown[] {
  if (Array.isArray(key)) return key;
  checkIterable(operation, 'a key', key);
  if (typeof (key as Partial<Iterator<unknown>>).next === 'function') {
    throw wrongType(operation, 'a key', 'a collection that can be read again, not an iterator', key);
  }
  return Array.from(key as Iterable<unknown>);
}

export function sequencePlan(element: Plan): Plan {
  const operation = 'EqualityComparer.sequence';
  return composite(
    'sequence',
    (key) => {
      let hash = SEED;
      for (const item of itemsOf(operation, key)) hash = combine(hash, element.hash(item));
      return hash;
    },
    (a, b) => {
      const left = itemsOf(operation, a);
      const right = itemsOf(operation, b);
      if (left.length !== right.length) return false;
      for (let i = 0; i < left.length; i++) if (!element.equals(left[i], right[i])) return false;
      return true;
    },
    { parts: [element], rebuild: ([other]) => sequencePlan(other) },
  );
}
