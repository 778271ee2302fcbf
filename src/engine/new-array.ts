/**
 * An array with at least one place, for anything. V8 has six kinds of array, and a loop that meets more than four
 * stores through a slow generic path. Holding a non-number from the start gives all of ours the same kind.
 */
export function newArray<T>(length: number): T[] {
  const items = new Array<unknown>(length);
  items[0] = undefined;
  return items as T[];
}
