import { Host } from '../checks/host.js';

// A number for each object that is hashed by reference, which lives and dies with the object.
//
// It is kept in a private field. No reflection, proxy trap or copy sees one, and frozen objects take it too. A
// `WeakMap` would do the same, but V8 hashes objects to about 21 bits, so one with millions of keys crawls; a `Map` in
// each table would keep the objects of deleted keys alive.

let count = 0;

class Numbered extends Host {
  readonly #number = count;

  static read(value: object): number | undefined {
    return #number in value ? value.#number : undefined;
  }
}

/** React Native's Babel preset turns a private field into a property, which a proxy would share with its target. */
const fieldShows = /* @__PURE__ */ (() => Reflect.ownKeys(new Numbered({})).length)();

/** For symbols, and for objects to which a runtime adds no field, such as another origin's window. */
const others = /* @__PURE__ */ new WeakMap<object, number>();

/** `undefined` for a registered symbol, and for any symbol where the runtime cannot hold one weakly. */
export function identityOf(value: object | symbol): number | undefined {
  const noField = typeof value === 'symbol' || fieldShows;
  const known = (noField ? undefined : Numbered.read(value)) ?? others.get(value as object);
  if (known !== undefined) return known;
  // Wraps while it is a small integer, which needs no box.
  count = (count + 1) & 0x3fffffff;
  try {
    if (noField) others.set(value as object, count);
    else new Numbered(value);
  } catch {
    if (noField) return undefined;
    others.set(value, count);
  }
  return count;
}
