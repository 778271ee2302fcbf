import { randomWord } from '../../../comparers/hashing.js';
import { ENDS, ENTRIES, INTS, QUOTE, STARTS, STYLES, TABLE_KEYS, TABLE_TEXTS, UNREAD, VALID } from '../protocol.js';
import type { Steps, Views } from '../steps.js';
import { closingQuote, isSpace } from './scan.js';

// The twin of assembly/csv/cells.ts and dictionary.ts.

type CellSteps = Pick<Steps, 'transpose' | 'locate' | 'emptyEqual' | 'listCells' | 'copyTexts' | 'numberTexts'>;

function undouble(bytes: Uint8Array, start: number, end: number): number {
  let written = start;
  for (let at = start; at < end; at++) {
    bytes[written++] = bytes[at];
    if (bytes[at] === QUOTE) at++;
  }
  if (written < end) bytes.fill(QUOTE, written, end);
  return written;
}

function isSameText(bytes: Uint8Array, a: number, b: number, length: number): boolean {
  for (let at = 0; at < length; at++) if (bytes[a + at] !== bytes[b + at]) return false;
  return true;
}

function hashOf(bytes: Uint8Array, start: number, end: number, seed: number): number {
  let hash = seed;
  for (let at = start; at < end; at++) {
    hash = Math.imul(hash ^ bytes[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

export function cellSteps({ bytes, words }: Views): CellSteps {
  const [starts, ends, ints] = [STARTS, ENDS, INTS].map((address) => words.subarray(address >> 2));
  const seed = randomWord();

  return {
    transpose: () => 0,

    locate(index, stride, count) {
      let empty = 0;
      for (let row = 0, slot = index >> 2; row < count; row++, slot += stride >> 2) {
        let end = words[slot + 1];
        let start = Math.min(words[slot] + 1, end);
        while (start < end && isSpace(bytes[start])) start++;
        while (start < end && isSpace(bytes[end - 1])) end--;
        if (start < end && bytes[start] === QUOTE && closingQuote(bytes, start + 1, end) === end - 1) {
          end = undouble(bytes, ++start, end - 1);
        }
        starts[row] = start;
        ends[row] = end;
        bytes[VALID + row] = start < end ? 1 : 0;
        if (start === end) empty++;
      }
      return empty;
    },

    emptyEqual(count, text, length) {
      let emptied = 0;
      for (let row = 0; row < count; row++) {
        if (ends[row] - starts[row] !== length || !isSameText(bytes, starts[row], text, length)) continue;
        ends[row] = starts[row];
        bytes[VALID + row] = 0;
        emptied++;
      }
      return emptied;
    },

    listCells(count) {
      bytes.fill(0, STYLES, STYLES + count);
      let listed = 0;
      for (let row = 0; row < count; row++) if (bytes[VALID + row] === 1) words[(UNREAD >> 2) + listed++] = row;
      return listed;
    },

    copyTexts(count, out) {
      let written = out;
      for (let row = 0; row < count; row++) {
        ints[row] = written - out;
        for (let at = starts[row], end = ends[row]; at < end; at++) bytes[written++] = bytes[at];
      }
      ints[count] = written - out;
      return written - out;
    },

    numberTexts(firstStart, firstEnd, codes, count, table, capacity, arenaEnd) {
      const slots = table >> 2;
      const texts = (table + capacity * TABLE_TEXTS) >> 2;
      const lastSlot = ((capacity * TABLE_KEYS) >> 2) - 1;
      for (let row = 0; row < count; row++) {
        const start = words[(firstStart >> 2) + row];
        const length = words[(firstEnd >> 2) + row] - start;
        let slot = hashOf(bytes, start, start + length, seed) & lastSlot;
        let code = words[slots + slot] - 1;
        while (code >= 0) {
          const text = words[texts + code];
          if (words[texts + code + 1] - text === length && isSameText(bytes, text, start, length)) break;
          slot = (slot + 1) & lastSlot;
          code = words[slots + slot] - 1;
        }
        if (code < 0) {
          code = words[ENTRIES >> 2];
          const text = words[texts + code];
          if (code === capacity || text + length > arenaEnd) return row;
          bytes.copyWithin(text, start, start + length);
          words[texts + code + 1] = text + length;
          words[slots + slot] = words[ENTRIES >> 2] = code + 1;
        }
        words[(codes >> 2) + row] = code;
      }
      return count;
    },
  };
}
