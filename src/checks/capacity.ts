import { CapacityError } from './errors.js';

/** V8 ends the process, rather than throw, when an array has to grow a little beyond this. */
export const MAX_ELEMENTS = 112_000_000;

export function checkLength(length: number): void {
  if (length > MAX_ELEMENTS) throw new CapacityError(`An array or a buffer holds at most ${MAX_ELEMENTS} elements`);
}
