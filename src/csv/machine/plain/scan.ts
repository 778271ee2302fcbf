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
} from '../protocol.js';
import type { Steps, Views } from '../steps.js';

// The twin of assembly/csv/scan.ts.

export const isSpace = (byte: number): boolean => byte === SPACE || byte === TAB;
const isLineEnd = (byte: number): boolean => byte === LINE_FEED || byte === RETURN;

/** The first quote from `start` on that is not doubled, or an address from `end` on if there is none. */
export function closingQuote(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  for (; at < end; at++) {
    if (bytes[at] !== QUOTE) continue;
    if (at + 1 === end || bytes[at + 1] !== QUOTE) break;
    at++;
  }
  return at;
}

function afterBlankRows(bytes: Uint8Array, start: number, end: number, separator: number): number {
  let row = start;
  for (let at = start; at < end; at++) {
    if (isLineEnd(bytes[at])) row = at + 1;
    else if (bytes[at] !== separator && !isSpace(bytes[at])) break;
  }
  return row;
}

/** Where to go on after a quote in a cell: from `end` on if it does not close, and 0 if it closes too early. */
function afterQuote(bytes: Uint8Array, cell: number, quote: number, end: number, separator: number): number {
  let before = quote;
  while (before > cell && isSpace(bytes[before - 1])) before--;
  if (before > cell) return quote + 1;
  const closing = closingQuote(bytes, quote + 1, end);
  for (let at = closing + 1; at < end; at++) {
    if (bytes[at] === separator || isLineEnd(bytes[at])) return at;
    if (isSpace(bytes[at])) continue;
    return bytes.subarray(quote, closing).some((byte) => byte === separator || isLineEnd(byte)) ? 0 : at;
  }
  return end;
}

export function scanSteps({ bytes, words }: Views): Pick<Steps, 'countLines' | 'copyBeyondAscii' | 'scan'> {
  function noteFault(fault: number, address: number, cell: number): void {
    words[FAULT >> 2] = fault;
    words[FAULT_ADDRESS >> 2] = address;
    words[FAULT_CELL >> 2] = cell;
  }

  /** Indexes one row, and gives the address of its line end, or 0 if it has none or a fault. */
  function scanRow(start: number, end: number, separator: number, width: number, slot: number): number {
    words[slot] = start - 1;
    for (let at = start, cell = 0; at < end; at++) {
      const byte = bytes[at];
      if (byte === separator) {
        words[slot + ++cell] = at;
        if (cell < width) continue;
        noteFault(TOO_MANY_CELLS, at, cell);
        return 0;
      }
      if (byte > QUOTE) continue;
      if (isLineEnd(byte)) {
        while (cell < width) words[slot + ++cell] = at;
        return at;
      }
      if (byte !== QUOTE) continue;
      const next = afterQuote(bytes, words[slot + cell] + 1, at, end, separator);
      if (next === 0 || next >= end) {
        noteFault(next === 0 ? STRAY_QUOTE : OPEN_QUOTE, at, cell);
        return 0;
      }
      at = next - 1;
    }
    return 0;
  }

  return {
    countLines(start, end) {
      let lines = 0;
      for (let at = start; at < end; at++) {
        if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) lines++;
      }
      return lines;
    },

    copyBeyondAscii(start, end, out) {
      let written = out;
      for (let at = start, previous = 0; at < end; previous = bytes[at++]) {
        if ((bytes[at] | previous) >= 0x80) bytes[written++] = bytes[at];
      }
      return written - out;
    },

    scan(start, end, separator, width, most, index) {
      words[FAULT >> 2] = NO_FAULT;
      for (let rows = 0, at = start; ; rows++) {
        words[NEXT_ROW >> 2] = at = afterBlankRows(bytes, at, end, separator);
        if (rows === most) return rows;
        at = scanRow(at, end, separator, width, (index >> 2) + rows * (width + 1)) + 1;
        if (at === 1) return rows;
      }
    },
  };
}
