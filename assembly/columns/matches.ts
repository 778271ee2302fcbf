import { IDS, WORDS } from '../../src/engine/columns/protocol';

// The loops of src/engine/columns/join/matches.ts, over a block of matches at IDS.

export function countMisses(count: i32): i32 {
  v128.store(count << 2, i32x4.splat(0), IDS);
  let misses = i32x4.splat(0);
  for (let row = 0; row < count; row += 4) misses = i32x4.add(misses, i32x4.shr_u(v128.load(row << 2, IDS), 31));
  const halves = i32x4.add(misses, v128.shuffle<u32>(misses, misses, 2, 3, 0, 1));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

/** Keeps the hits, or else the misses, with their rows at WORDS. Returns how many. */
export function keepRows(count: i32, firstRow: i32, hits: u32): i32 {
  let kept: usize = 0;
  for (let row = 0; row < count; row++) {
    const match = load<u32>(row << 2, IDS);
    store<i32>(kept, firstRow + row, WORDS);
    store<u32>(kept, match, IDS);
    kept += ((match >> 31) ^ hits) << 2;
  }
  return (kept >> 2) as i32;
}
