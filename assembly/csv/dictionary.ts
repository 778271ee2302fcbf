import { ENTRIES, TABLE_KEYS, TABLE_TEXTS } from '../../src/csv/machine/protocol';
import { SEEDS } from '../../src/engine/kernel/protocol';
import { copyText, isSameText, onesAfter } from './lanes';

// The key of an entry is one vector, so that a short text is found without a look at the arena. UTF-8 has no byte of 0xfe
// or 0xff, so no two texts have one short key, and no long text has any.
//
//   short  | its bytes, and then 0xff: 16          |
//   long   | its hash: 8 | its length: 7 | 0xfe: 1 |

const MAX_SHORT: usize = 16;
const LONG: u64 = 0xfe00000000000000;

function shortKey(start: usize, length: usize): v128 {
  return v128.or(v128.load(start), inline.always(onesAfter(length)));
}

function longKey(start: usize, length: usize): v128 {
  const factor = load<u64>(SEEDS + 16) | 1;
  let hash = load<u64>(SEEDS + 24);
  // The last eight bytes overlap those before.
  for (let at: usize = 0; at < length; at += 8) {
    hash = rotl((hash ^ load<u64>(start + min(at, length - 8))) * factor, 32) * factor;
  }
  return i64x2(hash, LONG | (length as u64));
}

/** The byte at which a key's search starts, before it is cut to the table. */
function homeOf(key: v128, firstFactor: u64, secondFactor: u64): usize {
  const mixed = (i64x2.extract_lane(key, 0) * firstFactor) ^ i64x2.extract_lane(key, 1);
  return (((mixed ^ (mixed >>> 32)) * secondFactor) >>> 40) as usize;
}

/**
 * Writes codes for as long as the texts are short and known, and says where it stopped. It is exported so that it stays a
 * function of its own, whose registers no other loop takes.
 */
export function findKnown(
  starts: usize,
  ends: usize,
  codes: usize,
  from: usize,
  size: usize,
  table: usize,
  slots: usize,
): usize {
  const firstFactor = load<u64>(SEEDS) | 1;
  const secondFactor = load<u64>(SEEDS + 8) | 1;
  const keys = table + slots;
  const lastSlot = slots - 4;
  for (let at = from; at < size; at += 4) {
    const start = load<u32>(starts + at);
    const length = load<u32>(ends + at) - start;
    if (length > MAX_SHORT) return at;
    const key = inline.always(shortKey(start, length));
    const home = inline.always(homeOf(key, firstFactor, secondFactor));
    let code = load<i32>(table + (home & lastSlot)) - 1;
    if (code < 0) return at;
    if (v128.any_true(v128.xor(v128.load(keys + (code << 4)), key))) {
      code = load<i32>(table + ((home + 4) & lastSlot)) - 1;
      if (code < 0) return at;
      if (v128.any_true(v128.xor(v128.load(keys + (code << 4)), key))) return at;
    }
    store<i32>(codes + at, code);
  }
  return size;
}

/** The code of a text, which it adds if need be, or -1 if there is no room for that. */
function search(start: usize, length: usize, table: usize, capacity: usize, arenaEnd: usize): i32 {
  const keys = table + capacity * TABLE_KEYS;
  const texts = table + capacity * TABLE_TEXTS;
  const key = length <= MAX_SHORT ? inline.always(shortKey(start, length)) : inline.always(longKey(start, length));
  let slot = inline.always(homeOf(key, load<u64>(SEEDS) | 1, load<u64>(SEEDS + 8) | 1));
  for (; ; slot += 4) {
    slot &= capacity * TABLE_KEYS - 4;
    const known = load<i32>(table + slot) - 1;
    if (known < 0) break;
    if (v128.any_true(v128.xor(v128.load(keys + (known << 4)), key))) continue;
    if (length <= MAX_SHORT || inline.always(isSameText(load<u32>(texts + (known << 2)), start, length))) return known;
  }
  const code = load<u32>(ENTRIES);
  const text = load<u32>(texts + (code << 2)) as usize;
  if (code === capacity || text + length > arenaEnd) return -1;
  inline.always(copyText(text, start, length));
  store<u32>(texts + (code << 2), text + length, 4);
  v128.store(keys + (code << 4), key);
  store<u32>(table + slot, code + 1);
  store<u32>(ENTRIES, code + 1);
  return code;
}

export function numberTexts(
  starts: usize,
  ends: usize,
  codes: usize,
  count: usize,
  table: usize,
  capacity: usize,
  arenaEnd: usize,
): usize {
  const size = count << 2;
  for (let at: usize = 0; at < size; at += 4) {
    at = findKnown(starts, ends, codes, at, size, table, capacity * TABLE_KEYS);
    if (at === size) break;
    const start = load<u32>(starts + at);
    const code = inline.always(search(start, load<u32>(ends + at) - start, table, capacity, arenaEnd));
    if (code < 0) return at >> 2;
    store<i32>(codes + at, code);
  }
  return count;
}
