import { EQUAL, LESS, UNEQUAL } from '../../../src/engine/columns/protocol';

function test<T>(operation: i32, a: v128, b: v128): v128 {
  if (operation === EQUAL) return v128.eq<T>(a, b);
  if (operation === UNEQUAL) return v128.ne<T>(a, b);
  return operation === LESS ? v128.lt<T>(a, b) : v128.le<T>(a, b);
}

function compare<T>(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  for (const end = out + (count << 2); out < end; out += 16, a += sizeof<T>() * 4, b += sizeof<T>() * 4) {
    let mask = inline.always(test<T>(operation, v128.load(a), v128.load(b)));
    if (sizeof<T>() === 8) {
      const next = inline.always(test<T>(operation, v128.load(a, 16), v128.load(b, 16)));
      mask = v128.shuffle<u32>(mask, next, 0, 2, 4, 6);
    }
    v128.store(out, i32x4.shr_u(mask, 31));
  }
}

export function compareInts(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  compare<i32>(operation, out, a, b, count);
}

export function compareFloats(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  compare<f64>(operation, out, a, b, count);
}

export function compareLongs(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  compare<i64>(operation, out, a, b, count);
}
