import { ABSENT, AND, NOT, OR } from '../protocol.js';
import type { RowSteps, Views } from '../steps.js';
import { intsIn } from './views.js';

export function rowSteps(memory: Views): RowSteps {
  /** Values of eight bytes are moved as two words, which keeps the bits of a NaN. */
  const halves = (width: number): number => (width === 8 ? 2 : 1);
  return {
    sequence(out, first, step, count) {
      const { words } = memory;
      for (let row = 0; row < count; row++) words[(out >>> 2) + row] = first + row * step;
    },

    countFlags(flags, count) {
      const { bytes } = memory;
      let found = 0;
      for (let row = 0; row < count; row++) found += bytes[flags + row];
      return found;
    },

    rowsWhere(out, flags, count) {
      const { bytes, words } = memory;
      for (let row = 0, at = out >>> 2; row < count; at += bytes[flags + row++]) words[at] = row;
    },

    combine(operation, out, a, b, count) {
      const { bytes } = memory;
      const flip = operation === AND || operation === OR ? 0 : 1;
      for (let row = 0; row < count; row++) {
        const x = operation === NOT ? 1 : bytes[a + row];
        const y = bytes[b + row] ^ flip;
        bytes[out + row] = operation === OR ? x | y : x & y;
      }
    },

    gather(width, out, values, rows, count) {
      const { words } = memory;
      const parts = halves(width);
      const items = intsIn(memory, width / parts);
      for (let part = 0, to = (out * parts) / width, from = (values * parts) / width; part < parts; part++) {
        for (let i = 0; i < count; i++)
          items[to + i * parts + part] = items[from + words[(rows >>> 2) + i] * parts + part];
      }
    },

    scatter(width, out, values, rows, count) {
      const { words } = memory;
      const parts = halves(width);
      const items = intsIn(memory, width / parts);
      for (let part = 0, to = (out * parts) / width, from = (values * parts) / width; part < parts; part++) {
        for (let i = 0; i < count; i++)
          items[to + words[(rows >>> 2) + i] * parts + part] = items[from + i * parts + part];
      }
    },

    blend(width, out, flags, a, b, count) {
      const { bytes } = memory;
      const size = width / halves(width);
      const items = intsIn(memory, size);
      for (let i = 0; i < count * halves(width); i++) {
        items[out / size + i] = items[(bytes[flags + (i >> (width >> 3))] === 0 ? b : a) / size + i];
      }
    },

    dropRows(out, ids, flags, count) {
      const { bytes, words } = memory;
      let all = 0;
      for (let row = 0; row < count; row++) {
        const id = words[(ids >>> 2) + row];
        all |= id & -bytes[flags + row];
        words[(out >>> 2) + row] = bytes[flags + row] === 0 ? ABSENT : id;
      }
      return all >>> 31;
    },
  };
}
