import { INTS } from '../../src/engine/kernel/protocol';
import * as layout from '../../src/engine/sort/layout';
import { foldAscii } from '../fold';
import { ensure, HEAP } from '../memory';

// A stable radix sort, from the most significant digit, in the workspace that src/engine/sort/layout.ts draws.
// Each level sorts only the runs of rows that earlier levels left tied. It works on 64-bit words:
//
//   a number   its bits, changed to sort as an unsigned integer; NaN is 0
//   a string   | the next 7 bytes, zeros past the end | how many bytes are left, at most MORE |
//
// Ranges that wait are on a stack in memory, so no input can overflow the call stack.

const WORD_BYTES: u32 = 7;
const MORE: u32 = 8;
const SHORT_RANGE: u32 = 32;
const MAX_DIGIT_BITS: u32 = 11;
/** A counter for each digit. They take the 8 kB that a table's kernel has for INTS and IDS. */
const COUNTERS: usize = INTS;

let rows: u32 = 0;
let order: usize = 0;
let words: usize = 0;
let spareWords: usize = 0;
let spareOrder: usize = 0;
let breaks: usize = 0;
let stack: usize = 0;
let textStarts: usize = 0;

let top: usize = 0;
let isText = false;
/** All ones for a descending level. */
let flip: u64 = 0;
let tiesRemain = false;

/** Makes room for a workspace of so many bytes, and gives its address; 0 if there is no room. */
export function workspace(bytes: f64): usize {
  return ensure((HEAP as u64) + (bytes as u64)) ? HEAP : 0;
}

/** Puts `count` rows in source order, all tied. */
export function startSort(base: usize, slots: u32, count: u32): void {
  rows = count;
  order = base + layout.ORDER * slots;
  words = base + layout.WORDS * slots;
  spareWords = base + layout.SPARE_WORDS * slots;
  spareOrder = base + layout.SPARE_ORDER * slots;
  breaks = base + layout.BREAKS * slots;
  stack = base + layout.STACK * slots;
  textStarts = base + layout.TEXT_STARTS * slots;
  for (let place: u32 = 0; place < count; place++) store<u32>(order + (place << 2), place);
  memory.fill(breaks, 0, count);
  store<u8>(breaks + count, 1);
}

/** Upper-cases ASCII text in place, and up to 15 bytes after it. */
export function foldSortText(start: usize, end: usize): void {
  for (; start < end; start += 16) v128.store(start, inline.always(foldAscii(v128.load(start), i8x16.splat(32))));
}

/** Sorts the tied rows by the level that the host has written, and says whether some still tie. */
export function sortLevel(text: bool, descending: bool): bool {
  isText = text;
  flip = descending ? -1 : 0;
  tiesRemain = false;
  top = stack;
  if (text) loadText(0, rows, 0);
  else loadNumbers();
  for (let start: u32 = 0, end: u32 = 1; end <= rows; end++) {
    if (!load<u8>(breaks + end)) continue;
    if (end - start > 1) push(start, end, 0);
    start = end;
    while (top > stack) {
      top -= 12;
      sortRange(load<u32>(top), load<u32>(top, 4), load<u32>(top, 8));
    }
  }
  return tiesRemain;
}

function wordAt(place: u32): u64 {
  return load<u64>(words + (place << 3));
}

function rowAt(place: u32): u32 {
  return load<u32>(order + (place << 2));
}

function put(place: u32, word: u64, row: u32): void {
  store<u64>(words + (place << 3), word);
  store<u32>(order + (place << 2), row);
}

function push(start: u32, end: u32, depth: u32): void {
  store<u32>(top, start);
  store<u32>(top, end, 4);
  store<u32>(top, depth, 8);
  top += 12;
}

function loadNumbers(): void {
  for (let place: u32 = 0; place < rows; place++) {
    const value = load<f64>(spareWords + (inline.always(rowAt(place)) << 3));
    const bits = select<i64>(0, reinterpret<i64>(value), value === 0);
    const word = select<i64>(0, bits ^ ((bits >> 63) | i64.MIN_VALUE), F64.isNaN(value));
    store<u64>(words + (place << 3), word ^ flip);
  }
}

