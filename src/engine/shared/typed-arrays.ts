import type { TypedArray } from '../../comparers/key-kind.js';

/** All threads must give an element type the same number, so this is its position here. */
const NAMES = [
  'Int8Array',
  'Uint8Array',
  'Uint8ClampedArray',
  'Int16Array',
  'Uint16Array',
  'Int32Array',
  'Uint32Array',
  'BigInt64Array',
  'BigUint64Array',
  'Float16Array',
  'Float32Array',
  'Float64Array',
];

export function typeNumberOf(items: TypedArray): number {
  return NAMES.indexOf(items[Symbol.toStringTag]);
}

export function typedArrayOf(type: number, buffer: ArrayBufferLike): TypedArray {
  return new (globalThis as unknown as Record<string, new (buffer: ArrayBufferLike) => TypedArray>)[NAMES[type]](
    buffer,
  );
}
