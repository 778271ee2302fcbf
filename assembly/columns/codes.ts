import { IDS, NUMBERS, WORDS } from '../../src/engine/columns/protocol';

/**
 * Writes to IDS the cell of each code at WORDS, less `bias`. The `size` cells are at NUMBERS, and any other code has
 * 0. Says whether no result is below -1.
 */
export function translate(count: u32, size: u32, bias: i32): bool {
  store<i32>(size << 2, 0, NUMBERS);
  let all = 0;
  for (let at: usize = 0; at < count << 2; at += 4) {
    const id = load<i32>(min(load<u32>(at, WORDS), size) << 2, NUMBERS) - bias;
    store<i32>(at, id, IDS);
    all |= id + 1;
  }
  return all >= 0;
}
