import {
  FAULT,
  FAULT_ADDRESS,
  FAULT_CELL,
  LINE_FEED,
  NEXT_ROW,
  NO_FAULT,
  OPEN_QUOTE,
  QUOTE,
  RETURN,
  SPACE,
  STRAY_QUOTE,
  TAB,
  TOO_MANY_CELLS,
} from '../../src/csv/machine/protocol';
import { firstBytes } from './lanes';

// Quotes are followed one cell at a time. Pairing them off by a running parity needs no branch, but misreads all that
// comes after a quote within a cell, as in 5" pipe.

const BLOCK: usize = 64;
/** V8 builds a constant vector anew at each use, so these are loaded. */
const MARKS = memory.data<u8>([LINE_FEED as u8, RETURN as u8, QUOTE as u8]);

export function countLines(start: usize, end: usize): i32 {
  const feeds = v128.load8_splat(MARKS);
  const returns = v128.load8_splat(MARKS, 1);
  let lines = 0;
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const alone = v128.andnot(i8x16.eq(bytes, returns), i8x16.eq(v128.load(at, 1), feeds));
    let bits = i8x16.bitmask(v128.or(i8x16.eq(bytes, feeds), alone));
    if (end - at < 16) bits &= (1 << ((end - at) as i32)) - 1;
    lines += popcnt(bits);
  }
  return lines;
}

export function isAscii(start: usize, end: usize): bool {
  let all = i64x2.splat(0);
  let at = start;
  for (; at + 32 <= end; at += 32) all = v128.or(all, v128.or(v128.load(at), v128.load(at, 16)));
  for (; at < end; at += 16) all = v128.or(all, v128.and(v128.load(at), firstBytes(min<usize>(end - at, 16))));
  return i8x16.bitmask(all) === 0;
}

export function isSpace(byte: i32): bool {
  return byte === SPACE || byte === TAB;
}

function isLineEnd(byte: i32): bool {
  return byte === LINE_FEED || byte === RETURN;
}

/** Where the first row starts that has more than space and separators. */
function afterBlankRows(start: usize, end: usize, separator: i32): usize {
  let row = start;
  for (let at = start; at < end; at++) {
    const byte = load<u8>(at) as i32;
    if (byte > SPACE && byte !== separator) break;
    if (inline.always(isLineEnd(byte))) row = at + 1;
    else if (byte !== separator && !inline.always(isSpace(byte))) break;
  }
  return row;
}

/** The first quote from `start` on, or an address from `end` on if there is none. */
export function nextQuote(start: usize, end: usize, quotes: v128): usize {
  let at = start;
  for (; at < end; at += 16) {
    const bits = i8x16.bitmask(i8x16.eq(v128.load(at), quotes));
    if (bits !== 0) return at + ctz(bits);
  }
  return at;
}

/** The same for the first that is not doubled. */
export function closingQuote(start: usize, end: usize, quotes: v128): usize {
  let at = start - 2;
  do at = inline.always(nextQuote(at + 2, end, quotes));
  while (at + 1 < end && load<u8>(at, 1) === QUOTE);
  return at;
}

/** A bit for each of 16 bytes that is a separator, a line end or a quote. */
function marksIn(bytes: v128, separators: v128, feeds: v128, returns: v128, quotes: v128): u64 {
  const ends = v128.or(i8x16.eq(bytes, feeds), i8x16.eq(bytes, returns));
  return i8x16.bitmask(v128.or(ends, v128.or(i8x16.eq(bytes, separators), i8x16.eq(bytes, quotes)))) as u32 as u64;
}

/** Where to go on after a quote in a cell: from `end` on if it does not close, and 0 if it closes too early. */
function afterQuote(cell: usize, quote: usize, end: usize, separator: i32, quotes: v128): usize {
  let before = quote;
  while (before > cell && inline.always(isSpace(load<u8>(before - 1)))) before--;
  if (before > cell) return quote + 1;
  const closing = inline.always(closingQuote(quote + 1, end, quotes));
  for (let at = closing + 1; at < end; at++) {
    const byte = load<u8>(at) as i32;
    if (byte === separator || inline.always(isLineEnd(byte))) return at;
    if (inline.always(isSpace(byte))) continue;
    // The quotes are part of the text, as in "Weird Al" Yankovic, if that reading cuts the row in the same places.
    for (let inner = quote; inner < closing; inner++) {
      if (load<u8>(inner) === separator || inline.always(isLineEnd(load<u8>(inner)))) return 0;
    }
    return at;
  }
  return end;
}

function noteFault(fault: i32, address: usize, cell: usize): void {
  store<i32>(FAULT, fault);
  store<u32>(FAULT_ADDRESS, address);
  store<u32>(FAULT_CELL, cell);
}

export function scan(start: usize, end: usize, separator: i32, width: usize, most: i32, index: usize): i32 {
  const separators = i8x16.splat(separator as i8);
  const feeds = v128.load8_splat(MARKS);
  const returns = v128.load8_splat(MARKS, 1);
  const quotes = v128.load8_splat(MARKS, 2);
  let block = afterBlankRows(start, end, separator);
  let rows = 0;
  let slot = index;
  let lastSlot = slot + (width << 2);
  store<i32>(FAULT, NO_FAULT);
  store<u32>(NEXT_ROW, block);
  store<u32>(slot, block - 1);

  while (block < end) {
    let bits =
      inline.always(marksIn(v128.load(block), separators, feeds, returns, quotes)) |
      (inline.always(marksIn(v128.load(block, 16), separators, feeds, returns, quotes)) << 16) |
      (inline.always(marksIn(v128.load(block, 32), separators, feeds, returns, quotes)) << 32) |
      (inline.always(marksIn(v128.load(block, 48), separators, feeds, returns, quotes)) << 48);
    if (end - block < BLOCK) bits &= ((1 as u64) << ((end - block) as u64)) - 1;
    let nextBlock = block + BLOCK;
    while (bits !== 0) {
      const at = block + (ctz(bits) as usize);
      const byte = load<u8>(at) as i32;
      if (byte === separator) {
        slot += 4;
        store<u32>(slot, at);
        bits &= bits - 1;
        if (slot !== lastSlot) continue;
        noteFault(TOO_MANY_CELLS, at, width);
        return rows;
      }
      let next: usize;
      if (byte === QUOTE) {
        next = inline.always(afterQuote(load<u32>(slot) + 1, at, end, separator, quotes));
        if (next === 0 || next >= end) {
          noteFault(next === 0 ? STRAY_QUOTE : OPEN_QUOTE, at, width - ((lastSlot - slot) >> 2));
          return rows;
        }
      } else {
        do {
          slot += 4;
          store<u32>(slot, at);
        } while (slot !== lastSlot);
        next = inline.always(afterBlankRows(at + 1, end, separator));
        store<u32>(NEXT_ROW, next);
        if (++rows === most) return rows;
        slot += 4;
        lastSlot = slot + (width << 2);
        store<u32>(slot, next - 1);
      }
      if (next >= nextBlock) {
        nextBlock = next;
        break;
      }
      bits &= (-1 as u64) << ((next - block) as u64);
    }
    block = nextBlock;
  }
  return rows;
}