function loadText(start: u32, end: u32, depth: u32): void {
  for (let place = start; place < end; place++) {
    const entry = textStarts + (inline.always(rowAt(place)) << 2);
    const text = load<u32>(entry) + depth;
    const left = min(load<u32>(entry, 4) - text, MORE);
    const kept = ~(u64.MAX_VALUE >> (min(left, WORD_BYTES) << 3));
    store<u64>(words + (place << 3), ((bswap<u64>(load<u64>(text)) & kept) | left) ^ flip);
  }
}

/** Deals with rows whose words are equal: strings that go on are sorted by their next bytes. */
function settleTie(start: u32, end: u32, depth: u32): void {
  if (isText && (((inline.always(wordAt(start)) ^ flip) as u32) & MORE) !== 0) {
    loadText(start, end, depth + WORD_BYTES);
    push(start, end, depth + WORD_BYTES);
  } else {
    tiesRemain = true;
  }
}

/** Sorts a range by insertion. No row may be more than SHORT_RANGE places from its own. */
function finish(start: u32, end: u32, depth: u32): void {
  for (let next = start + 1; next < end; next++) {
    const word = inline.always(wordAt(next));
    const row = inline.always(rowAt(next));
    let place = next;
    for (; place > start && inline.always(wordAt(place - 1)) > word; place--) {
      inline.always(put(place, inline.always(wordAt(place - 1)), inline.always(rowAt(place - 1))));
    }
    inline.always(put(place, word, row));
  }
  for (let next = start + 1; next <= end; next++) {
    if (next < end && inline.always(wordAt(next)) === inline.always(wordAt(start))) continue;
    store<u8>(breaks + next, 1);
    if (next - start > 1) settleTie(start, next, depth);
    start = next;
  }
}

function counterOf(word: u64, lowest: u64, shift: u64): usize {
  return (((word - lowest) >> shift) as usize) << 2;
}

/** One pass. Its digit is the top of the span between the range's extremes, so shared bits cost nothing. */
function sortRange(start: u32, end: u32, depth: u32): void {
  const size = end - start;
  if (size <= SHORT_RANGE) {
    finish(start, end, depth);
    return;
  }
  let lowest = u64.MAX_VALUE;
  let highest: u64 = 0;
  for (let place = start; place < end; place++) {
    lowest = min(lowest, inline.always(wordAt(place)));
    highest = max(highest, inline.always(wordAt(place)));
  }
  if (lowest === highest) {
    settleTie(start, end, depth);
    return;
  }
  const shift = max<i64>(64 - clz(highest - lowest) - min(33 - clz(size), MAX_DIGIT_BITS), 0) as u64;
  const counters = inline.always(counterOf(highest, lowest, shift)) + 4;
  memory.fill(COUNTERS, 0, counters);
  for (let place = start; place < end; place++) {
    const counter = inline.always(counterOf(inline.always(wordAt(place)), lowest, shift));
    store<u32>(counter, load<u32>(counter, COUNTERS) + 1, COUNTERS);
  }
  // The spare regions are used from their start, which stays in the cache.
  for (let counter: usize = 0, total: u32 = 0; counter < counters; counter += 4) {
    const count = load<u32>(counter, COUNTERS);
    store<u32>(counter, total, COUNTERS);
    total += count;
  }
  for (let place = start; place < end; place++) {
    const word = inline.always(wordAt(place));
    const counter = inline.always(counterOf(word, lowest, shift));
    const target = load<u32>(counter, COUNTERS);
    store<u32>(counter, target + 1, COUNTERS);
    store<u64>(spareWords + (target << 3), word);
    store<u32>(spareOrder + (target << 2), inline.always(rowAt(place)));
  }
  memory.copy(words + (start << 3), spareWords, size << 3);
  memory.copy(order + (start << 2), spareOrder, size << 2);

  // Long buckets wait for a pass of their own. The short ones between them are finished together.
  let unfinished = start;
  for (let counter: usize = 0, bucket = start; counter < counters; counter += 4) {
    const bucketEnd = start + load<u32>(counter, COUNTERS);
    if (bucketEnd - bucket > SHORT_RANGE) {
      finish(unfinished, bucket, depth);
      store<u8>(breaks + bucketEnd, 1);
      push(bucket, bucketEnd, depth);
      unfinished = bucketEnd;
    }
    bucket = bucketEnd;
  }
  finish(unfinished, end, depth);
}
