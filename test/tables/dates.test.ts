import { Temporal } from '@js-temporal/polyfill';
import * as flechette from '@uwdata/flechette';
import * as arrow from 'apache-arrow';
import { table } from 'hashlinq/columns';
import { expect, it } from 'vitest';
import { askDuckDb } from '../support/duckdb.js';
import { describeEngines } from '../support/engines.js';
import { random } from '../support/keys.js';

const next = random(30);
const PARTS = { year: 'year', month: 'month', day: 'day', weekday: 'isodow', hour: 'hour', minute: 'minute' };
const PERIODS = ['year', 'quarter', 'month', 'week', 'day', 'hour', 'minute'];
// Odd offsets, a change of half an hour, midnights that are skipped or repeated, a skipped day, and a week of summer time.
const ZONES = [
  'UTC',
  'America/New_York',
  'Asia/Kathmandu',
  'Australia/Lord_Howe',
  'America/Sao_Paulo',
  'America/Havana',
  'America/St_Johns',
  'Pacific/Apia',
  'America/Boa_Vista',
  'Africa/Monrovia',
];

const zoned = (time, zone) => Temporal.Instant.fromEpochMilliseconds(time).toZonedDateTimeISO(zone);
const valuesOf = (rows, build) =>
  rows
    .select((r) => ({ x: build(r) }))
    .toArray()
    .map(({ x }) => x);
const vectorOf = (type, ticks) => arrow.makeVector(arrow.makeData({ type, data: BigInt64Array.from(ticks) }));

/** Any times, nulls, and times around each change of the offset. */
function timesIn(zone) {
  const times = Array.from({ length: 300 }, () => (next() < 0.1 ? null : Math.floor((next() - 0.3) * 2.4e12)));
  for (let at = zoned(0, zone).getTimeZoneTransition('next'); at?.year < 2020; at = at.getTimeZoneTransition('next'))
    for (const shift of [-1, 0, 9e5, (next() - 0.5) * 2e7, next() * 2e8])
      times.push(at.epochMilliseconds + Math.floor(shift));
  return times;
}

const answers = new Map();
for (const zone of ZONES) {
  const times = timesIn(zone);
  const fields = [
    ...Object.values(PARTS).map((part) => `${part}(wall)`),
    ...PERIODS.map((period) => `epoch_ms(date_trunc('${period}', wall))`),
  ];
  const [rows] = await askDuckDb(
    { times: [{ t: 'DOUBLE' }, times.map((t) => ({ t }))] },
    `SELECT ${fields} FROM (SELECT i, timezone('${zone}', timezone('UTC', epoch_ms(t::BIGINT))) AS wall FROM times) ORDER BY i`,
  );
  answers.set(zone, [times, rows]);
}

