import { writeUnit } from '../../storage/text.js';
import { ABSENT, CELL } from '../protocol.js';
import type { TextSteps, Views } from '../steps.js';
import { fill, idIn, slotOf, spread } from './buckets.js';

/** The table of cases has this many bytes of page numbers before its pages. */
const PAGE_NUMBERS = 1024;

export function textSteps(memory: Views): TextSteps {
  return {
    isAscii: (text, size) => Number(memory.bytes.subarray(text, text + size).every((byte) => byte < 0x80)),

    foldAscii(text, size) {
      const { bytes } = memory;
      for (let at = text; at < text + size; at++) if (bytes[at] >= 0x61 && bytes[at] <= 0x7a) bytes[at] -= 32;
    },

    foldText(out, text, offsets, count, table) {
      const { bytes, shorts, words } = memory;
      for (let i = 1, at = text, written = out; i <= count; i++) {
        for (let previous = 0, end = text + words[(offsets >>> 2) + i]; at < end; ) {
          const size = bytes[at] < 0x80 ? 1 : bytes[at] < 0xe0 ? 2 : 3;
          let unit = size === 1 ? bytes[at] : bytes[at] & (0x7f >> size);
          for (let next = 1; next < size; next++) unit = (unit << 6) | (bytes[at + next] & 63);
          at += size;
          // Only the first supplementary plane has letters with case, and a capital has the same high surrogate.
          const isPair = (unit & 0xfc00) === 0xdc00 && (previous & 0xffc0) === 0xd800;
          const point = isPair ? 0x10000 + ((previous & 63) << 10) + (unit & 0x3ff) : unit;
          const change = shorts[((table + PAGE_NUMBERS) >>> 1) + bytes[table + (point >> 7)] * 128 + (point & 127)];
          written = writeUnit((unit + change) & 0xffff, bytes, written);
          previous = unit;
        }
        words[(offsets >>> 2) + i] = written - out;
      }
    },

    // Here a cell only says where in the arena a text lies, and how long it is.
    addTexts(ids, _spare, text, offsets, count, buckets, bits, records, arena, known, adding) {
      const { bytes, words } = memory;
      let [total, start, length] = [known, 0, 0];
      const isSame = (id: number): boolean => {
        const record = (records + id * CELL) >>> 2;
        if (words[record + 1] !== length) return false;
        for (let i = 0, at = arena + words[record]; i < length; i++)
          if (bytes[at + i] !== bytes[start + i]) return false;
        return true;
      };
      for (let row = 0; row < count; row++) {
        start = text + words[(offsets >>> 2) + row];
        length = text + words[(offsets >>> 2) + row + 1] - start;
        let hash = length;
        for (let at = start, word = 0; at < start + length; at++) {
          word = (word << 8) | bytes[at];
          if (((start + length - at) & 3) === 1) hash = spread(words, hash ^ (hash >>> 15) ^ word);
        }
        const slot = slotOf(words, hash, buckets, bits, isSame);
        if (idIn(words, slot) === ABSENT && adding) {
          const record = (records + total * CELL) >>> 2;
          words[record] = words[arena >>> 2];
          words[record + 1] = length;
          for (let i = 0, at = arena + words[record]; i < length; i++) bytes[at + i] = bytes[start + i];
          words[arena >>> 2] += length;
          fill(words, slot, hash, total++);
        }
        words[(ids >>> 2) + row] = idIn(words, slot);
      }
      return total;
    },
  };
}
