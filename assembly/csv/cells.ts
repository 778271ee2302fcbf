import { ENDS, INTS, QUOTE, SPACE, STARTS, STYLES, UNREAD, VALID } from '../../src/csv/machine/protocol';
import { copyText, isSameText } from './lanes';
import { closingQuote, isSpace, nextQuote } from './scan';

/** Gives the new end. What is left behind it becomes quotes, so that no line end is counted twice. */
function undouble(firstQuote: usize, end: usize): usize {
  let written = firstQuote;
  for (let at = firstQuote; at < end; at++) {
    const byte = load<u8>(at);
    store<u8>(written++, byte);
    at += (byte === QUOTE) as usize;
  }
  for (let at = written; at < end; at++) store<u8>(at, QUOTE);
  return written;
}

export function locate(index: usize, stride: usize, count: usize): i32 {
  const quotes = i8x16.splat(QUOTE as i8);
  let filled = 0;
  for (let row: usize = 0, slot = index; row < count; row++, slot += stride) {
    let end = load<u32>(slot, 4) as usize;
    let start = (load<u32>(slot) + 1) as usize;
    if (start >= end) start = end;
    else if ((load<u8>(start) as i32) <= QUOTE || (load<u8>(end - 1) as i32) <= SPACE) {
      while (start < end && inline.always(isSpace(load<u8>(start)))) start++;
      while (start < end && inline.always(isSpace(load<u8>(end - 1)))) end--;
      if (start < end && load<u8>(start) === QUOTE) {
        const inner = inline.always(nextQuote(start + 1, end, quotes));
        if (inner === end - 1) {
          start++;
          end--;
        } else if (inline.always(closingQuote(inner, end, quotes)) === end - 1) {
          start++;
          end = inline.always(undouble(inner, end - 1));
        }
      }
    }
    store<u32>(row << 2, start, STARTS);
    store<u32>(row << 2, end, ENDS);
    store<u8>(row, (start < end) as u8, VALID);
    filled += (start < end) as i32;
  }
  return (count as i32) - filled;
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

export function listCells(count: usize): usize {
  memory.fill(STYLES, 0, count);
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
