// A thread's private side of the concurrent collections; src/engine/shared/protocol.ts draws it.
import { INT32, TAG_MASK } from '../../src/engine/kernel/protocol';
import { PROBE_BYTES, PROBES, SPLIT, STAGE_FULL } from '../../src/engine/shared/protocol';
import { areShortStrings, canonicalize, canonicalizeShortStrings, canonicalSize } from '../canonical';
import { hashBytes } from '../hash';
import { ensure, OFFSETS, SLACK, WORDS } from '../memory';

if (OFFSETS + 8192 > (SPLIT as usize) || WORDS + 8192 > (SPLIT as usize)) ERROR('The areas of a stage overlap');

export function peek(address: usize): u64 {
  return load<u64>(address);
}

export function poke(address: usize, bits: u64): void {
  store<u64>(address, bits);
}

/** Makes the addresses below `end` usable. Returns where the usable ones now end, or 0 if there is no room. */
export function reserve(end: f64): usize {
  return ensure(end as u64) ? ((memory.size() as usize) << 16) - SLACK : 0;
}

/** Turns the keys of a tape, which their text follows, into probes. Returns the end of their canonical forms. */
export function prepare(count: i32, tape: usize, tapeWords: u32, textUnits: u32, wide: bool): i32 {
  const text = tape + (tapeWords << 2);
  const target = (text + (textUnits << 1) + SLACK) & ~15;
  if (!ensure((target as u64) + canonicalSize(tapeWords, textUnits))) return STAGE_FULL;
  const hashed = !wide && areShortStrings(count, tape);
  if (hashed) canonicalizeShortStrings(count, tape, text, target);
  else canonicalize(count, tape, text, wide, target);
  for (let i = 0; i < count; i++) {
    const key = load<u32>(i << 2, OFFSETS);
    const token = load<i32>(key);
    let length = load<u32>(i << 2, OFFSETS + 4) - key;
    let word: i32;
    if (token & 1 || (token & TAG_MASK) === INT32) {
      word = token & 1 ? token >> 1 : load<i32>(key, 4);
      length = 0;
    } else {
      word = hashed ? load<i32>(i << 2, WORDS) : hashBytes(key, length);
    }
    v128.store(i * PROBE_BYTES, i32x4(word, length, key, 0), PROBES);
  }
  return load<i32>(count << 2, OFFSETS);
}
