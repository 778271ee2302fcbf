import { ANYWHERE, AT_START } from '../../src/columnar/machine/protocol';
import { firstBytes } from './lanes';

function isAt(text: usize, part: usize, size: usize): bool {
  for (let at: usize = 0; at < size; at += 16) {
    const differs = v128.xor(v128.load(text + at), v128.load(part + at));
    if (v128.any_true(v128.and(differs, inline.always(firstBytes(size - at))))) return false;
  }
  return true;
}

/** A mask of the sixteen places at which three bytes of the part fit. */
function likely(at: usize, middle: usize, last: usize, firsts: v128, middles: v128, lasts: v128): v128 {
  const ends = v128.and(i8x16.eq(v128.load(at), firsts), i8x16.eq(v128.load(at + last), lasts));
  return v128.and(ends, i8x16.eq(v128.load(at + middle), middles));
}

/** Searches the rows `row … stop - 1` as one text, and sets the flags of those in which a whole part lies. */
function scan(flags: usize, text: usize, offsets: usize, row: usize, stop: usize, part: usize, size: usize): void {
  const middle = size >> 1;
  const last = size - 1;
  const firsts = v128.load8_splat(part);
  const middles = v128.load8_splat(part + middle);
  const lasts = v128.load8_splat(part + last);
  const end = text + load<u32>(offsets + (stop << 2));
  for (let at = text + load<u32>(offsets + (row << 2)); at + size <= end; at += 32) {
    const low = inline.always(likely(at, middle, last, firsts, middles, lasts));
    const high = inline.always(likely(at + 16, middle, last, firsts, middles, lasts));
    if (!v128.any_true(v128.or(low, high))) continue;
    for (let bits = i8x16.bitmask(low) | (i8x16.bitmask(high) << 16); bits !== 0; bits &= bits - 1) {
      const start = at + ctz(bits);
      if (start + size > end) return;
      while (text + load<u32>(offsets + (row << 2), 4) <= start) row++;
      const fits = start + size <= text + load<u32>(offsets + (row << 2), 4);
      if (fits && inline.always(isAt(start, part, size))) store<u8>(flags + row, 1);
    }
  }
}

export function keepHaving(
  flags: usize,
  text: usize,
  offsets: usize,
  count: usize,
  part: usize,
  size: usize,
  place: i32,
): void {
  if (size === 0) return;
  for (let row: usize = 0; row < count; row++) {
    if (load<u8>(flags + row) === 0) continue;
    const first = row;
    if (place === ANYWHERE) {
      for (; row < count && load<u8>(flags + row) !== 0; row++) store<u8>(flags + row, 0);
      scan(flags, text, offsets, first, row, part, size);
      continue;
    }
    const start = load<u32>(offsets + (row << 2));
    const end = load<u32>(offsets + (row << 2), 4);
    const has =
      end - start >= size && inline.always(isAt(text + (place === AT_START ? start : end - size), part, size));
    store<u8>(flags + row, has as u8);
  }
}
