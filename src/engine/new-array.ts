import { checkLength, MAX_ELEMENTS } from '../checks/capacity.js';

/** Making an array longer than this at once turns it into a slow dictionary. */
export const MAX_PREALLOCATION = 2 ** 25;

/**
 * An array with at least one place, for anything. V8 has six kinds of array, and a loop that meets more than four
 * stores through a slow generic path. Holding a non-number from the start gives all of ours the same kind.
 */
export function newArray<T>(length: number): T[] {
  const items = new Array<unknown>(length);
  items[0] = undefined;
  return items as T[];
}

/** An array to use again, or a new one if it is too short. The first touch of fresh memory costs more than filling it. */
export function reused<T>(items: T[] | null, length: number): T[] {
  return items !== null && items.length >= length ? items : newArray(length);
}

/** The array, or a copy of it, with at least `length` places, and up to `wanted` if that comes cheaply. */
export function withRoom<T>(items: T[], length: number, wanted = length): T[] {
  checkLength(length);
  if (length <= MAX_PREALLOCATION) {
    if (length > items.length) items.length = Math.min(wanted, MAX_PREALLOCATION);
    return items;
  }
  // Only `concat` makes a longer array of an exact size. Growing in place could overshoot V8's limit.
  while (items.length < length)
    items = items.concat(new Array(Math.min(MAX_PREALLOCATION, MAX_ELEMENTS - items.length)));
  return items;
}

/** `newArray` for a length that may be huge. The array may be longer. */
export function largeArray<T>(length: number): T[] {
  return withRoom(newArray<T>(Math.min(length, MAX_PREALLOCATION)), length);
}
