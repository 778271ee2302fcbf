import { expect, it } from 'vitest';
import { PlainMachine, Registers } from '../../src/columnar/machine/machine.js';
import { BLOCK_ROWS } from '../../src/columnar/machine/protocol.js';
import { inSpace } from '../../src/columnar/machine/space.js';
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
function outcome(machine, seed, count, call) {
  const next = random(seed);
  const registers = new Registers(machine, count);
  const pick = (values) => values[Math.floor(next() * values.length)];
  const register = (view, width) => (draw) => {
    const address = registers.take();
    // What lies beyond the block must not matter.
    machine.bytes.fill(machine instanceof PlainMachine ? 0 : 0xa5, address, address + BLOCK_ROWS * 8);
    machine[view].set(upTo(count).map(Array.isArray(draw) ? () => pick(draw) : draw), address / width);
    return address;
  };
  const read =
    (view, width) =>
    (address, length = count) => [...machine[view].subarray(address / width, address / width + length)];
  return call({
    steps: machine.steps,
    count,
    next,
    pick,
    out: registers.take(),
    cells: (bytes) => machine.allocate(bytes + 64, true) + 64,
    ints: register('words', 4),
    floats: register('floats', 8),
    longs: register('longs', 8),
    readInts: read('words', 4),
    readFloats: read('floats', 8),
    readLongs: read('longs', 8),
  });
}

const each = (operations, call) => (t) => upTo(operations).map((operation) => call(t, operation));
/** Makes a check of a step that returns nothing. */
const writes = (read, call) => (t, operation) => {
  call(t, operation);
  return t[read](t.out);
};
const IDS = [-1, 0, 1, 2];
const aggregate = (step, values, width, read, length) => (t) => {
  const cells = t.cells(3 * width);
  t.steps[step](cells, t.ints(step === 'addTotal' ? [0] : IDS), values(t), t.count);
  return t[read](cells, length);
};

