import { BLOCK_SIZE } from '../src/engine/block-size';
import {
  CONSTANT,
  FOLDED_STRING,
  INT32,
  PAYLOAD_SHIFT,
  STRING,
  TAG_MASK,
  WIDE_STRING,
} from '../src/engine/kernel/protocol';
import { foldAscii, foldWide } from './fold';
import { absorb, endChunk, NH_KEY } from './hash';
import { OFFSETS, WORDS } from './memory';

// The canonical form of a key is its tape with each string's text set in after its token:
//
//   | STRING, length      | one byte a unit  | zeros to a whole word |    if the string is ASCII
//   | WIDE_STRING, length | two bytes a unit | zeros to a whole word |    otherwise
//
// Zeros pad the whole to a multiple of 16 bytes, so that hashing and comparing have no ragged end.
// It depends on the key alone, never on how the text of its block travelled. Equal keys have equal bytes.

/** An upper bound on the canonical size of a tape. */
export function canonicalSize(tapeWords: u32, textUnits: u32): u64 {
  return (tapeWords as u64) * 8 + (textUnits as u64) * 2 + BLOCK_SIZE * 16;
}

const ONES_THEN_ZEROS = memory.data<i64>([-1, -1, 0, 0]);

/** All ones in the first `bytes` lanes, for `bytes` from 0 to 16. */
function firstBytes(bytes: usize): v128 {
  return v128.load(ONES_THEN_ZEROS + 16 - bytes);
}

function endText(end: usize): usize {
  store<u32>(end, 0);
  return (end + 3) & ~3;
}

function caseBitOf(token: u32): v128 {
  return i8x16.splat(((token & FOLDED_STRING) << 4) as i8);
}

function writeAscii(target: usize, text: usize, token: u32): usize {
  const length = (token >> PAYLOAD_SHIFT) as usize;
  const caseBit = inline.always(caseBitOf(token));
  store<u32>(target, (token & ~TAG_MASK) | STRING);
  let offset: usize = 0;
  do {
    v128.store(target + offset, inline.always(foldAscii(v128.load(text + offset), caseBit)), 4);
    offset += 16;
  } while (offset < length);
  return inline.always(endText(target + 4 + length));
}

/** Writes a string that arrived as UTF-16, and returns the end of what it wrote. */
function writeUtf16(target: usize, text: usize, token: u32): usize {
  const length = (token >> PAYLOAD_SHIFT) as usize;
  const caseBit = inline.always(caseBitOf(token));
  const limit = i16x8.splat(255);
  let offset: usize = 0;
  for (; offset < length; offset += 16) {
    const source = text + (offset << 1);
    const low = i16x8.min_u(v128.load(source), limit);
    const high = i16x8.min_u(v128.load(source, 16), limit);
    const narrow = i8x16.narrow_i16x8_u(low, high);
    if (i8x16.bitmask(v128.and(narrow, inline.always(firstBytes(min<usize>(length - offset, 16))))) !== 0) break;
    v128.store(target + offset, inline.always(foldAscii(narrow, caseBit)), 4);
  }
  if (offset >= length) {
    store<u32>(target, (token & ~TAG_MASK) | STRING);
    return inline.always(endText(target + 4 + length));
  }
  // No other letter folds to an ASCII one, so folding cannot change which form a string takes.
  store<u32>(target, (token & ~TAG_MASK) | WIDE_STRING);
  if (token & FOLDED_STRING) foldWide(target + 4, text, length);
  else for (offset = 0; offset < length << 1; offset += 16) v128.store(target + offset, v128.load(text + offset), 4);
  return inline.always(endText(target + 4 + (length << 1)));
}

/** Writes the canonical forms of `count` keys end to end from `target`, and their addresses to OFFSETS. */
export function canonicalize(count: i32, tape: usize, text: usize, wide: bool, target: usize): void {
  for (let i = 0; i < count; i++) {
    store<u32>(i << 2, target, OFFSETS);
    let pending: u32 = 1;
    do {
      const token = load<u32>(tape);
      tape += 4;
      pending--;
      if ((token & (TAG_MASK & ~FOLDED_STRING)) === STRING) {
        target = wide ? writeUtf16(target, text, token) : inline.always(writeAscii(target, text, token));
        text += (token >> PAYLOAD_SHIFT) << (wide as u32);
        continue;
      }
      store<u32>(target, token);
      target += 4;
      if (token & 1) continue;
      const tag = (token & TAG_MASK) as i32;
      if (tag >= INT32) {
        const bytes = (token >> PAYLOAD_SHIFT) << 2;
        for (let offset: usize = 0; offset < bytes; offset += 16) v128.store(target + offset, v128.load(tape + offset));
        tape += bytes;
        target += bytes;
      } else if (tag !== CONSTANT) {
        pending += token >> PAYLOAD_SHIFT;
      }
    } while (pending > 0);
    v128.store(target, i32x4.splat(0));
    target = (target + 15) & ~15;
  }
  store<u32>(count << 2, target, OFFSETS);
}

/** Whether each of the tokens is a string of under 128 units. */
export function areShortStrings(count: i32, tape: usize): bool {
  let bits = 0;
  for (let i = 0; i < count; i++) bits |= load<i32>(tape + (i << 2));
  return (bits & ~((127 << PAYLOAD_SHIFT) | FOLDED_STRING)) === 0;
}

/** `canonicalize` and `hashBytes` at once, without leaving the registers, for short ASCII strings. Fills WORDS too. */
export function canonicalizeShortStrings(count: i32, tape: usize, text: usize, target: usize): void {
  const caseBit = inline.always(caseBitOf(load<u32>(tape)));
  const end = (count as usize) << 2;
  for (let at: usize = 0; at < end; at += 4) {
    store<u32>(at, target, OFFSETS);
    const token = load<u32>(tape + at);
    const length = (token >> PAYLOAD_SHIFT) as usize;
    // Reading from four bytes early leaves the first lane for the token.
    let bytes = i32x4.replace_lane(inline.always(foldAscii(v128.load(text - 4), caseBit)), 0, token & ~TAG_MASK);
    let sums = i64x2.splat(0);
    let offset: usize = 0;
    for (; offset + 12 < length; offset += 16) {
      v128.store(target + offset, bytes);
      sums = inline.always(absorb(sums, bytes, NH_KEY + offset));
      bytes = inline.always(foldAscii(v128.load(text + offset, 12), caseBit));
    }
    bytes = v128.and(bytes, inline.always(firstBytes(length + 4 - offset)));
    v128.store(target + offset, bytes);
    sums = inline.always(absorb(sums, bytes, NH_KEY + offset));
    store<i32>(at, (inline.always(endChunk(offset + 16, sums)) >> 32) as i32, WORDS);
    target += offset + 16;
    text += length;
  }
  store<u32>(end, target, OFFSETS);
}
