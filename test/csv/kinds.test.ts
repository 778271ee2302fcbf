import { constant, table } from 'hashlinq/columns';
import { readCsv } from 'hashlinq/csv';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { columnOf, errorOf, expectSame, fileOf } from './support.js';

const BATCH = 2 ** 16;
const as = (x, more = {}) => ({ columns: { x }, ...more });
const dates = (...texts) => texts.map((text) => new Date(text));

describeEngines('the kind of a column', () => {
  it.each([
    [['1', '-0', '', ' 25 ', '"7"'], 'number', [1, -0, null, 25, 7]],
    [['9007199254740991', '1e3', '.5', '1.5E-2'], 'number', [2 ** 53 - 1, 1000, 0.5, 0.015]],
    [['NaN', '-inf', 'Infinity', '2'], 'number', [Number.NaN, -Infinity, Infinity, 2]],
    [['"1,250.50"', '"12,34,567"', '−3', '(7.25)', '2.50-'], 'number', [1250.5, 1234567, -3, -7.25, -2.5]],
    [['"1,250"', '980'], 'number', [1250, 980]],
    [['1.250', '2.500'], 'number', [1.25, 2.5]],
    [['TRUE', 'false', '', 'True'], 'boolean', [true, false, null, true]],
    [['2024-02-29', '2024/1/2 3:04', '0001-01-01'], 'date', dates('2024-02-29', '2024-01-02T03:04Z', '0001-01-01')],
    [['01.02.2024', '31.12.2024'], 'date', dates('2024-02-01', '2024-12-31')],
    [['1/2/2024', '12/31/2024'], 'date', dates('2024-01-02', '2024-12-31')],
    [['01/01/2024', '01/01/2025'], 'date', dates('2024-01-01', '2025-01-01')],
    [['2 Jan 2024', '"March 3, 2024"', '04-SEP-2024'], 'date', dates('2024-01-02', '2024-03-03', '2024-09-04')],
    [['', '""', ' '], 'null', [null, null, null]],
  ])('of %j is %s', (cells, kind, values) => expect(columnOf(cells)).toEqual({ kind, values }));

  it.each([
    [
      ['1.250,50', '3', '1.250'],
      [1250.5, 3, 1250],
    ],
    [
      ['1.250', '0.5'],
      [1.25, 0.5],
    ],
    [
      ['1.250', '0.250'],
      [1.25, 0.25],
    ],
    [
      ['1,250', '1234,567'],
      [1.25, 1234.567],
    ],
    [
      ['1.250', '1.234.567'],
      [1250, 1234567],
    ],
    [
      ['1\u00a0234,5', '12 345', "1'000"],
      [1234.5, 12345, 1000],
    ],
  ])('of %j among semicolons is proved by its cells', (cells, values) => {
    expect(columnOf(cells, {}, ';')).toEqual({ kind: 'number', values });
  });

  it.each([
    ...[
      '007',
      '+4930123',
      '9007199254740993',
      '1e999',
      '1e-999',
      'NA',
      '5.',
      '-',
      '(1)',
      '0x10',
      '1 2',
      '$5',
      'true',
      '2024-01-01',
    ].map((odd) => ['1.50', odd]),
    ...['2023-02-29', '1900-02-29', '2024-04-31', '2024-13-01', '2024-01-00', '2024-01-01 24:00', '1/2/24'].map(
      (odd) => ['2024-01-01', odd],
    ),
    ['31/01/2024', '01/31/2024'],
    ['192.168.100.200', '172.217.160.110'],
    ['1.5', '1,5'],
    ['TRUE', 'yes'],
  ])('is text for %s and %s, within a batch and across two', (first, odd) => {
    expect(columnOf([first, odd], {}, ';')).toEqual({ kind: 'string', values: [first, odd] });
    const { values } = columnOf([first, ...Array(BATCH).fill(''), odd], {}, ';');
    expect([values[0], values[1], values.at(-1)]).toEqual([first, null, odd]);
  });

  it.each([
    ['01/02/2024', '01/31/2024', ...dates('2024-01-02', '2024-01-31')],
    ['01/02/2024', '31/01/2024', ...dates('2024-02-01', '2024-01-31')],
    ['1.250', '0,5', 1250, 0.5],
    ['1,250', '0,5', 1.25, 0.5],
    ['1,250', '0.5', 1250, 0.5],
  ])('of %s is settled by %s in a later batch', (first, last, firstValue, lastValue) => {
    const { values } = columnOf([...Array(BATCH + 5).fill(first), last], {}, ';');
    expectSame(values, [...Array(BATCH + 5).fill(firstValue), lastValue]);
  });

  it.each([
    [['01/01/2024', '01/02/2024'], 'dateOrder', 'mdy', new Date('2024-01-02')],
    [['3', '1.250'], 'decimalMark', ',', 1250],
    [['3', '1,250'], 'decimalMark', ',', 1.25],
  ])('is never guessed for %j', (cells, option, choice, value) => {
    expect(columnOf(cells, {}, ';')).toEqual({ kind: 'other', values: cells });
    const file = fileOf(cells, ';');
    const error = errorOf(() =>
      readCsv(file)
        .orderBy((row) => row.x)
        .toArray(),
    );
    expect(error).toMatchObject({ line: 3, column: 'x', option });
    expect(error.message).toMatch(new RegExp(`line 3, column "x": "${cells[1]}".*${option}`));
    expect(errorOf(() => readCsv(file, as(option === 'dateOrder' ? 'date' : 'number'))).option).toBe(option);
    expect(columnOf(cells, { [option]: choice }, ';').values[1]).toEqual(value);
  });

  it('presumes no decimal point among commas if another column has decimal commas', () => {
    expect(readCsv('a,b\n"1,5","1,250"').schema.map(({ kind }) => kind)).toEqual(['number', 'other']);
  });

  it.each([
    ['string', ['007', '1.50'], ['007', '1.50']],
    ['number', ['007', '+5', '(3)'], [7, 5, -3]],
    ['bigint', ['9007199254740993', '-1', '', '"1,000"', '2.0'], [9007199254740993n, -1n, null, 1000n, 2n]],
    ['bigint', ['1', '12345678901'], [1n, 12345678901n]],
    ['decimal', ['0.10', '123456789012.34', '', '-0.00'], [0.1, 123456789012.34, null, 0]],
    ['decimal', ['0.12345678901234567890123', '1'], [{ decimal: '0.12345678901234567890123' }, 1]],
    ['boolean', ['1', 'no', 'Y'], [true, false, true]],
    ['date', ['20240131', ''], [new Date('2024-01-31'), null]],
    ['date', [''], [null]],
  ])('is %s on request', (kind, cells, values) => expect(columnOf(cells, as(kind))).toEqual({ kind, values }));

  it.each([
    ['number', '1', 'n/a'],
    ['number', '1', '9007199254740993'],
    ['decimal', '1', 'NaN'],
    ['bigint', '1', '1.5'],
    ['date', '31/01/2024', '01/31/2024'],
    ['boolean', 'true', 'maybe'],
  ])('is an error if a cell is no %s', (kind, first, odd) => {
    const error = errorOf(() => columnOf([first, odd], as(kind)));
    expect(error).toMatchObject({ line: 3, column: 'x', option: 'columns' });
    expect(error.message).toContain(`"${odd}"`);
  });

  it('sums decimals exactly', () => {
    const cells = ['0.10', '0.20', '30000000.0000001'];
    const sums = [2, 3].map(
      (count) =>
        readCsv(fileOf(cells.slice(0, count)), as('decimal')).summarize((g) => ({ sum: g.sum((row) => row.x) })).sum,
    );
    expect(sums).toEqual([0.3, 30000000.3000001]);
  });

  it('keeps what is finer than a millisecond', () => {
    for (const year of ['2024', '9999']) {
      const times = ['000002', '000001', '000001001'].map((fraction) => `${year}-01-01T00:00:00.${fraction}Z`);
      const ordered = (count) =>
        Array.from(
          readCsv(fileOf(times.slice(0, count)))
            .orderBy((row) => row.x)
            .toColumns().n,
        );
      expect([ordered(2), ordered(3)]).toEqual([
        [1, 0],
        [1, 2, 0],
      ]);
    }
  });

  it('takes times without an offset in the zone, which stays with the column', () => {
    const cells = ['2024-07-01', '2024-03-31 02:30', '2024-10-27 02:30', '2024-10-27 03:00', '2024-07-01T12:00Z'];
    const zone = 'Europe/Berlin';
    expect(columnOf(cells, { zone }).values).toEqual(
      dates('2024-06-30T22:00Z', '2024-03-31T01:30Z', '2024-10-27T00:30Z', '2024-10-27T02:00Z', '2024-07-01T12:00Z'),
    );
    expect(readCsv(fileOf(cells), { zone }).count((row) => row.x.day().eq(1))).toBe(2);
    expect(columnOf([...cells, ...Array(BATCH).fill(''), 'x'], { zone }).values.slice(0, 5)).toEqual(cells);
  });

  it('takes the spellings of nulls in every kind', () => {
    const nulls = ['NA', '-999', 'not known, or not asked'];
    expect(columnOf(['NA', '1', '-999', `"${nulls[2]}"`], { nulls }).values).toEqual([null, 1, null, null]);
    expect(columnOf(['NA', 'NAM'], { nulls }).values).toEqual([null, 'NAM']);
  });

  it.each([
    ['few', (row) => `k${row % 7}`],
    ['many, of any length', (row) => `é${(row * 7919) % 9001}`.padEnd((row % 9001) % 40, '-')],
    ['unique', (row) => `key ${row}`],
    ['few, and then unique', (row) => `k${row < BATCH ? row % 3 : row}`],
    ['numbers, and then not', (row) => (row < BATCH + 9 ? String(row % 50) : '😀')],
  ])('serves queries on texts that are %s', (_, textOf) => {
    const x = Array.from({ length: BATCH * 2 + 99 }, (_, row) => (row % 11 === 0 ? null : textOf(row)));
    const read = readCsv(fileOf(x.map((text) => text ?? '')));
    expectSame(read.toColumns().x, x);
    const counts = (rows) =>
      rows
        .summarizeBy(
          (row) => row.x,
          (g) => ({ n: g.count() }),
        )
        .toColumns();
    const [actual, expected] = [counts(read), counts(table({ x }))];
    expectSame(actual.key, expected.key);
    expectSame(actual.n, Array.from(expected.n));
    expect(read.count((row) => row.x.eq(constant(x.at(-1))))).toBe(x.filter((text) => text === x.at(-1)).length);
  });
});
