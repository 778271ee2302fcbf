import { ALL } from '../../src/columnar/machine/protocol';

export function isSet(flags: usize, row: usize): bool {
  return flags === ALL || load<u8>(flags + row) !== 0;
}

/** Four narrow ints as int32s. */
export function fourInts<T>(at: usize): v128 {
  if (sizeof<T>() === 4) return v128.load(at);
  if (sizeof<T>() === 2) return v128.load16x4_u(at);
  return i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(at)));
}

export const ONES_THEN_ZEROS = memory.data<i64>([-1, -1, 0, 0]);

/** A mask of the first bytes of sixteen, at most all. */
export function firstBytes(count: usize): v128 {
  return v128.load(ONES_THEN_ZEROS + 16 - min<usize>(count, 16));
}
