import { from } from 'hashlinq';
import { expect, it } from 'vitest';
import { copiesOf } from '../../../src/engine/generated/loop-copies.js';
import { HOT_ROWS, inlined } from '../../../src/engine/loops/inlining.js';
import * as template from '../../../src/engine/loops/template.js';

const COPIES = copiesOf(template.selectInts).length;

it('has copies of every loop of the template', () => {
  for (const loop of Object.values(template)) {
    expect(new Set([loop, ...copiesOf(loop)]).size).toBe(COPIES + 1);
  }
});

it('gives a hot callback a copy, by its source text', () => {
  const choose = (rows) => inlined(template.selectValues, (row) => row.hot, rows);
  expect([choose(HOT_ROWS - 100), choose(100)]).toEqual([template.selectValues, template.selectValues]);
  expect(choose(100)).not.toBe(template.selectValues);
  expect(choose(100)).toBe(choose(1000));
  expect(inlined(template.selectValues, (row) => row.cold, 100)).toBe(template.selectValues);
});

it('gives the same results to closures of one text, and to more hot callbacks than there are copies', () => {
  const rows = Array.from({ length: HOT_ROWS + 3000 }, (_, i) => i % 10);
  const tally = (n) => rows.filter((row) => row === n).length;
  for (let i = 0; i < COPIES + 3; i++) {
    const shift = i % 4;
    // Each round's callbacks have a text of their own.
    const [filter, int, pair, text, value, result] = new Function(
      'shift',
      `return [(n) => n !== shift + 0 * ${i}, (n) => n + ${i}, (n) => [n, ${i}], (n) => 'k' + n + ${i}, (n) => n / 2 + 0 * ${i}, (a) => a + 0 * ${i}]`,
    )(shift);
    expect(from(rows).select(result).sum() + from(rows).concat(rows).sum(value)).toBe(2 * from(rows).sum());
    const totals = from(rows)
      .concat(rows.slice(0, 10_000))
      .where(filter)
      .join([0, 1, 2, 3, 4, 5, 6, 7, 8, 9], pair, pair, result)
      .semiJoin([0, 1, 2, 3, 4, 5, 6, 7, 8, 9], int, int)
      .select(result)
      .where(filter)
      .summarizeBy(text, (g) => ({ sum: g.sum(value) }))
      .toArray();
    expect([totals.length, totals.at(-1)]).toEqual([9, { key: `k9${i}`, sum: (tally(9) + 1000) * 4.5 }]);
  }
  for (const loop of Object.values(template)) {
    const late = (row) => row.late;
    expect([inlined(loop, late, HOT_ROWS), inlined(loop, late, HOT_ROWS)]).toEqual([loop, loop]);
  }
});
