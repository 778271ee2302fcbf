import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { gather } from 'hashlinq/columns';
import { describe, expect, it } from 'vitest';
import { BOOLEAN_FORMS, keyOf, NUMBER_FORMS, TEXT_FORMS } from './support.js';

describe('gather', () => {
  it('reads every form of column, at few positions or many', () => {
    const anyColumn = keyOf([[...NUMBER_FORMS, ...TEXT_FORMS, ...BOOLEAN_FORMS]]);
    const property = fc.property(anyColumn, fc.array(fc.nat(), { maxLength: 9 }), ({ key }, picks) => {
      const values = [...key];
      const few = picks.map((pick) => (pick % (values.length + 1)) - 1);
      for (const rows of [few, Int32Array.from(values.keys()).reverse()]) {
        expect(gather(key, rows, null)).toEqual(Array.from(rows, (row) => (row < 0 ? null : values[row])));
      }
    });
    fc.assert(property, { seed: 8, numRuns: 100, endOnFailure: true });
  });

  it.each([Int8Array, Uint8ClampedArray, Uint16Array, Uint32Array, Float32Array, Float64Array])(
    'keeps a %o',
    (Kind) => {
      expect(gather(Kind.of(9, 1, 2, 3).subarray(1), [2, -1, 0], 7)).toEqual(Kind.of(3, 7, 1));
    },
  );

  it('keeps every bit of a 64-bit integer', () => {
    const likeNaN = 0x7ff0000000000001n;
    expect(gather(BigInt64Array.of(-1n, likeNaN), [1, 0, -1], 0n)).toEqual(BigInt64Array.of(likeNaN, -1n, 0n));
  });

  it('has a natural value for no row, except among integers', () => {
    expect(gather(['a'], [-1])).toEqual([undefined]);
    expect(gather(arrow.vectorFromArray(['a']), [-1])).toEqual([null]);
    expect(gather(Float32Array.of(1), [-1])).toEqual(Float32Array.of(Number.NaN));
    expect(() => gather(Int32Array.of(1), [0, -1])).toThrow(/indices\[1\] is -1.*third argument/);
  });

  it('leaves nested Arrow types to Arrow', () => {
    const structs = arrow.vectorFromArray([{ n: 1 }, { n: 2 }]);
    expect(gather(structs, [1, -1]).map((struct) => struct?.n)).toEqual([2, undefined]);
  });

  it.each([[['a']], [Float64Array.of(1)], [Int32Array.of(1)], [arrow.vectorFromArray(['a'])]])(
    'refuses a position outside the column (%#)',
    (column) => {
      for (const row of [1, -2, 0.5, 2 ** 32]) expect(() => gather(column, [0, row])).toThrow(/indices\[1\] must be/);
    },
  );

  it('explains other bad input', () => {
    expect(() => gather('abc', [0])).toThrow(/gather: column must be/);
    expect(() => gather([1], 0)).toThrow(/gather: indices must be/);
    expect(() => gather(Uint8Array.of(1), [0], -1)).toThrow(/missing must be within Uint8Array/);
    expect(() => gather(BigInt64Array.of(1n), [0], 0)).toThrow(/missing must be a bigint/);
  });
});
