import { POWERS_OF_TEN } from '../../../columnar/storage/form.js';
import { integerIn, NUMBER_DIGITS, nanosIn, timeIn } from '../digits.js';
import {
  ENDS,
  HAS_ODD_MARK,
  HIGH,
  INTS,
  LOW,
  MINUS,
  NANOS,
  NO_BYTE,
  PADDED_PLACES,
  PLACES,
  PLAIN,
  SHAPE_DIGITS,
  SHAPE_END,
  SHAPE_LEAST,
  SHAPE_SOURCES,
  SHAPE_SPAN,
  STARTS,
  STYLES,
  UNREAD,
  VALID,
  VALUES,
  ZERO,
} from '../protocol.js';
import type { Steps, Views } from '../steps.js';

// The twin of assembly/csv/numbers.ts, shapes.ts and narrow.ts. It leaves long numbers and exponents unread.

type ValueSteps = Pick<Steps, 'readNumbers' | 'fillEmpty' | 'matchNumbers' | 'matchDates' | 'toInts' | 'narrow'>;

export function valueSteps({ bytes, words, floats }: Views): ValueSteps {
  const [starts, ends, unread, nanos, ints] = [STARTS, ENDS, UNREAD, NANOS, INTS].map((at) => words.subarray(at >> 2));
  const values = floats.subarray(VALUES >> 3);

  function readNumber(row: number, mark: number): boolean {
    const end = ends[row];
    const isNegative = bytes[starts[row]] === MINUS;
    const start = starts[row] + (isNegative ? 1 : 0);
    let wholeEnd = end;
    let units = 0;
    for (let at = start; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) units = units * 10 + digit;
      else if (bytes[at] === mark && wholeEnd === end && at < end - 1) wholeEnd = at;
      else return false;
    }
    const whole = wholeEnd - start;
    const places = Math.max(end - wholeEnd - 1, 0);
    if (whole === 0 || whole + places >= NUMBER_DIGITS || (whole > 1 && bytes[start] === ZERO)) return false;
    values[row] = (isNegative ? -units : units) / POWERS_OF_TEN[places];
    bytes[STYLES + row] = PLAIN + places;
    words[PLACES >> 2] |= 1 << places;
    if (bytes[end - 1] === ZERO) words[PADDED_PLACES >> 2] |= 1 << places;
    return true;
  }

  function fitsShape(start: number, length: number): boolean {
    for (let at = 0; at < length; at++) {
      if (((bytes[start + at] - bytes[SHAPE_LEAST + at]) & 0xff) > bytes[SHAPE_SPAN + at]) return false;
    }
    return true;
  }

  /** `write` gets the digits of each cell that has the shape, and says whether they are a value. */
  function match(
    from: number,
    to: number,
    length: number,
    write: (row: number, digits: Uint8Array) => boolean,
  ): number {
    const digits = bytes.slice(SHAPE_DIGITS, SHAPE_END);
    const sources = bytes.slice(SHAPE_SOURCES, SHAPE_DIGITS);
    const given = [...sources.keys()].filter((digit) => sources[digit] !== NO_BYTE);
    let kept = from;
    for (let at = from; at < to; at++) {
      const row = unread[at];
      if (ends[row] - starts[row] === length && fitsShape(starts[row], length)) {
        for (let i = 0; i < given.length; i++) digits[given[i]] = bytes[starts[row] + sources[given[i]]] - ZERO;
        if (write(row, digits)) continue;
      }
      unread[kept++] = row;
    }
    return kept;
  }

  return {
    readNumbers(listed, mark) {
      words[PLACES >> 2] = words[PADDED_PLACES >> 2] = words[HAS_ODD_MARK >> 2] = 0;
      let kept = 0;
      for (let at = 0; at < listed; at++) if (!readNumber(unread[at], mark)) unread[kept++] = unread[at];
      return kept;
    },

    fillEmpty(count, filled) {
      for (let row = 0; row < count; row++) if (bytes[VALID + row] === 0) values[row] = values[filled];
    },

    matchNumbers: (from, to, length, style, divisor, shift) =>
      match(from, to, length, (row, digits) => {
        values[row] = integerIn(digits, 0, NUMBER_DIGITS) / divisor + shift;
        bytes[STYLES + row] = style;
        return true;
      }),

    matchDates: (from, to, length, style, lastHour, shift) =>
      match(from, to, length, (row, digits) => {
        values[row] = timeIn(digits, lastHour) + shift;
        nanos[row] = nanosIn(digits);
        bytes[STYLES + row] = style;
        return !Number.isNaN(values[row]);
      }),

    toInts(count, step, divisor) {
      let low = 2 ** 31 - 1;
      let high = -(2 ** 31);
      for (let row = 0; row < count; row++) {
        const int = Math.floor(values[row] * (divisor / step) + 0.5) | 0;
        if (!Object.is((int * step) / divisor, values[row])) return 0;
        ints[row] = int;
        if (int < low) low = int;
        if (int > high) high = int;
      }
      words[LOW >> 2] = low;
      words[HIGH >> 2] = high;
      return 1;
    },

    narrow(count, width, base) {
      const items = new (width === 1 ? Uint8Array : Uint16Array)(bytes.buffer as ArrayBuffer, INTS, count);
      for (let row = 0; row < count; row++) items[row] = ints[row] - base;
    },
  };
}
