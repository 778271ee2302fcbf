import { CONTENTS, type HasContents } from '../comparers/contents.js';

// The `toEqual` of Jest and Vitest and the `deepEqual` of node:assert compare own enumerable fields, and those of a
// collection tell its history. Hiding them in the constructor would cost more than all else that a small collection
// does there, and `#private` fields would fail behind a proxy. So they are hidden when a matcher first looks: before
// any field, node:assert reads both sides' `Symbol.toStringTag`, and the other two their `asymmetricMatch`.

export const ENTRIES = '[[Entries]]';

/**
 * What each collection's `Symbol.toStringTag` returns: its name. On the way it hides the library's own fields, and not
 * those of a user's subclass, behind one that gives the contents, without which node:assert would find any two alike.
 * A frozen collection keeps its fields, so it may fail to match an equal one, but matches no other.
 */
export function tagOf(
  collection: object,
  name: string,
  publicFields = ['comparer'],
  get: () => unknown = contents,
): string {
  if (Object.hasOwn(collection, ENTRIES)) return name;
  const fields = Object.keys(collection).filter((field) => field.startsWith('_$') || publicFields.includes(field));
  // A prototype has none.
  if (fields.length > 0 && Reflect.defineProperty(collection, ENTRIES, { get, enumerable: true, configurable: true })) {
    for (const field of fields) Object.defineProperty(collection, field, { enumerable: false });
  }
  return name;
}

function contents(this: HasContents): unknown {
  // Matchers take quadratic time over a `Set` of objects, and Jest and Vitest go by the order of iteration anyway.
  return this[CONTENTS](Array.from);
}
