// A seed that is an object serves every key and every enumeration. If `accumulate` changes it, each starts from the
// total of the others.

/** Gives a check that throws once a seed has changed, if it is one that can. */
export function watchSeed(seed: unknown, operation: string, sharer: string, advice: string): (() => void) | undefined {
  if (typeof seed !== 'object' || seed === null) return undefined;
  const before = contentsOf(seed, [], 3);
  return () => {
    const now = contentsOf(seed, [], 3);
    if (now.length !== before.length || now.some((part, i) => !Object.is(part, before[i]))) {
      throw new TypeError(`${operation}: the seed has changed, and every ${sharer} starts from it. ${advice}`);
    }
  };
}

/** An immutable instance of a class may fill a cache, so only its size and its numbers count. */
function contentsOf(value: object, contents: unknown[], depth: number): unknown[] {
  const isPlain = Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value));
  if (!isPlain) contents.push((value as { size?: unknown }).size);
  for (const part of Object.values(value)) {
    if (isPlain || typeof part === 'number') contents.push(part);
    if (isPlain && depth > 1 && typeof part === 'object' && part !== null) contentsOf(part, contents, depth - 1);
  }
  return contents;
}
