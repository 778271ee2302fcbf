import { queryObjects } from 'node:v8';
import { configure, Dictionary, from, HashSet, StringComparer } from 'hashlinq';
import { groupIds, joinIndices, sortIndices } from 'hashlinq/columns';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Page } from '../../../src/columnar/storage/page.js';
import { Kernel } from '../../../src/engine/kernel/kernel.js';
import { returnsLiteral } from '../../../src/engine/keys/array-literal.js';
import { TapeTable } from '../../../src/engine/keys/tape-table.js';
import { Summarizer } from '../../../src/query/aggregates/summary.js';
import { JoinCursor } from '../../../src/query/cursors/join-rows.js';

const range = (length) => Array.from({ length }, (_, i) => i);
const same = (value) => value;
afterEach(() => vi.restoreAllMocks());

describe.each([100, 2000, 20_000])('text of %i units', (length) => {
  // They differ in one place only, which a sample of their units misses.
  const texts = range(5).map((n) => `${'x'.repeat(41)}${n}`.padEnd(length, 'y'));
  const rows = range(3000).map((n) => texts[(n * 3) % 5]);

  it('is never copied into the kernel row by row', () => {
    const [copies, entries] = [vi.spyOn(Kernel.prototype, 'writeAscii'), vi.spyOn(Page.prototype, 'spansOf')];
    const sorted = rows.toSorted();
    expect(from(rows).order().toArray()).toEqual(sorted);
    expect(from(rows).order(StringComparer.ordinalIgnoreCase).toArray()).toEqual(sorted);
    expect(Array.from(sortIndices(rows), (row) => rows[row])).toEqual(sorted);
    expect(from(rows).countBy(same).toArray()).toEqual([0, 3, 1, 4, 2].map((n) => [texts[n], 600]));
    expect(from(rows).join(texts.slice(1), same, same).count()).toBe(2400);
    expect([...groupIds(rows).firstRows]).toEqual([0, 1, 2, 3, 4]);
    expect(joinIndices(rows, texts.slice(1)).left).toHaveLength(2400);
    expect(copies).not.toHaveBeenCalled();
    // The join has five texts on one side, and four on the other.
    expect(entries.mock.calls.reduce((sum, [start, end]) => sum + end - start, 0)).toBeLessThanOrEqual(9);
  });

  it('takes a table out of the kernel when it comes after short keys', () => {
    const copied = vi.spyOn(Kernel.prototype, 'writeAscii');
    const keys = [...range(2048).map((n) => `short key ${n % 7}`), ...rows, 'short key 3'];
    expect(from(keys).distinct().count()).toBe(12);
    expect(copied).toHaveBeenCalledTimes(2);
  });

  it('can be removed and added again', () => {
    const set = new HashSet(texts);
    expect([set.delete(texts[4]), set.has(texts[4]), set.has(texts[3])]).toEqual([true, false, true]);
    set.add(texts[4]);
    expect(texts.map((text) => set.has(text))).toEqual(Array(5).fill(true));
  });
});

it.each(['semiJoin', 'antiJoin'])('%s sizes its table by the keys, not the rows', (operator) => {
  const reset = vi.spyOn(TapeTable.prototype, 'reset');
  const inner = range(3_000_000).map((n) => (n % 50) * 10_000_019);
  expect(from(range(1000))[operator](inner, same, same).count()).toBe(operator === 'semiJoin' ? 1 : 999);
  expect(Math.max(...reset.mock.instances.map((_, i) => reset.mock.calls[i][0]))).toBe(2 ** 16);
});

it('keeps a large dictionary of int32s whole through its tighter tables, and through removals', () => {
  configure({ engine: 'auto' });
  const keyOf = (n) => Math.imul(n, 0x9e3779b1);
  const numbers = range(700_000);
  const dictionary = new Dictionary();
  for (const n of numbers) dictionary.set(keyOf(n), n);
  for (const n of numbers) if (n % 3 === 0) dictionary.delete(keyOf(n));
  expect(dictionary.engine).toBe('js');
  expect(numbers.filter((n) => dictionary.get(keyOf(n)) !== (n % 3 === 0 ? undefined : n))).toEqual([]);
});

it.each([
  ['(r) => [r.a, r.b]', true],
  ['r=>[r.a,r.b+1,f(r)]', true],
  ['({ a, b }) => [a, b]', true],
  ['(r) => r.tags', false],
  ['(r) => [r.a, r.b][0]', false],
  ['(r) => [r.a] && r.tags', false],
  ['(r) => [r.a] && r.lists[0]', false],
  ['(r) => [r.a, , r.b]', false],
  ['(r) => { return [r.a]; }', false],
  ['(r) => [`]`, r] /* [ */ && r[0]', false],
  ['((r) => [r.a]).bind(null)', false],
])('takes the keys of %s for new arrays: %s', (text, expected) => {
  expect(returnsLiteral(new Function(`return ${text}`)())).toBe(expected);
});

it('keeps an instance of its classes alive in a hot program, and with it their optimized code', () => {
  const rows = range(70_000);
  for (let i = 0; i < 2; i++) from(rows).sum((n) => n + 1);
  expect([JoinCursor, Summarizer].map((Class) => queryObjects(Class, { format: 'count' }))).toEqual([1, 2]);
});