const CASES = {
  sequence: writes('readInts', (t) => t.steps.sequence(t.out, 5, t.count)),
  rowsWhere: each(4, (t, n) =>
    t.readInts(t.out, t.steps.rowsWhere(t.out, t.ints(INTS), (n >> 1) * 31, n & 1, 9, t.count)),
  ),
  newRows(t) {
    let total = 2;
    const ids = t.ints(() => (t.next() < 0.3 ? total++ : t.pick([-1, 0, total - 1])));
    t.steps.newRows(t.out, ids, 2, total);
    return t.readInts(t.out, total - 2);
  },
  gather: each(4, (t, n) => {
    // Rows in any order, and rows that mostly follow each other.
    const rows = t.ints(n < 2 ? upTo(t.count) : (row) => (row % 50 === 21 ? 0 : row));
    t.steps.gather(
      4 << (n & 1),
      t.out,
      t.longs((row) => BigInt(row) * 0x100000003n),
      rows,
      t.count,
    );
    return t.readInts(t.out, t.count << (n & 1));
  }),
  blend: each(2, (t, n) => {
    t.steps.blend(4 << n, t.out, t.ints([0, 1]), t.longs(LONGS), t.longs(LONGS), t.count);
    return t.readInts(t.out, t.count << n);
  }),
  combine: each(
    4,
    writes('readInts', (t, op) => t.steps.combine(op, t.out, t.ints([0, 1]), t.ints([0, 1]), t.count)),
  ),
  unpackBits: each(
    8,
    writes('readInts', (t, bit) =>
      t.steps.unpackBits(
        t.out,
        t.ints(() => t.next() * 2 ** 32),
        bit,
        t.count,
      ),
    ),
  ),
  intsToFloats: writes('readFloats', (t) => t.steps.intsToFloats(t.out, t.ints(INTS), t.count)),
  intsToLongs: writes('readLongs', (t) => t.steps.intsToLongs(t.out, t.ints(INTS), t.count)),
  descale: each(4, (t, n) => {
    const integers = t.longs(n < 2 ? [0n, 3000n, -7000n] : LONGS);
    return (
      Number(t.steps.descale(t.out, integers, 8, 0, t.count, n & 1 ? 1000 : 1, 2 ** 53, 100)) && t.readFloats(t.out)
    );
  }),
  toUnits: each(
    2,
    (t, n) =>
      Number(t.steps.toUnits(t.out, t.floats(n ? FLOATS : [0.1, -1.15, 8.2]), 0, t.count, 100)) && t.readLongs(t.out),
  ),
  compareInts: each(
    4,
    writes('readInts', (t, op) => t.steps.compareInts(op, t.out, t.ints(INTS), t.ints(INTS), t.count)),
  ),
  compareFloats: each(
    4,
    writes('readInts', (t, op) => t.steps.compareFloats(op, t.out, t.floats(FLOATS), t.floats(FLOATS), t.count)),
  ),
  compareLongs: each(
    4,
    writes('readInts', (t, op) => t.steps.compareLongs(op, t.out, t.longs(LONGS), t.longs(LONGS), t.count)),
  ),
  intsBetween: each(
    9,
    writes('readInts', (t) =>
      t.steps.intsBetween(t.out, t.ints(INTS), ...[t.pick(INTS), t.pick(INTS)].sort((a, b) => a - b), t.count),
    ),
  ),
  floatsBetween: each(
    9,
    writes('readInts', (t) => t.steps.floatsBetween(t.out, t.floats(FLOATS), t.pick(FLOATS), t.pick(FLOATS), t.count)),
  ),
  calculateFloats: each(
    8,
    writes('readFloats', (t, op) => t.steps.calculateFloats(op, t.out, t.floats(FLOATS), t.floats(FLOATS), t.count)),
  ),
  calculateLongs: each(80, (t, n) => {
    const row = t.steps.calculateLongs(n % 4, t.out, t.longs(LONGS), t.longs(LONGS), 0, t.count);
    return t.readLongs(t.out, row < 0 ? t.count : row);
  }),
  dateParts: each(
    10,
    writes('readFloats', (t, part) => {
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
  ),
  areGroups: each(3, (t, n) => Number(t.steps.areGroups(t.ints(n === 2 ? [-2, 0] : IDS), t.count, 2 + n))),
  addCounts: aggregate('addCounts', () => 0, 4, 'readInts', 3),
  addSums: aggregate('addSums', (t) => t.floats(() => t.next()), 8, 'readFloats', 3),
  addTotal: aggregate('addTotal', (t) => t.floats(() => t.next()), 8, 'readFloats', 1),
  addLongs: aggregate('addLongs', (t) => t.longs(LONGS), 16, 'readLongs', 6),
  addMaxima: aggregate('addMaxima', (t) => t.floats(FLOATS), 8, 'readFloats', 3),
  addMinima: aggregate('addMinima', (t) => t.floats(FLOATS), 16, 'readFloats', 6),
  addPairs(t) {
    const cells = t.cells(128);
    t.steps.addPairs(
      t.ints(IDS),
      t.count,
      cells,
      t.floats(() => t.next()),
      cells + 64,
      t.floats(() => t.next()),
    );
    return [t.readFloats(cells, 3), t.readFloats(cells + 64, 3)];
  },
  translate: each(2, (t, n) => {
    const known = t.ints((cell) => (n === 1 && cell % 3 === 0 ? 0 : cell + 2));
    const size = Math.max(t.count - 2, 0);
    if (t.count < 2) return [];
    const wanted = t.steps.translate(t.out, t.ints([...upTo(size), -1, size]), t.ints([0, 1, 1]), t.count, known, size);
    return [wanted, t.readInts(t.out, wanted || t.count), t.readInts(known)];
  }),
};

it.each(Object.entries(CASES))('%s gives the same in the kernel as in TypeScript', (_, call) => {
  configure({ engine: 'wasm' });
  for (const count of [1, 2, 3, 5, 8, 13, 130, BLOCK_ROWS]) {
    const [kernel] = inSpace('call', count, ({ instance }) => [outcome(instance, count, count, call)]);
    expect(kernel).toEqual(outcome(new PlainMachine(), count, count, call));
  }
  configure({ engine: 'auto' });
});
