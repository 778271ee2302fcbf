import { expect, it } from 'vitest';
import { openMachine } from '../../src/columnar/machine/machine.js';
import { configure } from '../../src/engine/configuration.js';
import { random } from '../support/keys.js';

// The TypeScript steps are the model of the kernel's.

const INTS = [0, 1, -1, 2, 7, 1000, 2 ** 31 - 1, -(2 ** 31)];
const FLOATS = [
  ...INTS,
  -0,
  0.5,
  -0.5,
  2.5,
  -2.5,
  0.49999999999999994,
  1.1,
  2 ** 52 + 1,
  1e300,
  5e-324,
  Infinity,
  -Infinity,
  Number.NaN,
];
const LONGS = [
  0n,
  1n,
  -1n,
  3000n,
  2n ** 31n,
  3037000499n,
  3037000500n,
  2n ** 53n,
  2n ** 62n,
  2n ** 63n - 1n,
  -(2n ** 63n),
];
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

/** Calls a step with registers of seeded values, and gives all that it made. */
function outcome(machine, count, call) {
  const next = random(count);
  const pick = (values) => values[Math.floor(next() * values.length)];
  const take = () => {
    const address = machine.take(count * 8);
    // What lies beyond the rows must not matter.
    machine.bytes.fill(machine.kernel === null ? 0 : 0xa5, address, address + count * 8 + 64);
    return address;
  };
  const register = (view, width) => (draw) => {
    const address = take();
    machine[view].set(upTo(count).map(Array.isArray(draw) ? () => pick(draw) : draw), address / width);
    return address;
  };
  const read =
    (view, width) =>
    (address, length = count) => [...machine[view].subarray(address / width, address / width + length)];
  const [bytes, shorts, ints] = [register('bytes', 1), register('shorts', 2), register('words', 4)];
  try {
    return call({
      steps: machine.steps,
      count,
      next,
      pick,
      out: take(),
      cells: (size) => machine.allocate(size + 64, true) + 64,
      write: (words, address) => machine.words.set(words, address / 4),
      flags: () => bytes([0, 1]),
      narrow: (width) =>
        width === 1 ? bytes([0, 7, 128, 255]) : width === 2 ? shorts([0, 7, 40_000, 65_535]) : ints(INTS),
      ints,
      floats: register('floats', 8),
      longs: register('longs', 8),
      readBytes: read('bytes', 1),
      readInts: read('words', 4),
      readFloats: read('floats', 8),
      readLongs: read('longs', 8),
    });
  } finally {
    machine.close();
  }
}

const each = (choices, call) => (t) => choices.map((choice) => call(t, choice));
/** Makes a check of what a step returns, and of what it writes to `out`. */
const writes = (read, choices, call) => each(choices, (t, choice) => [Number(call(t, choice) ?? 0), t[read](t.out)]);
const NARROW = [1, 2, 4];
const IDS = [-1, 0, 1, 2];
const moves = (call) =>
  each([1, 2, 4, 8], (t, width) => {
    call(t, width, () => t.longs(() => BigInt(Math.floor(t.next() * 2 ** 53)) * 1021n));
    return t.readBytes(t.out, t.count * width);
  });
const adds = (read, length, call) => (t) => {
  const cells = t.cells(128);
  call(t, cells, t.ints(IDS));
  return t[read](cells, length);
};

