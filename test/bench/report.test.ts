import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { checksumOf, flatten } from '../../bench/harness/checksum.js';
import { mergeCell } from '../../bench/harness/results.js';
import { judgeCell, judgeMean } from '../../bench/harness/targets.js';
import { renderReport } from '../../bench/report/pages.js';

const cell = (id, medians) => ({
  id,
  unit: 'ms',
  outcomes: Object.fromEntries(Object.entries(medians).map(([name, median]) => [name, { median, samples: 3 }])),
});
const resultsOf = (...cells) => ({ node: 'v20', cpu: 'cpu', cores: 2, date: 'today', versions: {}, cells });
const pageOf = (...cells) => renderReport(resultsOf(...cells)).pages['docs/benchmarks.md'];
const appendixOf = (...cells) => renderReport(resultsOf(...cells)).pages['docs/benchmarks-all.md'];

describe('the report', () => {
  it('lists each loss to each alternative, and each failure', () => {
    const { losses } = appendixOf(
      cell('join/1k-1M/int', { hashlinq: 10, hand: 5, lodash: 9.99, ix: 30, ts: 1, against: 1 }),
      cell('join/1k-1M/tuple', { hashlinq: 10, hand: 50 }),
      { ...cell('sort/1M/int', {}), failed: true },
    );
    expect(losses).toContain('| `join/1k-1M/int` | hand-written 0.50×, lodash 0.99× |');
    expect(losses).toContain('| `sort/1M/int` | failed to run |');
    expect(losses).not.toMatch(/tuple|ix|TS engine|other build/);
  });

  it('shows a suite that it has never heard of', () => {
    const { pages } = renderReport(resultsOf(cell('graphs/walk', { hashlinq: 4, owner: 2 })));
    expect(pages['docs/benchmarks.md'].others).toContain('| `graphs/walk` | 4.00 ms | 0.50× |');
    expect(pages['docs/benchmarks-all.md'].losses).toContain('graphs/walk');
    expect(pages['docs/benchmarks-all.md'].figures).toContain('| `graphs/walk` | ms | 4.00 | **2.00** |');
  });

  it('gives the figures of a service beside those of their rivals, and its rate by the second', () => {
    const { service } = pageOf(cell('service/http/rate', { hashlinq: 0.5, hand: 2 }));
    expect(service).toContain('| 0.500 ms, or 2000 a second | on a `Map`: 2.00 ms, or 500 a second |');
  });

  it('gives the cells of one title one row, from their worst to their best', () => {
    const cells = Array.from({ length: 20 }, (_, i) => cell(`columns/join/${i}`, { hashlinq: 10, native: 5 + i }));
    expect(pageOf(...cells.map((one) => ({ ...one, title: 'Join' }))).columns).toContain(
      '| Join | 10.0 ms | 0.50× to 2.40× |',
    );
  });

  it.each([
    [[3.14, 4.41, 3.79], '3.8× (3.1–4.4)'],
    [[12.3, 10.1, 14.8], '12× (10–15)'],
    [[2.2, 5.1, 3.9], '4× (2–5)'],
    [[2.011, 2.012, 2.013], '2.0× (2.0–2.0)'],
    [[0.71, 0.74, 0.72], '0.72× (0.71–0.74)'],
    [[0.62, 0.98, 1.4], '0.9× (0.6–1.4)'],
    [[0.4, 4.2, 3.1], '3.1× (0.4–4.2)'],
  ])('gives the median and the range of separate runs, %j as %s', (ratios, text) => {
    const results = resultsOf();
    for (const [run, ratio] of ratios.entries()) {
      const own = [123, 456, 234][run];
      mergeCell(results, cell('queries/a', { hashlinq: own, hand: own * ratio }), ['queries/a'], true);
    }
    expect(renderReport(results).pages['docs/benchmarks.md'].queries).toContain(`| 230 ms | ${text} |`);
  });

  it('gives a loss of separate runs with its range', () => {
    const results = resultsOf();
    for (const hand of [71, 74, 72])
      mergeCell(results, cell('queries/a', { hashlinq: 100, hand }), ['queries/a'], true);
    expect(renderReport(results).pages['docs/benchmarks-all.md'].losses).toContain('hand-written 0.72× (0.71–0.74)');
  });

  it('has a place on its pages for each region', () => {
    for (const name of ['docs/benchmarks.md', 'docs/benchmarks-all.md']) {
      const placed = Array.from(readFileSync(name, 'utf8').matchAll(/<!-- \/(\S+) -->/g), (match) => match[1]);
      expect(placed.sort()).toEqual(Object.keys(renderReport(resultsOf()).pages[name]).sort());
    }
  });
});

describe('the harness', () => {
  it('judges a cell by its targets, and against the other build', () => {
    const targets = [{ measure: 'speedUp', bound: 2, rival: 'hand' }];
    expect(judgeCell({ targets }, cell('a', { hashlinq: 10, hand: 20, against: 5 }), [])).toEqual([
      { met: true, text: '2.00× vs hand (≥ 2× met)' },
      { met: false, text: '0.50× vs against (≥ 0.9× MISSED)' },
    ]);
  });

  it('takes the geometric mean of the cells that ran, and says how many did', () => {
    const cells = [1, 16, 100].map((against, i) => cell(i < 2 ? `join/${i}` : 'sort', { hashlinq: 1, against }));
    const target = { title: 'joins', ids: /^join/, rival: 'against', bound: 5 };
    expect(judgeMean(target, cells, ['join/0', 'join/1', 'join/2', 'sort'])).toEqual([
      { met: false, text: 'Geometric mean of 2 of 3 joins: 4.00× vs against (≥ 5× MISSED)' },
    ]);
  });

  it('keeps no earlier figures for a cell that failed', () => {
    const results = resultsOf(cell('a', { hashlinq: 1, hand: 2 }));
    mergeCell(results, { ...cell('a', {}), failed: true }, ['a']);
    expect(results.cells[0].outcomes).toEqual({});
  });

  it('forgets the separate runs of a cell that is measured anew', () => {
    const results = resultsOf(cell('a', { hashlinq: 1 }));
    mergeCell(results, cell('a', { hashlinq: 2 }), ['a'], true);
    mergeCell(results, cell('a', { hashlinq: 3 }), ['a']);
    expect(results.cells).toEqual([cell('a', { hashlinq: 3 })]);
  });

  it('tells results apart by any number or string, but not by the order of fields or the last bits of a sum', () => {
    const sum = (value) => checksumOf(flatten(value));
    const rows = [{ key: ['A', 'F'], total: 0.3 }];
    expect(sum([{ total: 0.1 + 0.2, key: ['A', 'F'] }])).toEqual(sum(rows));
    expect(sum([{ key: ['F', 'A'], total: 0.3 }])).not.toEqual(sum(rows));
    expect(sum([{ key: ['A', 'F'], total: 0.30001 }])).not.toEqual(sum(rows));
  });
});