describeEngines('dates', () => {
  it.each(ZONES)(
    'have the parts that DuckDB gives, and periods that begin when clocks first show them, in %s',
    (zone) => {
      const [times, answer] = answers.get(zone);
      const rows = table({ at: times.map((time) => (time === null ? null : new Date(time))) });
      const { format } = new Intl.DateTimeFormat('sv', { timeZone: zone, dateStyle: 'short', timeStyle: 'medium' });
      const wall = (time) => Date.parse(`${format(time)}Z`);
      for (const [i, part] of Object.keys(PARTS).entries())
        expect(
          valuesOf(rows, (r) => r.at[part](zone)),
          part,
        ).toEqual(answer.map((row) => row[i]));
      for (const [i, period] of PERIODS.entries()) {
        const wrong = valuesOf(rows, (r) => r.at.startOf(period, zone)).filter((start, row) => {
          if (start === null || times[row] === null) return start !== times[row];
          const [time, local] = [start.getTime(), answer[row][6 + i]];
          const begins = wall(time) === local || (wall(time) > local && wall(time - 1) < local);
          const isShort = period === 'hour' || period === 'minute';
          return !begins || time > times[row] || (!isShort && wall(time - 1) >= local && wall(time - 36e5) >= local);
        });
        expect(wrong, period).toEqual([]);
      }
    },
  );

  it('begin a repeated day once, and a repeated hour twice', () => {
    const rows = table({
      at: ['2023-11-05T04:30Z', '2023-11-05T05:30Z', '2023-03-12T12:00Z'].map((text) => new Date(text)),
    });
    const starts = (period) =>
      valuesOf(rows, (r) => r.at.startOf(period, 'America/Havana')).map((date) => date.toISOString().slice(5, 16));
    expect(starts('day')).toEqual(['11-05T04:00', '11-05T04:00', '03-12T05:00']);
    expect(starts('hour')).toEqual(['11-05T04:00', '11-05T05:00', '03-12T12:00']);
  });

  it('may be invalid, or lie so far apart that they share a slot', () => {
    const times = [0, 2 ** 43, Number.NaN, 1.8e10, 2 ** 43 + 1.8e10, -8e15, 8e15, 0];
    const rows = table({ at: times.map((time) => new Date(time)) });
    const { format } = new Intl.DateTimeFormat('en-GB', { timeZone: 'Europe/Paris', hour: 'numeric' });
    expect(valuesOf(rows, (r) => r.at.hour('Europe/Paris'))).toEqual(
      times.map((time) => (Number.isNaN(time) ? time : Number(format(time)))),
    );
    expect(
      rows
        .summarizeBy(
          (r) => r.at.startOf('day', '-03:30'),
          (g) => ({ n: g.count() }),
        )
        .first(),
    ).toEqual({ key: new Date('1969-12-31T03:30Z'), n: 2 });
  });

  it('keep the zone of an Arrow column through every operator', () => {
    const eve = Date.parse('2025-01-01T02:00Z');
    const rows = table({ k: [1], at: vectorOf(new arrow.TimestampMillisecond('America/New_York'), [BigInt(eve)]) });
    const queries = [
      rows
        .where((r) => r.k.eq(1))
        .orderBy((r) => r.at)
        .memoize(),
      table({ k: [1] }).leftJoin(
        rows,
        (l) => l.k,
        (r) => r.k,
        (l, r) => ({ ...l, ...r }),
      ),
      table({ at: [new Date(0)] })
        .concat(rows)
        .skip(1),
      rows.summarizeBy(
        (r) => r.k,
        (g) => ({ at: g.max((r) => r.at.plus(5).minus(2).startOf('hour').orElse(new Date())) }),
      ),
    ];
    for (const query of queries) expect(valuesOf(query, (r) => r.at.hour())).toEqual([21]);
    expect(valuesOf(rows, (r) => r.at.year('UTC').minus(r.at.year()))).toEqual([1]);
    const india = flechette.columnFromArray([eve], flechette.timestamp(flechette.TimeUnit.SECOND, '+05:30'));
    expect(valuesOf(table({ at: india }), (r) => r.at.minute())).toEqual([30]);
  });

  it('are added to and subtracted exactly', () => {
    const first = 1_700_000_000_123_456_789n;
    const type = new arrow.TimestampNanosecond();
    const rows = table({ a: vectorOf(type, [first]), b: vectorOf(type, [first + 2_592_000_000_000_001n]) });
    expect(valuesOf(rows, (r) => r.b.minus(r.a))).toEqual([2_592_000_000.000001]);
    expect(valuesOf(rows, (r) => r.a.minus(new Date(1.7e12)))).toEqual([123.456789]);
    expect(rows.count((r) => r.a.plus(2_592_000_000).plus(1e-6).eq(r.b).and(r.b.minus(2_592_000_000).gt(r.a)))).toBe(1);
    const days = table({ at: [new Date('2024-02-28'), null, new Date(Number.NaN)], text: ['2024-03-01', null, null] });
    expect(valuesOf(days, (r) => r.at.plus(864e5).day())).toEqual([29, null, Number.NaN]);
    const parsed = (r) => r.text.map((text) => new Date(text));
    expect(valuesOf(days, (r) => parsed(r).minus(1).day())).toEqual([29, null, null]);
    expect(valuesOf(days, (r) => r.at.minus(parsed(r)).dividedBy(864e5))).toEqual([-2, null, null]);
    expect(valuesOf(table([]), (r) => r.at.plus(1).hour())).toEqual([]);
  });

  it('refuse what is no zone, and what cannot be added', () => {
    const rows = table({ at: [new Date()], n: [1] });
    expect(() => valuesOf(rows, (r) => r.at.hour('Mars/Olympus'))).toThrow(/hour: zone must be an IANA name.*Mars/);
    expect(() => valuesOf(rows, (r) => r.at.day(2))).toThrow(/zone must be a plain string/);
    expect(() => valuesOf(rows, (r) => r.at.plus(r.at))).toThrow(/plus: it takes numbers, but at holds dates/);
    expect(() => valuesOf(rows, (r) => r.n.minus(r.at))).toThrow(/at holds dates/);
  });

  it('come with durations, which are milliseconds', () => {
    const rows = table({
      s: vectorOf(new arrow.DurationSecond(), [-2n, 0n]),
      us: flechette.columnFromArray([1500n, null], flechette.duration(flechette.TimeUnit.MICROSECOND)),
    });
    expect(rows.toArray()).toEqual([
      { s: -2000, us: 1.5 },
      { s: 0, us: null },
    ]);
  });
});
