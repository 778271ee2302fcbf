import { MODULO, SPAN_BIAS, SPAN_BITS, SPAN_SLOT, SPAN_SLOTS, TO_FIRST_INSTANT, TO_LOCAL } from '../protocol.js';
import type { NumberSteps, Views } from '../steps.js';
import { intsIn, isSet } from './views.js';

// Each list is in the order of its run of constants in protocol.ts.

const COMPARISONS: ((a: number | bigint, b: number | bigint) => boolean)[] = [
  (a, b) => a === b,
  (a, b) => a !== b,
  (a, b) => a < b,
  (a, b) => a <= b,
];

const FLOAT_OPERATIONS: ((a: number, b: number) => number)[] = [
  (a, b) => a + b,
  (a, b) => a - b,
  (a, b) => a * b,
  (a) => Math.abs(a),
  (a, b) => a % b,
  (a, b) => a / b,
  (a) => Math.floor(a),
  (a) => Math.round(a),
  (a) => Math.ceil(a),
  (a) => Math.sqrt(a),
];

const LONG_OPERATIONS: ((a: bigint, b: bigint) => bigint)[] = [
  (a, b) => a + b,
  (a, b) => a - b,
  (a, b) => a * b,
  (a) => (a < 0n ? -a : a),
  (a, b) => b && a % b,
];

function midnight(date: Date): Date {
  date.setUTCHours(0, 0, 0, 0);
  return date;
}

const DATE_PARTS: ((date: Date) => number)[] = [
  (date) => date.getUTCFullYear(),
  (date) => date.getUTCMonth() + 1,
  (date) => date.getUTCDate(),
  (date) => midnight(date).setUTCMonth(0, 1),
  (date) => midnight(date).setUTCMonth(date.getUTCMonth() - (date.getUTCMonth() % 3), 1),
  (date) => midnight(date).setUTCDate(1),
  (date) => midnight(date).setUTCDate(date.getUTCDate() - ((date.getUTCDay() + 6) % 7)),
  (date) => midnight(date).getTime(),
  (date) => date.setUTCMinutes(0, 0, 0),
  (date) => date.setUTCSeconds(0, 0),
  (date) => ((date.getUTCDay() + 6) % 7) + 1,
  (date) => date.getUTCHours(),
  (date) => date.getUTCMinutes(),
];

const NAN_BITS = 0x7ff8n << 48n;

