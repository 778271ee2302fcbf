import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { from } from 'hashlinq';
import { vi } from 'vitest';
import { Machine } from '../../src/columnar/machine/machine.js';

export const JOIN_KINDS = ['inner', 'left', 'right', 'full', 'semi', 'anti'];

/** A vector in uneven chunks, each a slice of a longer one, and each with a dictionary of its own if it has any. */
export function chunked(values, type) {
  const filler = values.at(-1) ?? null;
  const cuts = [0, Math.floor(values.length / 3), Math.floor(values.length / 3), values.length];
  const parts = cuts.slice(1).map((end, i) => {
    const padded = [...Array(11).fill(filler), ...values.slice(cuts[i], end), filler];
    return arrow.vectorFromArray(padded, type).slice(11, padded.length - 1);
  });
  return new arrow.Vector(parts.flatMap((part) => part.data));
}

const big = (values) => values.map((value) => (value === null ? null : BigInt(value)));
const dictionary = (type) => new arrow.Dictionary(type, new arrow.Int32());
const orNull = (value) => fc.option(value, { freq: 8 });

const small = fc.integer({ min: -4, max: 300 });
const large = fc.oneof(small, fc.constantFrom(2 ** 31, -(2 ** 31), 2 ** 32 - 1, 2 ** 32, -(2 ** 40), 2 ** 53, 2 ** 60));
const float = fc.oneof(large, fc.constantFrom(0.5, -0, Number.NaN, Infinity));
const ascii = fc.string({ unit: fc.constantFrom('a', 'A', 'b', '\0', 'a longer piece of text'), maxLength: 4 });
const text = fc.string({ unit: fc.constantFrom(...'aAéÉß語\uffff𐐨𐐀'), maxLength: 3 });

/** Each form of a column: the values that it can hold, and how to make it from them. */
export const NUMBER_FORMS = [
  [small, (values) => Int16Array.from(values)],
  [small, (values) => Int32Array.from([9, ...values]).subarray(1)],
  [large.filter((n) => n >>> 0 === n), (values) => Uint32Array.from(values)],
  [float, (values) => Float64Array.from(values)],
  [large, (values) => BigInt64Array.from(big(values))],
  [large.filter((n) => n >= 0), (values) => BigUint64Array.from(big(values))],
  [fc.oneof(orNull(float), fc.constant(undefined)), (values) => values],
  [orNull(large), big],
  [orNull(small), (values) => chunked(values, new arrow.Int32())],
  [orNull(float), (values) => chunked(values, new arrow.Float64())],
  [orNull(large), (values) => chunked(big(values), new arrow.Int64())],
  [orNull(small), (values) => chunked(values, dictionary(new arrow.Int16()))],
];

export const TEXT_FORMS = [ascii, orNull(fc.oneof(ascii, text))].flatMap((value) => [
  [value, (values) => values],
  [value, (values) => chunked(values, new arrow.Utf8())],
  [value, (values) => chunked(values, new arrow.LargeUtf8())],
  [value, (values) => chunked(values, new arrow.Utf8View())],
  [value, (values) => chunked(values, dictionary(new arrow.Utf8()))],
]);

export const BOOLEAN_FORMS = [
  [orNull(fc.boolean()), (values) => values],
  [orNull(fc.boolean()), (values) => chunked(values, new arrow.Bool())],
];

/** Row counts on both sides of a block's end. */
export const anyLength = fc.oneof({ arbitrary: fc.nat(40), weight: 4 }, fc.integer({ min: 1500, max: 2100 }));

/** A column in one of the forms, with its plain values. */
export function columnOf(forms, length) {
  return fc
    .constantFrom(...forms)
    .chain(([value, make]) =>
      fc.array(value, { minLength: length, maxLength: length }).map((values) => ({ values, column: make(values) })),
    );
}

/** A key with a column from each list of forms, and the key of each row as the row operators would have it. */
export function keyOf(formsByColumn, lengths = anyLength) {
  return lengths
    .chain((length) => fc.tuple(...formsByColumn.map((forms) => columnOf(forms, length))))
    .map((parts) => ({
      key: parts.length === 1 ? parts[0].column : parts.map((part) => part.column),
      rows: parts.length === 1 ? parts[0].values : parts[0].values.map((_, row) => parts.map((p) => p.values[row])),
    }));
}

export function positions(rows) {
  return from(rows.map((_, row) => row));
}

/** Runs `work`, and says whether any of it ran in TypeScript rather than in the kernel. */
export function usesPlainSteps(work) {
  const spy = vi.spyOn(Machine.prototype, 'take');
  try {
    work();
    return spy.mock.contexts.some((machine) => machine.kernel === null);
  } finally {
    spy.mockRestore();
  }
}

/** Makes the kernel run out of memory at its `nth` request from now. Returns what counts its requests. */
export function exhaustKernelAt(nth) {
  const { allocate } = Machine.prototype;
  let calls = 0;
  vi.spyOn(Machine.prototype, 'allocate').mockImplementation(function (bytes, cleared) {
    return allocate.call(this, this.kernel !== null && ++calls === nth ? 2 ** 32 : bytes, cleared);
  });
  return () => calls;
}

/** Scatters integers over all 32 bits, one to one. */
export function mix(n) {
  const product = Math.imul(n + 1, 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b);
}
