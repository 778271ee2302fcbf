import { ALL } from '../protocol.js';
import type { Views } from '../steps.js';

/** The view for ints of one width. */
export function intsIn({ bytes, shorts, words }: Views, width: number): Uint8Array | Uint16Array | Int32Array {
  return width === 4 ? words : width === 2 ? shorts : bytes;
}

export function isSet(bytes: Uint8Array, flags: number, row: number): boolean {
  return flags === ALL || bytes[flags + row] !== 0;
}
