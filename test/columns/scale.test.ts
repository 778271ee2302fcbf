import * as arrow from 'apache-arrow';
import { StringComparer } from 'hashlinq';
import { groupIds, joinIndices, summarizeBy, table } from 'hashlinq/columns';
import { afterEach, expect, it, vi } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { chunked, exhaustKernelAt, mix, usesPlainSteps } from './support.js';

const ROWS = 40_000;
const rowsOf = (valueAt, length = ROWS) => Array.from({ length }, (_, row) => valueAt(row));
const sameRows = (a, b) => a.length === b.length && a.every((value, row) => value === b[row]);

/** Ids by a `Map`, of those keys that `known` has if it is given. */
function idsByMap(keys, known = keys) {
  const ids = new Map();
  for (const key of known) if (!ids.has(key)) ids.set(key, ids.size);
  return keys.map((key) => ids.get(key) ?? -1);
}

function check(columns, keys, comparer?) {
  const { ids, firstRows } = groupIds(columns, { comparer });
  expect(sameRows(ids, idsByMap(keys))).toBe(true);
  expect(firstRows.every((row, id) => ids[row] === id && !(row < firstRows[id - 1]))).toBe(true);
  const third = Math.floor(keys.length / 3);
  const known = columns.map((column) => column.slice(0, third));
  const { left, right } = joinIndices(columns, known, { kind: 'semi', comparer });
  const matched = idsByMap(keys, keys.slice(0, third)).flatMap((id, row) => (id < 0 || keys[row] === null ? [] : row));
  expect(sameRows(left, matched)).toBe(true);
  expect(right.every((row, i) => row === firstRows[ids[left[i]]])).toBe(true);
}

afterEach(() => vi.restoreAllMocks());

describeEngines('a table that grows over many blocks', () => {
  it.each([
    ['ascending', (row) => row],
    ['descending to the lowest', (row) => -(2 ** 31) + ROWS - 1 - row],
    ['ascending to the highest', (row) => 2 ** 31 - ROWS + row],
    ['dense, then scattered', (row) => (row < 9000 ? row % 500 : mix(row % 20_000))],
    ['sparse until they fill their range', (row) => Math.abs(mix(row)) % 150_000],
  ])('takes int32s that are %s', (_, keyAt) => {
    check([Int32Array.from(rowsOf(keyAt))], rowsOf(keyAt));
  });

  it('takes a dictionary that is nearly as long as its rows, with unused and equal entries, and then plain text', () => {
    const entries = rowsOf((entry) => (entry === 9 ? null : `key ${entry % 11_000}`), 12_000);
    const data = Int32Array.from(rowsOf((row) => Math.abs(mix(row)) % entries.length, 14_000));
    const [dictionary, type] = [
      arrow.vectorFromArray(entries, new arrow.Utf8()),
      new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()),
    ];
    const coded = arrow.makeVector({ type, length: data.length, data, dictionary });
    const keys = Array.from(data, (entry) => entries[entry]);
    check([coded], keys);
    const { right } = joinIndices(entries, coded, { kind: 'semi' });
    expect(
      sameRows(
        right,
        entries.filter((key) => key !== null && keys.includes(key)).map((key) => keys.indexOf(key)),
      ),
    ).toBe(true);
    const both = table({ key: coded })
      .concat(table({ key: dictionary }))
      .distinct();
    expect(both.toColumns().key).toEqual([...new Set([...keys, ...entries])]);
  });

  it('takes unique keys past the size at which it leaps', () => {
    const keys = rowsOf(mix, 200_000);
    check([Int32Array.from(keys)], keys);
  });

  it.each([30, 600, 15_000])('takes %i floats, integers and nulls', (count) => {
    const keys = rowsOf((row) => (row % 11 === 0 ? null : (Math.abs(mix(row)) % count) / 4));
    check([chunked(keys, new arrow.Float64())], keys);
    check([keys], keys);
  });

  it.each([300, 15_000])('takes %i strings, short and long', (count) => {
    const keys = rowsOf((row) => {
      const n = Math.abs(mix(row)) % count;
      return n === 7 ? null : String(n).padStart(n % 40, row > 30_000 && n % 3 === 0 ? 'é' : 'x');
    });
    check([chunked(keys, new arrow.Utf8())], keys);
    check([chunked(keys, new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()))], keys);
    check(
      [keys.map((key, row) => (row % 2 ? (key?.toUpperCase() ?? null) : key))],
      keys,
      StringComparer.ordinalIgnoreCase,
    );
  });

  it('takes dates and other objects among its values', () => {
    const forms = [
      (n) => n,
      (n) => new Date(n),
      (n) => [n],
      (n) => `${n}`,
      (n) => Uint8Array.of(n),
      (n) => n / 0 - n / 0,
    ];
    const values = rowsOf((row) => forms[row % 6](row % 200), 6000);
    check(
      [values],
      rowsOf((row) => (row % 6 === 5 ? 'NaN' : `${row % 6} ${row % 200}`), 6000),
    );
  });

  it('tells lone surrogates apart', () => {
    const keys = ['\ud800', '\ud801', '\ufffd', '\ud800\udc00', '\ud800', '\udc00'];
    check([keys], keys);
  });

  it.each([[[3, 50]], [[9000, 9000, 9000]], [[30_000, 30_000, 2]], [[2, 5000, 7, 5000, 5000, 3]]])(
    'takes tuples of %j values, whether or not they fit a word',
    (counts) => {
      // Each tuple comes again, when its columns have grown.
      const columns = counts.map((count, i) => Int32Array.from(rowsOf((row) => mix((row % 25_000) * 8 + i) % count)));
      check(
        columns,
        rowsOf((row) => columns.map((column) => column[row]).join()),
      );
    },
  );
});

describeEngines('a call', (engine) => {
  const keys = rowsOf((row) => `key ${row % 5000}`, 10_000);

  it('starts again in TypeScript when the kernel runs out of memory', () => {
    exhaustKernelAt(3);
    const run = () => {
      const { n, total } = summarizeBy(keys, (g) => ({ n: g.count(), total: g.sum(keys.map(() => 3)) }));
      expect([n.length, ...new Set(n), ...new Set(total)]).toEqual([5000, 2, 6]);
    };
    expect(usesPlainSteps(run)).toBe(true);
    expect(usesPlainSteps(run)).toBe(engine === 'js');
  });

  it('may be made by the comparer of another', () => {
    const comparer = { equals: (a, b) => groupIds([a, b]).firstRows.length === 1, hashCode: (key) => key.length };
    expect([...summarizeBy(['a', 'b', 'a'], (g) => ({ n: g.count() }), { comparer }).n]).toEqual([2, 1]);
  });
});
