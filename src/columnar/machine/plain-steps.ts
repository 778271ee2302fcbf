import { ALL_VALID, KNOWN, UNSEEN, WANTED } from './protocol.js';
import type { Steps } from './steps.js';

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
  (a, b) => a / b,
  (a, b) => a % b,
  (a) => Math.floor(a),
  (a) => Math.round(a),
];

const LONG_OPERATIONS: ((a: bigint, b: bigint) => bigint)[] = [
  (a, b) => a + b,
  (a, b) => a - b,
  (a, b) => a * b,
  (a) => (a < 0n ? -a : a),
];

const FLAG_OPERATIONS: ((a: number, b: number) => number)[] = [
  (a, b) => a & b,
  (a, b) => a | b,
  (a, b) => a & ~b,
  (a) => a ^ 1,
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
];

/** The steps in TypeScript, over one buffer. They serve where the kernel does not, and are its model in tests. */
export class PlainSteps implements Steps {
  bytes!: Uint8Array;
  words!: Int32Array;
  floats!: Float64Array;
  longs!: BigInt64Array;

  constructor(buffer: ArrayBuffer) {
    this.attach(buffer);
  }

  attach(buffer: ArrayBuffer): void {
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.floats = new Float64Array(buffer);
    this.longs = new BigInt64Array(buffer);
  }

  private isValid(valid: number, row: number): boolean {
    return valid === ALL_VALID || this.words[(valid >>> 2) + row] !== 0;
  }

  sequence(out: number, first: number, count: number): void {
    const { words } = this;
    for (let row = 0; row < count; row++) words[(out >>> 2) + row] = first + row;
  }

  rowsWhere(out: number, values: number, bit: number, wanted: number, first: number, count: number): number {
    const { words } = this;
    let found = 0;
    for (let row = 0; row < count; row++) {
      words[(out >>> 2) + found] = first + row;
      found += ((words[(values >>> 2) + row] >>> bit) & 1) ^ wanted ^ 1;
    }
    return found;
  }

  newRows(out: number, ids: number, known: number, total: number): void {
    const { words } = this;
    for (let row = 0, id = known; id < total; row++) {
      if (words[(ids >>> 2) + row] === id) words[(out >>> 2) + id++ - known] = row;
    }
  }

  gather(width: number, out: number, values: number, rows: number, count: number): void {
    const { words } = this;
    const first = values / 4;
    for (let half = 0, step = width >> 2; half < step; half++) {
      for (let i = 0; i < count; i++) {
        words[(out >>> 2) + i * step + half] = words[first + words[(rows >>> 2) + i] * step + half];
      }
    }
  }

  blend(width: number, out: number, flags: number, a: number, b: number, count: number): void {
    const { words } = this;
    for (let i = 0; i < (count * width) >> 2; i++) {
      words[(out >>> 2) + i] = words[((words[(flags >>> 2) + (i >> (width >> 3))] ? a : b) >>> 2) + i];
    }
  }

  combine(operation: number, out: number, a: number, b: number, count: number): void {
    const { words } = this;
    const apply = FLAG_OPERATIONS[operation];
    for (let i = 0; i < count; i++) words[(out >>> 2) + i] = apply(words[(a >>> 2) + i], words[(b >>> 2) + i]);
  }

  translate(ids: number, codes: number, valid: number, count: number, known: number, size: number): number {
    const { words } = this;
    let wanted = 0;
    for (let row = 0; row < count; row++) {
      const cell =
        (known >>> 2) + (this.isValid(valid, row) ? Math.min(words[(codes >>> 2) + row] >>> 0, size) + 1 : 0);
      words[(ids >>> 2) + row] = words[cell] - KNOWN;
      if (words[cell] !== UNSEEN) continue;
      words[cell] = WANTED;
      words[(ids >>> 2) + wanted++] = row;
    }
    return wanted;
  }

  unpackBits(out: number, bits: number, firstBit: number, count: number): void {
    const { words, bytes } = this;
    for (let row = 0, bit = firstBit; row < count; row++, bit++) {
      words[(out >>> 2) + row] = (bytes[bits + (bit >> 3)] >> (bit & 7)) & 1;
    }
  }

  intsToFloats(out: number, ints: number, count: number): void {
    const { words, floats } = this;
    for (let row = 0; row < count; row++) floats[(out >>> 3) + row] = words[(ints >>> 2) + row];
  }

  intsToLongs(out: number, ints: number, count: number): void {
    for (let row = 0; row < count; row++) this.longs[(out >>> 3) + row] = BigInt(this.words[(ints >>> 2) + row]);
  }

  descale(
    out: number,
    integers: number,
    width: number,
    valid: number,
    count: number,
    unit: number,
    limit: number,
    divisor: number,
  ): boolean {
    const { longs, floats } = this;
    const step = BigInt(unit);
    for (let row = 0; row < count; row++) {
      const at = (integers + row * width) >>> 3;
      const units = Number(longs[at] / step);
      const fits =
        longs[at] % step === 0n && Math.abs(units) < limit && (width === 8 || longs[at + 1] === longs[at] >> 63n);
      if (!fits && this.isValid(valid, row)) return false;
      floats[(out >>> 3) + row] = units / divisor;
    }
    return true;
  }

