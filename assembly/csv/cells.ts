import {
  ENDS,
  HAS_INNER_QUOTES,
  INTS,
  QUOTE,
  SPACE,
  STARTS,
  STYLES,
  UNREAD,
  VALID,
} from '../../src/csv/machine/protocol';
import { copyText, isSameText, matchesIn } from './lanes';
import { closingQuote, isSpace } from './scan';

/** Gives the new end. What is left behind it becomes quotes, so that no line end is counted twice. */
function undouble(start: usize, end: usize, quotes: v128): usize {
  let written = start;
  while (inline.always(matchesIn(written, quotes)) === 0) written += 64;
  written += ctz(inline.always(matchesIn(written, quotes))) as usize;
  for (let at = written; at < end; at++) {
    const byte = load<u8>(at);
    store<u8>(written++, byte);
    at += (byte === QUOTE) as usize;
  }
  for (let at = written; at < end; at++) store<u8>(at, QUOTE);
  return written;
}

/** Takes the space and the quotes from around a cell, and says whether anything is left. */
function tidy(row: usize, quotes: v128): bool {
  let start = load<u32>(row << 2, STARTS) as usize;
  let end = load<u32>(row << 2, ENDS) as usize;
  while (start < end && inline.always(isSpace(load<u8>(start)))) start++;
  while (start < end && inline.always(isSpace(load<u8>(end - 1)))) end--;
  if (start < end && load<u8>(start) === QUOTE) {
    if (load<i32>(HAS_INNER_QUOTES) === 0) {
      start++;
      end--;
    } else if (inline.always(closingQuote(start + 1, end, quotes)) === end - 1) {
      start++;
      end = inline.always(undouble(start, end - 1, quotes));
    }
  }
  store<u32>(row << 2, start, STARTS);
  store<u32>(row << 2, end, ENDS);
  return start < end;
}

/** Writes the cells as the index has them, and lists in UNREAD those that may be empty or untidy. It makes no call. */
function copyBounds(index: usize, stride: usize, count: usize): usize {
  let listed: usize = 0;
  for (let at: usize = 0, slot = index; at < count << 2; at += 4, slot += stride) {
    const before = load<u32>(slot) as i32;
    const last = (load<u32>(slot, 4) as i32) - 1;
    store<i32>(at, before + 1, STARTS);
    store<i32>(at, last + 1, ENDS);
    const margins = ((load<u8>(before, 1) as i32) - QUOTE - 1) | ((load<u8>(last) as i32) - SPACE - 1);
    if ((margins | (last - before - 1)) >= 0) continue;
    store<u32>(listed, at >> 2, UNREAD);
    listed += 4;
  }
  return listed;
}

export function locate(index: usize, stride: usize, count: usize): i32 {
  const listed = copyBounds(index, stride, count);
  const quotes = i8x16.splat(QUOTE as i8);
  memory.fill(VALID, 1, count);
  let empty = 0;
  for (let at: usize = 0; at < listed; at += 4) {
    const row = load<u32>(at, UNREAD);
    if (inline.always(tidy(row, quotes))) continue;
    store<u32>(row << 2, load<u32>(row << 2, ENDS), STARTS);
    store<u8>(row, 0, VALID);
    empty++;
  }
  return empty;
}

export function emptyEqual(count: usize, text: usize, length: usize): i32 {
  let emptied = 0;
  for (let row: usize = 0; row < count; row++) {
    const start = load<u32>(row << 2, STARTS);
    if (load<u32>(row << 2, ENDS) - start !== length || !inline.always(isSameText(start, text, length))) continue;
    store<u32>(row << 2, start, ENDS);
    store<u8>(row, 0, VALID);
    emptied++;
  }
  return emptied;
}

export function listCells(count: usize, empty: usize): usize {
  memory.fill(STYLES, 0, count);
  if (empty === 0) {
    const four = i32x4.splat(4);
    for (let at: usize = 0, rows = i32x4(0, 1, 2, 3); at < count << 2; at += 16, rows = i32x4.add(rows, four)) {
      v128.store(at, rows, UNREAD);
    }
    return count;
  }
  let listed: usize = 0;
  for (let row: usize = 0; row < count; row++) {
    store<u32>(listed << 2, row, UNREAD);
    listed += load<u8>(row, VALID);
  }
  return listed;
}

export function copyTexts(count: usize, out: usize): usize {
  let size: usize = 0;
  for (let at: usize = 0; at < count << 2; at += 4) {
    const start = load<u32>(at, STARTS);
    const length = load<u32>(at, ENDS) - start;
    store<u32>(at, size, INTS);
    inline.always(copyText(out + size, start, length));
    size += length;
  }
  store<u32>(count << 2, size, INTS);
  return size;
}