export function numberSteps(memory: Views): NumberSteps {
  return {
    widen(out, ints, width, base, count) {
      const { words } = memory;
      const items = intsIn(memory, width);
      for (let row = 0, first = ints / width; row < count; row++) words[(out >>> 2) + row] = items[first + row] + base;
    },

    intsToFloats(out, ints, width, base, count, step, divisor) {
      const { floats } = memory;
      const items = intsIn(memory, width);
      for (let row = 0, first = ints / width; row < count; row++) {
        floats[(out >>> 3) + row] = (((items[first + row] + base) | 0) * step) / divisor;
      }
    },

    intsToLongs(out, ints, count) {
      const { words } = memory;
      for (let row = 0; row < count; row++) {
        words[(out >>> 2) + row * 2] = words[(ints >>> 2) + row];
        words[(out >>> 2) + row * 2 + 1] = words[(ints >>> 2) + row] >> 31;
      }
    },

    longsToFloats(out, from, valid, count, unit, limit, divisor) {
      const { bytes, longs, floats } = memory;
      const step = BigInt(unit);
      for (let row = 0; row < count; row++) {
        const long = longs[(from >>> 3) + row];
        const units = Number(long / step);
        if ((long % step !== 0n || Math.abs(units) >= limit) && isSet(bytes, valid, row)) return 0;
        floats[(out >>> 3) + row] = units / divisor;
      }
      return 1;
    },

    floatsToLongs(out, misfits, from, valid, count, step, divisor) {
      const { bytes, words, longs, floats } = memory;
      let any = 0;
      for (let row = 0; row < count; row++) {
        const value = isSet(bytes, valid, row) ? floats[(from >>> 3) + row] : 0;
        const units = step === divisor ? Math.floor(value) : Math.round(value * (divisor / step));
        const isSmall = Math.abs(units) < 2 ** 50 && Math.abs(value) < 2 ** 53;
        if (step !== divisor && !isSmall && Number.isFinite(value)) return -1;
        const fits = (units * step) / divisor === value && units >= -(2 ** 63) && units < 2 ** 63;
        if (fits) {
          words[(out >>> 2) + row * 2] = units;
          words[(out >>> 2) + row * 2 + 1] = Math.floor(units / 2 ** 32);
        } else if (Number.isNaN(value)) longs[(out >>> 3) + row] = NAN_BITS;
        else floats[(out >>> 3) + row] = value;
        bytes[misfits + row] = Number(!fits);
        any |= Number(!fits);
      }
      return any;
    },

    splitLongs(lows, highs, longs, count) {
      const { words } = memory;
      let all = 0;
      for (let row = 0; row < count; row++) {
        const low = words[(longs >>> 2) + row * 2];
        words[(lows >>> 2) + row] = low;
        words[(highs >>> 2) + row] = words[(longs >>> 2) + row * 2 + 1] - (low >> 31);
        all |= words[(highs >>> 2) + row];
      }
      return Number(all !== 0);
    },

    bounds(out, ints, count) {
      const { words } = memory;
      let low = words[ints >>> 2];
      let high = low;
      for (let row = 1; row < count; row++) {
        const int = words[(ints >>> 2) + row];
        if (int < low) low = int;
        if (int > high) high = int;
      }
      words[out >>> 2] = low;
      words[(out >>> 2) + 1] = high;
    },

    between(out, ints, width, low, high, count) {
      const { bytes } = memory;
      const items = intsIn(memory, width);
      for (let row = 0, first = ints / width; row < count; row++) {
        bytes[out + row] = +(items[first + row] >= low) & +(items[first + row] <= high);
      }
    },

    compare(lane, operation, out, a, b, count) {
      const { bytes } = memory;
      const items = [memory.words, memory.longs, memory.floats][lane];
      const [x, y, test] = [a / items.BYTES_PER_ELEMENT, b / items.BYTES_PER_ELEMENT, COMPARISONS[operation]];
      for (let row = 0; row < count; row++) bytes[out + row] = Number(test(items[x + row], items[y + row]));
    },

    calculateFloats(operation, out, a, b, count) {
      const { floats } = memory;
      const apply = FLOAT_OPERATIONS[operation];
      for (let i = 0; i < count; i++) floats[(out >>> 3) + i] = apply(floats[(a >>> 3) + i], floats[(b >>> 3) + i]);
    },

    calculateLongs(operation, out, a, b, valid, count) {
      const { bytes, longs } = memory;
      for (let row = 0; row < count; row++) {
        const second = longs[(b >>> 3) + row];
        const result = LONG_OPERATIONS[operation](longs[(a >>> 3) + row], second);
        longs[(out >>> 3) + row] = result;
        const fails = operation === MODULO ? second === 0n : longs[(out >>> 3) + row] !== result;
        if (fails && isSet(bytes, valid, row)) return row;
      }
      return -1;
    },

    divideLongs(out, from, count, divisor) {
      const { longs, floats } = memory;
      const by = BigInt(divisor);
      for (let row = 0; row < count; row++) {
        const long = longs[(from >>> 3) + row];
        floats[(out >>> 3) + row] = Number(long / by - (long % by < 0n ? 1n : 0n));
      }
    },

    dateParts(part, out, times, count) {
      const { floats } = memory;
      for (let i = 0; i < count; i++)
        floats[(out >>> 3) + i] = DATE_PARTS[part](new Date(Math.floor(floats[(times >>> 3) + i])));
    },

    shiftTimes(direction, out, times, instants, count, slots) {
      const { words, floats } = memory;
      for (let row = 0; row < count; row++) {
        let time = Math.floor(floats[(times >>> 3) + row]);
        if (Math.abs(time) <= 8.64e15) {
          const span = Math.floor(time / 2 ** SPAN_BITS);
          const slot = (slots + (span & (SPAN_SLOTS - 1)) * SPAN_SLOT) >>> 2;
          if (words[slot] !== span + SPAN_BIAS) return row;
          const change = span * 2 ** SPAN_BITS + words[slot + 1];
          const before = words[slot + 2];
          const after = words[slot + 3];
          if (direction === TO_LOCAL) time += time < change ? before : after;
          else {
            const bound = direction === TO_FIRST_INSTANT ? time - before : floats[(instants >>> 3) + row];
            time = Math.min(time - after, bound) >= change ? time - after : Math.min(time - before, change);
          }
        }
        floats[(out >>> 3) + row] = time;
      }
      return count;
    },

    floatsToInts(out, from, count, step) {
      const { words, floats } = memory;
      for (let row = 0; row < count; row++) {
        words[(out >>> 2) + row] = floats[(from >>> 3) + row] / step;
        if (words[(out >>> 2) + row] * step !== floats[(from >>> 3) + row]) return 0;
      }
      return 1;
    },

    roundFloats(out, from, count, step, divisor) {
      const { floats } = memory;
      for (let row = 0; row < count; row++) {
        const value = floats[(from >>> 3) + row];
        const units = Math.floor((value * divisor) / step);
        const isRound = !(Math.abs(units) < 2 ** 52) || (units * step) / divisor === value;
        const rounded = units + Number(value >= ((units + 0.5) * step) / divisor);
        floats[(out >>> 3) + row] = isRound ? value : (rounded * step) / divisor || value * 0;
      }
    },
  };
}
