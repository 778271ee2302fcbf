import { COVARIANCE_CELLS, VARIANCE_CELLS } from '../../../engine/aggregates/moments.js';
import { addPair, addValue } from '../../../engine/aggregates/welford.js';
import { ABSENT, ALL } from '../protocol.js';
import type { AggregateSteps, Views } from '../steps.js';

export function aggregateSteps(memory: Views): AggregateSteps {
  return {
    addCounts(cells, ids, count) {
      const { words } = memory;
      for (let row = 0; row < count; row++) words[(cells >>> 2) + words[(ids >>> 2) + row]]++;
    },

    addLongs(cells, ids, count, values) {
      const { words, longs } = memory;
      for (let row = 0; row < count; row++) {
        const cell = (cells >>> 3) + words[(ids >>> 2) + row] * 2;
        const low = BigInt.asUintN(64, longs[cell]) + longs[(values >>> 3) + row];
        longs[cell] = low;
        longs[cell + 1] += low >> 64n;
      }
    },

    addSums(ids, count, counts, sums, floatSums, intSums) {
      const { words, floats } = memory;
      if (counts !== 0) this.addCounts(counts, ids, count);
      for (let sum = 0; sum < floatSums + intSums; sum++) {
        const cells = words[(sums >>> 2) + sum * 2] >>> 3;
        const values = words[(sums >>> 2) + sum * 2 + 1];
        for (let row = 0; row < count; row++) {
          const cell = cells + words[(ids >>> 2) + row];
          if (sum < floatSums) floats[cell] += floats[(values >>> 3) + row];
          else {
            const low = (words[cell * 2] >>> 0) + words[(values >>> 2) + row];
            words[cell * 2] = low;
            words[cell * 2 + 1] += Math.floor(low / 2 ** 32);
          }
        }
      }
    },

    addMoments(cells, ids, count, xs, ys) {
      const { words, floats } = memory;
      for (let row = 0; row < count; row++) {
        const id = words[(ids >>> 2) + row];
        if (id === ABSENT) continue;
        const x = floats[(xs >>> 3) + row];
        if (ys === 0) addValue(floats, (cells >>> 3) + id * VARIANCE_CELLS, x);
        else addPair(floats, (cells >>> 3) + id * COVARIANCE_CELLS, x, floats[(ys >>> 3) + row]);
      }
    },

    addTotal(cell, count, values) {
      const { floats } = memory;
      for (let row = 0; row < count; row++) floats[cell >>> 3] += floats[(values >>> 3) + row];
    },

    foldSums(totals, parts, ids, count) {
      const { words, floats } = memory;
      for (let i = 0; i < count; i++) {
        const id = ids === ALL ? i : words[(ids >>> 2) + i];
        floats[(totals >>> 3) + id] += floats[(parts >>> 3) + id];
        floats[(parts >>> 3) + id] = 0;
      }
    },

    addExtremes(cells, seen, ids, count, values, isMaximum) {
      const { bytes, words, floats } = memory;
      for (let row = 0; row < count; row++) {
        const id = words[(ids >>> 2) + row];
        const [value, best] = [floats[(values >>> 3) + row], floats[(cells >>> 3) + id]];
        if (isMaximum ? value <= best : value >= best) continue;
        if (bytes[seen + id] === 0 || !Number.isNaN(isMaximum ? value : best)) floats[(cells >>> 3) + id] = value;
        bytes[seen + id] = 1;
      }
    },
  };
}
