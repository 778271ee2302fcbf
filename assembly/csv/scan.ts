import {
  FAULT,
  FAULT_ADDRESS,
  FAULT_CELL,
  HAS_INNER_QUOTES,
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
import { bitsOf, matchesIn } from './lanes';

// Quotes are followed one cell at a time. Pairing them off by a running parity needs no branch, but misreads all that
// comes after a quote within a cell, as in 5" pipe.

const BLOCK: usize = 64;
/** V8 builds a constant vector anew at each use, so these are loaded. */
const MARKS = memory.data<u8>([LINE_FEED as u8, RETURN as u8, QUOTE as u8]);

function lowBits(count: usize): u64 {
  return ((1 as u64) << (count as u64)) - 1;
}

export function countLines(start: usize, end: usize): i32 {
  const feeds = v128.load8_splat(MARKS);
  const returns = v128.load8_splat(MARKS, 1);
  let lines: u64 = 0;
  for (let at = start; at < end; at += BLOCK) {
    let bits = inline.always(matchesIn(at, feeds));
    const alone = inline.always(matchesIn(at, returns));
    if (alone !== 0) bits |= alone & ~inline.always(matchesIn(at + 1, feeds));
    if (end - at < BLOCK) bits &= inline.always(lowBits(end - at));
    lines += popcnt(bits);
  }
  return lines as i32;
}

export function copyBeyondAscii(start: usize, end: usize, out: usize): usize {
  let written = out;
  for (let block = start; block < end; block += BLOCK) {
    const first = v128.or(v128.load(block), v128.load(block, 16));
    const second = v128.or(v128.load(block, 32), v128.load(block, 48));
    if ((i8x16.bitmask(v128.or(first, second)) | (load<u8>(block - 1) >> 7)) === 0) continue;
    for (let at = block; at < min(block + BLOCK, end); at += 16) {
      const bytes = v128.load(at);
      v128.store(written, bytes);
      written += select<usize>(min<usize>(end - at, 16), 0, i8x16.bitmask(bytes) | (load<u8>(at - 1) >> 7));
    }
  }
  return written - out;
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

/** The first quote from `start` on that is not doubled, or an address from `end` on if there is none. */
export function closingQuote(start: usize, end: usize, quotes: v128): usize {
  let at = start;
  while (at < end) {
    const bits = inline.always(matchesIn(at, quotes));
    at += ctz(bits) as usize;
    if (bits === 0) continue;
    if (load<u8>(at, 1) !== QUOTE) break;
    store<i32>(HAS_INNER_QUOTES, 1);
    at += 2;
  }
  return at;
}

/** Ones in the bytes that are a line end or a quote. */
function stopsIn(bytes: v128, feeds: v128, returns: v128, quotes: v128): v128 {
  return v128.or(v128.or(i8x16.eq(bytes, feeds), i8x16.eq(bytes, returns)), i8x16.eq(bytes, quotes));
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
    store<i32>(HAS_INNER_QUOTES, 1);
    // The quotes are part of the text, as in "Weird Al" Yankovic, if that reading cuts the row in the same places.
    for (let inner = quote; inner < closing; inner++) {
      if (load<u8>(inner) === separator || inline.always(isLineEnd(load<u8>(inner)))) return 0;
    }
    return at;
  }
  return end;
}

/** Writes the addresses of some separators after a slot, four at a time, so that the loop seldom has to guess its end. */
function writeCuts(slot: usize, lastSlot: usize, block: usize, cuts: u64): void {
  do {
    store<u32>(slot, block + (ctz(cuts) as usize), 4);
    cuts &= cuts - 1;
    store<u32>(slot, block + (ctz(cuts) as usize), 8);
    cuts &= cuts - 1;
    store<u32>(slot, block + (ctz(cuts) as usize), 12);
    cuts &= cuts - 1;
    store<u32>(slot, block + (ctz(cuts) as usize), 16);
    cuts &= cuts - 1;
    slot += 16;
  } while (slot < lastSlot);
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
  store<i32>(HAS_INNER_QUOTES, 0);
  store<u32>(NEXT_ROW, block);
  store<u32>(slot, block - 1);

  while (block < end) {
    let cuts = inline.always(matchesIn(block, separators));
    let stops = inline.always(
      bitsOf(
        inline.always(stopsIn(v128.load(block), feeds, returns, quotes)),
        inline.always(stopsIn(v128.load(block, 16), feeds, returns, quotes)),
        inline.always(stopsIn(v128.load(block, 32), feeds, returns, quotes)),
        inline.always(stopsIn(v128.load(block, 48), feeds, returns, quotes)),
      ),
    );
    let nextBlock = block + BLOCK;
    for (;;) {
      const run = cuts & (stops ^ (stops - 1));
      const nextSlot = slot + ((popcnt(run) as usize) << 2);
      if (nextSlot >= lastSlot) {
        noteFault(TOO_MANY_CELLS, block + (ctz(run) as usize), width);
        return rows;
      }
      inline.always(writeCuts(slot, nextSlot, block, run));
      slot = nextSlot;
      if (stops === 0) break;
      const at = block + (ctz(stops) as usize);
      let next: usize;
      if (load<u8>(at) === QUOTE) {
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
        next = at + 1;
        const first = load<u8>(next) as i32;
        if (((first <= SPACE) as i32) | ((first === separator) as i32))
          next = inline.always(afterBlankRows(next, end, separator));
        store<u32>(NEXT_ROW, next);
        if (((++rows === most) as i32) | ((next >= end) as i32)) return rows;
        slot += 4;
        lastSlot = slot + (width << 2);
        store<u32>(slot, next - 1);
      }
      if (next >= nextBlock) {
        nextBlock = next;
        break;
      }
      const rest = (-1 as u64) << ((next - block) as u64);
      cuts &= rest;
      stops &= rest;
    }
    block = nextBlock;
  }
  return rows;
}
