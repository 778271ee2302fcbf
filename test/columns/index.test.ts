import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { EqualityComparer, StringComparer } from 'hashlinq';
import { createIndex, joinIndices } from 'hashlinq/columns';
import { afterEach, expect, it, vi } from 'vitest';
import { OrderedIndex } from '../../src/columnar/keys/ordered-index.js';
import { describeEngines } from '../support/engines.js';
import { BOOLEAN_FORMS, exhaustKernelAt, JOIN_KINDS, keyOf, NUMBER_FORMS, TEXT_FORMS } from './support.js';

const { ordinalIgnoreCase } = StringComparer;
const matchesOf = (left, right, comparer?) => [...joinIndices(left, right, { kind: 'left', comparer }).right];

afterEach(() => vi.restoreAllMocks());

describeEngines('an index', () => {
  it.each([
    ['numbers', [NUMBER_FORMS], undefined],
    ['text without case', [TEXT_FORMS], ordinalIgnoreCase],
    ['text by a culture', [TEXT_FORMS], StringComparer.invariantCultureIgnoreCase],
    ['several columns', [BOOLEAN_FORMS, NUMBER_FORMS], undefined],
    ['whole keys', [TEXT_FORMS, BOOLEAN_FORMS], EqualityComparer.by(([text, flag]) => `${text}${!flag}`)],
  ])('joins as its keys do, every time: %s', (_, forms, comparer) => {
    const lefts = fc.array(keyOf(forms, fc.nat(30)), { minLength: 2, maxLength: 2 });
    const property = fc.property(keyOf(forms), lefts, (right, probes) => {
      const index = createIndex(right.key, { comparer });
      expect(index.rowCount).toBe(right.rows.length);
      for (const { key } of probes) {
        for (const kind of JOIN_KINDS) {
          const [actual, expected] = [
            joinIndices(key, index, { kind }),
            joinIndices(key, right.key, { kind, comparer }),
          ];
          expect(`${actual.left} ${actual.right}`).toBe(`${expected.left} ${expected.right}`);
        }
      }
    });
    fc.assert(property, { seed: 10, numRuns: 10, endOnFailure: true });
  });

  it('hashes only the rows that probe it', () => {
    const index = createIndex(Int32Array.from({ length: 20_000 }, (_, row) => (row >> 1) * 100_003));
    const [adds, finds] = ['add', 'find'].map((name) => vi.spyOn(OrderedIndex.prototype, name));
    for (const kind of JOIN_KINDS) joinIndices(Int32Array.of(0, 1, 2), index, { kind });
    expect(finds.mock.calls.map(([, count]) => count)).toEqual(JOIN_KINDS.map(() => 3));
    expect(adds).not.toHaveBeenCalled();
  });

  it('meets instants in any unit', () => {
    const seconds = arrow.vectorFromArray([2000, 1000], new arrow.TimestampSecond());
    const micros = arrow.vectorFromArray([1000, 1500], new arrow.TimestampMicrosecond());
    const dates = [new Date(1000), new Date(1500)];
    for (const right of [seconds, micros, dates]) {
      const index = createIndex(right);
      for (const left of [seconds, dates, micros, [1000]])
        expect(matchesOf(left, index)).toEqual(matchesOf(left, right));
    }
    expect(matchesOf(micros, createIndex(dates))).toEqual([0, 1]);
  });

  it('outlives a change to its arrays, and the loss of its instance to newer indexes', () => {
    const indexes = Array.from({ length: 40 }, (_, n) => {
      const columns = [Buffer.from([n, n + 1]), ['a', 'b']];
      const index = createIndex(columns);
      for (const column of columns) column.fill(0);
      return index;
    });
    for (const [n, index] of [...indexes.entries(), ...indexes.entries()]) {
      expect(
        matchesOf(
          [
            [n + 1, n, 0],
            ['b', 'b', 0],
          ],
          index,
        ),
      ).toEqual([1, -1, -1]);
    }
  });

  it('outlives a probe that fails, or for which the kernel has no memory', () => {
    const index = createIndex(['a', 'b'], { comparer: ordinalIgnoreCase });
    expect(() => matchesOf([1], index)).toThrow(/must be a string/);
    exhaustKernelAt(1);
    expect(matchesOf(['B'], index)).toEqual([1]);
    expect(matchesOf(['A'], index)).toEqual([0]);
  });

  it('takes its own comparer again, and no other', () => {
    const pair = (first) => EqualityComparer.tuple(first, EqualityComparer.default);
    const index = createIndex([['a'], [1]], { comparer: pair(ordinalIgnoreCase) });
    expect(matchesOf([['A'], [1]], index, pair(ordinalIgnoreCase))).toEqual([0]);
    for (const other of [pair(StringComparer.ordinal), EqualityComparer.default]) {
      expect(() => matchesOf([['A'], [1]], index, other)).toThrow(/comparer differs from the one that the index/);
    }
    expect(() => matchesOf(['A'], createIndex(['a']), ordinalIgnoreCase)).toThrow(TypeError);
  });

  it('explains other bad input', () => {
    expect(() => createIndex([[1], [1, 2]])).toThrow(/createIndex: keys\[1\] has a length of 2/);
    expect(() => createIndex('a')).toThrow(/createIndex: keys must be a typed array/);
    expect(() => createIndex([1], ordinalIgnoreCase)).toThrow(/options must be/);
    expect(() => joinIndices(createIndex([1]), [1])).toThrow(/can only be the right side/);
    expect(() => joinIndices([[1], [1]], createIndex([1]))).toThrow(/same number of columns/);
  });
});

describeEngines('many indexes', () => {
  it('all keep their keys, though the kernel has room for few', () => {
    const keysOf = (i) => Int32Array.from({ length: 600 }, (_, row) => row * 100_003 + i);
    const indexes = Array.from({ length: 40 }, (_, i) => createIndex(keysOf(i)));
    for (const [i, index] of [...indexes.entries(), ...indexes.entries()]) {
      expect(matchesOf(Int32Array.of(500_015 + i, 500_016 + i), index)).toEqual([5, -1]);
    }
  });
});
