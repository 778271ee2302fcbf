import { ABS, CEIL, DIVIDED_BY, FLOOR, MINUS, MODULO, PLUS, SQRT, TIMES } from '../../src/columnar/machine/protocol';
import { isSet } from './lanes';

function calculate(operation: i32, a: v128, b: v128): v128 {
  if (operation === TIMES) return f64x2.mul(a, b);
  if (operation === PLUS) return f64x2.add(a, b);
  if (operation === MINUS) return f64x2.sub(a, b);
  if (operation === DIVIDED_BY) return f64x2.div(a, b);
  if (operation === ABS) return f64x2.abs(a);
  if (operation === FLOOR) return f64x2.floor(a);
  if (operation === CEIL) return f64x2.ceil(a);
  if (operation === SQRT) return f64x2.sqrt(a);
  // Halves go up, and -0.4 gives -0. Adding a half first would round 0.49999999999999994 to 1.
  const up = f64x2.ceil(a);
  return f64x2.sub(up, v128.and(f64x2.splat(1), f64x2.gt(f64x2.sub(up, f64x2.splat(0.5)), a)));
}

function remainder(a: f64, b: f64): f64 {
  const x = a as i32;
  const y = b as i32;
  return (x as f64) === a && (y as f64) === b && y > 0 ? copysign((x % y) as f64, a) : a % b;
}

function loop(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  for (const end = out + (count << 3); out < end; out += 32, a += 32, b += 32) {
    v128.store(out, inline.always(calculate(operation, v128.load(a), v128.load(b))));
    v128.store(out, inline.always(calculate(operation, v128.load(a, 16), v128.load(b, 16))), 16);
  }
}

export function calculateFloats(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  if (operation === MODULO) {
    for (let at: usize = 0; at < count << 3; at += 8)
      store<f64>(out + at, remainder(load<f64>(a + at), load<f64>(b + at)));
  } else if (operation === PLUS) inline.always(loop(PLUS, out, a, b, count));
  else if (operation === MINUS) inline.always(loop(MINUS, out, a, b, count));
  else if (operation === TIMES) inline.always(loop(TIMES, out, a, b, count));
  else loop(operation, out, a, b, count);
}

export function calculateLongs(operation: i32, out: usize, a: usize, b: usize, valid: usize, count: u32): i32 {
  for (let row: u32 = 0; row < count; row++) {
    const x = load<i64>(a + (row << 3));
    const y = load<i64>(b + (row << 3));
    let result = abs(x);
    let overflows = result < 0;
    if (operation === PLUS) {
      result = x + y;
      overflows = ((x ^ result) & (y ^ result)) < 0;
    } else if (operation === MINUS) {
      result = x - y;
      overflows = ((x ^ y) & (x ^ result)) < 0;
    } else if (operation === TIMES) {
      result = x * y;
      // A product that has wrapped is at least 2⁶⁴ from the true one, which a float gives far better than that.
      overflows = abs((x as f64) * (y as f64) - (result as f64)) > 1e18;
    } else if (operation === MODULO) {
      overflows = y === 0;
      result = overflows ? 0 : x % y;
    }
    if (overflows && isSet(valid, row)) return row;
    store<i64>(out + (row << 3), result);
  }
  return -1;
}
