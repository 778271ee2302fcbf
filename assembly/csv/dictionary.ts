import { ENTRIES, TABLE_KEYS, TABLE_TEXTS } from '../../src/csv/machine/protocol';
import { SEEDS } from '../../src/engine/kernel/protocol';
import { copyText, firstBytes, isSameText } from './lanes';

// The key of an entry is two words of 64 bits, so that a short text is found without a look at the arena:
//
//   short  | its bytes, and zeros: 15     | length: 1 |
//   long   | its hash: 8 | length: 7      | LONG: 1   |

const MAX_SHORT: usize = 15;
const LONG: u64 = 0xff00000000000000;

function mix(word: u64, factor: u64): u64 {
  const product = word * factor;
  return product ^ (product >> 32);
}

function hashOfLong(start: usize, length: usize, factor: u64): u64 {
  let hash = load<u64>(SEEDS + 16);
  // The last eight bytes overlap those before.
  for (let at: usize = 0; at < length; at += 8) {
    hash = inline.always(mix(inline.always(mix(hash ^ load<u64>(start + min(at, length - 8)), factor)), factor));
  }
  return hash;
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
  const keys = table + capacity * TABLE_KEYS;
  const texts = table + capacity * TABLE_TEXTS;
  const lastSlot = capacity * TABLE_KEYS - 4;
  const firstFactor = load<u64>(SEEDS) | 1;
  const secondFactor = load<u64>(SEEDS + 8) | 1;
  for (let at: usize = 0; at < count << 2; at += 4) {
    const start = load<u32>(starts + at) as usize;
    const length = load<u32>(ends + at) - start;
    let first: u64;
    let second: u64;
    if (length <= MAX_SHORT) {
      const bytes = v128.and(v128.load(start), inline.always(firstBytes(length)));
      first = i64x2.extract_lane(bytes, 0);
      second = i64x2.extract_lane(bytes, 1) | ((length as u64) << 56);
    } else {
      first = inline.always(hashOfLong(start, length, firstFactor));
      second = LONG | (length as u64);
    }
    const hash = (inline.always(mix(first, firstFactor)) + inline.always(mix(second, secondFactor))) * firstFactor;
    let code: usize;
    for (let slot = ((hash >> 40) as usize) & lastSlot; ; slot = (slot + 4) & lastSlot) {
      code = load<u32>(table + slot) - 1;
      if ((code as i32) < 0) {
        code = load<u32>(ENTRIES);
        const text = load<u32>(texts + (code << 2)) as usize;
        if (code === capacity || text + length > arenaEnd) return at >> 2;
        inline.always(copyText(text, start, length));
        store<u32>(texts + (code << 2), text + length, 4);
        store<u64>(keys + (code << 4), first);
        store<u64>(keys + (code << 4), second, 8);
        store<u32>(table + slot, code + 1);
        store<u32>(ENTRIES, code + 1);
        break;
      }
      const key = keys + (code << 4);
      if (((load<u64>(key) ^ first) | (load<u64>(key, 8) ^ second)) !== 0) continue;
      if (length <= MAX_SHORT || inline.always(isSameText(load<u32>(texts + (code << 2)), start, length))) break;
    }
    store<u32>(codes + at, code);
  }
  return count;
}