  toUnits(out: number, floats: number, valid: number, count: number, factor: number): boolean {
    for (let row = 0; row < count; row++) {
      const value = this.floats[(floats >>> 3) + row];
      const units = Math.round(value * factor);
      if (Math.abs(units) < 1e15 && units / factor === value) this.longs[(out >>> 3) + row] = BigInt(units);
      else if (this.isValid(valid, row)) return false;
    }
    return true;
  }

  compareInts(operation: number, out: number, a: number, b: number, count: number): void {
    this.compare(operation, out, this.words, a >>> 2, b >>> 2, count);
  }

  compareFloats(operation: number, out: number, a: number, b: number, count: number): void {
    this.compare(operation, out, this.floats, a >>> 3, b >>> 3, count);
  }

  compareLongs(operation: number, out: number, a: number, b: number, count: number): void {
    this.compare(operation, out, this.longs, a >>> 3, b >>> 3, count);
  }

  private compare(
    operation: number,
    out: number,
    items: ArrayLike<number | bigint>,
    a: number,
    b: number,
    count: number,
  ): void {
    const { words } = this;
    const test = COMPARISONS[operation];
    for (let row = 0; row < count; row++) words[(out >>> 2) + row] = Number(test(items[a + row], items[b + row]));
  }

  intsBetween(out: number, ints: number, low: number, high: number, count: number): void {
    this.between(out, this.words, ints >>> 2, low, high, count);
  }

  floatsBetween(out: number, floats: number, low: number, high: number, count: number): void {
    this.between(out, this.floats, floats >>> 3, low, high, count);
  }

  private between(out: number, items: ArrayLike<number>, at: number, low: number, high: number, count: number): void {
    const { words } = this;
    for (let row = 0; row < count; row++)
      words[(out >>> 2) + row] = +(items[at + row] >= low) & +(items[at + row] <= high);
  }

  calculateFloats(operation: number, out: number, a: number, b: number, count: number): void {
    const { floats } = this;
    const apply = FLOAT_OPERATIONS[operation];
    for (let i = 0; i < count; i++) floats[(out >>> 3) + i] = apply(floats[(a >>> 3) + i], floats[(b >>> 3) + i]);
  }

  calculateLongs(operation: number, out: number, a: number, b: number, valid: number, count: number): number {
    const { longs } = this;
    for (let row = 0; row < count; row++) {
      const result = LONG_OPERATIONS[operation](longs[(a >>> 3) + row], longs[(b >>> 3) + row]);
      longs[(out >>> 3) + row] = result;
      if (longs[(out >>> 3) + row] !== result && this.isValid(valid, row)) return row;
    }
    return -1;
  }

  dateParts(part: number, out: number, times: number, count: number): void {
    const { floats } = this;
    for (let i = 0; i < count; i++)
      floats[(out >>> 3) + i] = DATE_PARTS[part](new Date(Math.floor(floats[(times >>> 3) + i])));
  }

  areGroups(ids: number, count: number, groups: number): boolean {
    const { words } = this;
    for (let row = 0; row < count; row++) if ((words[(ids >>> 2) + row] + 1) >>> 0 > groups) return false;
    return true;
  }

  addCounts(cells: number, ids: number, _values: number, count: number): void {
    const { words } = this;
    for (let row = 0; row < count; row++) words[(cells >>> 2) + words[(ids >>> 2) + row]]++;
  }

  addSums(cells: number, ids: number, values: number, count: number): void {
    const { words, floats } = this;
    for (let row = 0; row < count; row++)
      floats[(cells >>> 3) + words[(ids >>> 2) + row]] += floats[(values >>> 3) + row];
  }

  addTotal(cells: number, ids: number, values: number, count: number): void {
    this.addSums(cells, ids, values, count);
  }

  addPairs(ids: number, count: number, cells: number, values: number, otherCells: number, otherValues: number): void {
    this.addSums(cells, ids, values, count);
    this.addSums(otherCells, ids, otherValues, count);
  }

  addLongs(cells: number, ids: number, values: number, count: number): void {
    const { words, longs } = this;
    for (let row = 0; row < count; row++) {
      const cell = (cells >>> 3) + words[(ids >>> 2) + row] * 2;
      const low = BigInt.asUintN(64, longs[cell]) + longs[(values >>> 3) + row];
      longs[cell] = low;
      longs[cell + 1] += low >> 64n;
    }
  }

  addMaxima(cells: number, ids: number, values: number, count: number): void {
    const { words, floats } = this;
    for (let row = 0; row < count; row++) {
      const cell = (cells >>> 3) + words[(ids >>> 2) + row];
      const value = floats[(values >>> 3) + row];
      if (!(value <= floats[cell]) && !Number.isNaN(value)) floats[cell] = value;
    }
  }

  addMinima(cells: number, ids: number, values: number, count: number): void {
    const { words, floats } = this;
    for (let row = 0; row < count; row++) {
      const cell = (cells >>> 3) + words[(ids >>> 2) + row] * 2;
      const value = floats[(values >>> 3) + row];
      if (value >= floats[cell]) continue;
      if (floats[cell + 1] !== 1 || !Number.isNaN(floats[cell])) floats[cell] = value;
      floats[cell + 1] = 1;
    }
  }
}