// The steps on keys and text leave layouts that differ by engine. The tests of joins and groups compare what they find.
const CASES = {
  sequence: writes('readInts', [5], (t, first) => t.steps.sequence(t.out, first, 3, t.count)),
  rowsWhere(t) {
    const flags = t.flags();
    const found = t.steps.countFlags(flags, t.count);
    t.steps.rowsWhere(t.out, flags, t.count, found);
    return [found, t.readInts(t.out, found)];
  },
  addMoments: each([0, 1], (t, pairs) => {
    const cells = t.cells(256);
    const values = () => t.floats([0, 1, -2.5, 1e9 + 0.1]);
    t.steps.addMoments(cells, t.ints(IDS), t.count, values(), pairs && values());
    return t.readFloats(cells, 27);
  }),
  findMarks: writes('readBytes', NARROW, (t, width) => {
    const marks = t.cells(128);
    t.steps.mark(marks, 10, t.ints([3, 10, 258, 40_003, -(2 ** 31) + 3]), t.count);
    t.steps.findMarks(t.out, marks, 10, t.narrow(width), width, 3, t.count);
  }),
  combine: writes('readBytes', upTo(4), (t, op) => t.steps.combine(op, t.out, t.flags(), t.flags(), t.count)),
  gather: moves((t, width, values) => t.steps.gather(width, t.out, values(), t.ints(upTo(t.count)), t.count)),
  scatter: moves((t, width, values) =>
    t.steps.scatter(
      width,
      t.out,
      values(),
      t.ints((row) => t.count - 1 - row),
      t.count,
    ),
  ),
  blend: moves((t, width, values) => t.steps.blend(width, t.out, t.flags(), values(), values(), t.count)),
  dropRows: writes('readInts', [IDS, [0, 1]], (t, ids) => t.steps.dropRows(t.out, t.ints(ids), t.flags(), t.count)),
  widen: writes('readInts', NARROW, (t, width) => t.steps.widen(t.out, t.narrow(width), width, -9, t.count)),
  intsToFloats: writes('readFloats', NARROW, (t, width) =>
    t.steps.intsToFloats(t.out, t.narrow(width), width, width === 4 ? 0 : -9, t.count, 1, 100),
  ),
  intsToLongs: writes('readLongs', [INTS], (t, ints) => t.steps.intsToLongs(t.out, t.ints(ints), t.count)),
  longsToFloats: each(
    [[0n, 3000n, -7000n], LONGS],
    (t, longs) =>
      Number(t.steps.longsToFloats(t.out, t.longs(longs), 0, t.count, 1000, 2 ** 53, 10)) && t.readFloats(t.out),
  ),
  floatsToLongs: each(
    [
      [[0.1, -1.15, 8.2, 0.001], 100],
      [FLOATS, 100],
      [FLOATS, 1],
    ],
    (t, [floats, divisor]) => {
      const misfits = t.flags();
      const found = t.steps.floatsToLongs(t.out, misfits, t.floats(floats), 0, t.count, 1, divisor);
      return found < 0 || [found, t.readLongs(t.out), t.readBytes(misfits)];
    },
  ),
  splitLongs: each([[0n, -1n, 3000n], LONGS], (t, longs) => {
    const highs = t.flags();
    return [Number(t.steps.splitLongs(t.out, highs, t.longs(longs), t.count)), t.readInts(t.out), t.readInts(highs)];
  }),
  bounds(t) {
    t.steps.bounds(t.out, t.ints([3, -8, 1000]), t.count);
    return t.readInts(t.out, 2);
  },
  between: writes('readBytes', NARROW, (t, width) => t.steps.between(t.out, t.narrow(width), width, 7, 200, t.count)),
  compare: writes('readBytes', upTo(12), (t, n) => {
    const values = [() => t.ints(INTS), () => t.longs(LONGS), () => t.floats(FLOATS)][n >> 2];
    t.steps.compare(n >> 2, n & 3, t.out, values(), values(), t.count);
  }),
  calculateFloats: writes('readFloats', upTo(10), (t, op) =>
    t.steps.calculateFloats(op, t.out, t.floats(FLOATS), t.floats(FLOATS), t.count),
  ),
  calculateLongs: each(upTo(80), (t, n) => {
    const row = t.steps.calculateLongs(n % 5, t.out, t.longs(LONGS), t.longs(LONGS), 0, t.count);
    return t.readLongs(t.out, row < 0 ? t.count : row);
  }),
  divideLongs: writes('readFloats', [1000], (t, divisor) =>
    t.steps.divideLongs(t.out, t.longs(LONGS), t.count, divisor),
  ),
  dateParts: writes('readFloats', upTo(13), (t, part) => {
    const time = () =>
      t.pick([
        (t.next() - 0.5) * 1.8e16,
        t.next() * 4.2e12,
        Math.floor(t.next() * 5e4) * 864e5 - t.pick([0, 0.5]),
        -8.64e15,
        8.64e15,
        Number.NaN,
      ]);
    t.steps.dateParts(part, t.out, t.floats(time), t.count);
  }),
  shiftTimes: each(upTo(6), (t, n) => {
    const slots = t.cells(2 ** 19);
    t.write([2 ** 26, 5e6, 0, 36e5], slots);
    t.write([2 ** 26 - 1, -5e6, 18e5, -36e5], slots + 2 ** 19 - 16);
    const time = () => t.pick([(t.next() - 0.5) * 2e7, t.next() * 1e7 - 2 ** 28, 5e6, 86e5, -0.5]);
    const times = t.floats(() => (t.next() < 0.1 ? t.pick([Number.NaN, 9e15, n < 3 ? 0 : 2 ** 43]) : time()));
    const instants = t.floats(time);
    return t.readFloats(t.out, t.steps.shiftTimes(n % 3, t.out, times, instants, t.count, slots));
  }),
  floatsToInts: each(
    [
      [INTS, 1],
      [[...INTS, 2 ** 31], 1],
      [FLOATS, 1],
      [INTS.map((int) => int * 864e5), 864e5],
      [[0, 6e4, 6e4 + 1], 6e4],
    ],
    (t, [floats, step]) => Number(t.steps.floatsToInts(t.out, t.floats(floats), t.count, step)) && t.readInts(t.out),
  ),
  addCounts: adds('readInts', 3, (t, cells, ids) => t.steps.addCounts(cells, ids, t.count)),
  addSums: each(upTo(30), (t, n) => {
    const [floats, ints, cells, sums] = [n % 5, Math.floor(n / 5) % 3, t.cells(256), t.cells(48)];
    const values = [...upTo(floats).map(() => t.floats(t.next)), ...upTo(ints).map(() => t.ints(INTS))];
    t.write(
      values.flatMap((address, i) => [cells + i * 32, address]),
      sums,
    );
    t.steps.addSums(t.ints(IDS), t.count, n < 15 ? cells + 192 : 0, sums, floats, ints);
    if (floats > 0) t.steps.foldSums(cells + 224, cells, n % 2 ? t.ints([1, 2]) : 0, Math.min(t.count, 3));
    return upTo(8).map((i) => t.readBytes(cells + i * 32, 24));
  }),
  findInWindow: writes('readInts', NARROW, (t, width) => {
    const window = t.cells(40);
    t.write([3, 0, 0, 0, 0, 0, 0, 1, 0, 2], window);
    return t.steps.findInWindow(t.out, t.narrow(width), width, t.count, 2, window, 10);
  }),
  addLongs: adds('readLongs', 6, (t, cells, ids) => t.steps.addLongs(cells, ids, t.count, t.longs(LONGS))),
  addTotal: adds('readFloats', 1, (t, cells) => t.steps.addTotal(cells, t.count, t.floats(t.next))),
  addExtremes: each([0, 1], (t, isMaximum) =>
    adds('readFloats', 3, (_, cells, ids) =>
      t.steps.addExtremes(cells, t.cells(8), ids, t.count, t.floats(FLOATS), isMaximum),
    )(t),
  ),
};

it.each(Object.entries(CASES))('%s gives the same in the kernel as in TypeScript', (_, call) => {
  configure({ engine: 'wasm' });
  for (const count of [1, 2, 3, 5, 8, 13, 17, 130, 4099]) {
    const kernel = openMachine(count);
    expect(kernel.kernel).not.toBeNull();
    expect(outcome(kernel, count, call)).toEqual(outcome(openMachine(0), count, call));
  }
  configure({ engine: 'auto' });
});
