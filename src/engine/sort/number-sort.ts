import { numbered } from './level.js';
import type { NumberKey } from './radix-keys.js';

const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;

/** The TypeScript engine's radix sort: stable passes, from the last digit of the last key to the first of the first. */
export function sortNumbers(keys: readonly NumberKey[], count: number): Int32Array {
  let order = numbered(new Int32Array(count));
  let spareOrder = new Int32Array(count);
  let words = new Int32Array(count);
  let spareWords = new Int32Array(count);
  const starts = new Int32Array(DIGIT_MASK + 1);
  for (let level = keys.length - 1; level >= 0; level--) {
    for (const byRow of toWords(keys[level], count)) {
      const varying = arrange(byRow, order, words);
      for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
        if (((varying >>> shift) & DIGIT_MASK) === 0) continue;
        findStarts(words, shift, starts);
        scatter(words, order, shift, starts, spareWords, spareOrder);
        [order, spareOrder, words, spareWords] = [spareOrder, order, spareWords, words];
      }
    }
  }
  return order;
}

/** The low and the high half of an unsigned 64-bit integer for each number, in the same order as the numbers. */
function toWords({ numbers, descending }: NumberKey, count: number): Int32Array[] {
  const lows = new Int32Array(count);
  const highs = new Int32Array(count);
  const bits = new DataView(new ArrayBuffer(8));
  const flip = descending ? -1 : 0;
  for (let i = 0; i < count; i++) {
    const value = numbers[i];
    let low = 0;
    let high = 0;
    if (!Number.isNaN(value)) {
      // Adding zero turns -0 into 0.
      bits.setFloat64(0, value + 0, true);
      high = bits.getInt32(4, true);
      low = bits.getInt32(0, true) ^ (high >> 31);
      high ^= (high >> 31) | (1 << 31);
    }
    lows[i] = low ^ flip;
    highs[i] = high ^ flip;
  }
  return [lows, highs];
}

/** Lines the words up with the rows, and returns the bits in which any two differ. */
function arrange(byRow: Int32Array, order: Int32Array, words: Int32Array): number {
  let varying = 0;
  for (let i = 0; i < order.length; i++) {
    words[i] = byRow[order[i]];
    varying |= words[i] ^ words[0];
  }
  return varying;
}

function findStarts(words: Int32Array, shift: number, starts: Int32Array): void {
  starts.fill(0);
  for (let i = 0; i < words.length; i++) starts[(words[i] >>> shift) & DIGIT_MASK]++;
  for (let digit = 0, total = 0; digit <= DIGIT_MASK; digit++) {
    const size = starts[digit];
    starts[digit] = total;
    total += size;
  }
}

function scatter(
  words: Int32Array,
  order: Int32Array,
  shift: number,
  starts: Int32Array,
  targetWords: Int32Array,
  targetOrder: Int32Array,
): void {
  for (let i = 0; i < words.length; i++) {
    const target = starts[(words[i] >>> shift) & DIGIT_MASK]++;
    targetWords[target] = words[i];
    targetOrder[target] = order[i];
  }
}
