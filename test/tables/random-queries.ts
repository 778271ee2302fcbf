// Seeded random queries, each written three ways: on tables, on rows with `from`, and in SQL.
import * as arrow from 'apache-arrow';
import { from } from 'hashlinq';
import { constant, table } from 'hashlinq/columns';
import { chunked } from '../columns/support.js';
import { random } from '../support/keys.js';

const DAY = 864e5;
const POOLS = {
  int: { kind: 'number', tame: [0, 1, 2, 3, -1, 7, 40, -13], wild: [2 ** 31 - 1, -(2 ** 31)] },
  float: { kind: 'number', tame: [0, 1, 0.5, -2.5, 3, 2.25], wild: [Number.NaN, -0, Infinity, 2 ** 53, 0.1, -1e300] },
  long: {
    kind: 'bigint',
    tame: [0n, 1n, 2n, 3n, -7n, 2n ** 33n],
    wild: [2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n)],
  },
  text: { kind: 'string', tame: ['', 'a', 'A', 'b', 'é', 'a text of more than fifteen bytes'], wild: ['語𐐨', '\0'] },
  flag: { kind: 'boolean', tame: [true, false], wild: [] },
  time: {
    kind: 'date',
    tame: [0, -1, DAY * 59, DAY * 11_016 + 3_725_004, DAY * 19_722 + 5].map((time) => new Date(time)),
    wild: [new Date(-62e12), new Date(253402300799999)],
  },
};
const KINDS = ['number', 'bigint', 'string', 'boolean', 'date'];
const SQL_TYPES = { number: 'DOUBLE', bigint: 'BIGINT', string: 'VARCHAR', boolean: 'BOOLEAN', date: 'TIMESTAMP' };
const dictionary = (type) => new arrow.Dictionary(type, new arrow.Int16());
const ARROW_TYPES = {
  int: [() => new arrow.Int32(), () => dictionary(new arrow.Int32())],
  float: [() => new arrow.Float64()],
  long: [() => new arrow.Int64()],
  text: [() => new arrow.Utf8(), () => dictionary(new arrow.Utf8()), () => new arrow.Utf8View()],
  flag: [() => new arrow.Bool()],
  time: [() => new arrow.TimestampMillisecond(), () => new arrow.DateMillisecond()],
};

function literal(value, kind) {
  const text = kind === 'date' ? value?.toISOString().slice(0, -1) : value;
  return `${value === null ? 'NULL' : `'${text}'`}::${SQL_TYPES[kind]}`;
}

const plain = (value) => (value instanceof Date ? value.getTime() : value);
/** Numbers and bigints meet by value. */
const byValue = (value) => (Number.isInteger(value) ? BigInt(value) : value);
const mapValues = (record, convert) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value, name)]));

function within64Bits(value) {
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) !== value) throw new RangeError('beyond 64 bits');
  return value;
}

function startOf(date, period) {
  const start = new Date(date);
  const order = ['minute', 'hour', 'day', 'week', 'month', 'quarter', 'year'].indexOf(period);
  const unit = [6e4, 36e5][order] ?? DAY;
  start.setTime(Math.floor(date / unit) * unit);
  while (period === 'week' && start.getUTCDay() !== 1) start.setTime(start - DAY);
  if (order > 3) start.setUTCDate(1);
  if (order > 4) start.setUTCMonth(period === 'year' ? 0 : Math.floor(start.getUTCMonth() / 3) * 3);
  return start;
}

const COMPARISONS = {
  // biome-ignore lint/suspicious/noDoubleEquals: numbers meet bigints
  eq: ['=', (a, b) => a == b],
  // biome-ignore lint/suspicious/noDoubleEquals: likewise
  ne: ['<>', (a, b) => a != b],
  lt: ['<', (a, b) => a < b],
  le: ['<=', (a, b) => a <= b],
  gt: ['>', (a, b) => a > b],
  ge: ['>=', (a, b) => a >= b],
};
const ARITHMETIC = { plus: ['+', (a, b) => a + b], minus: ['-', (a, b) => a - b], times: ['*', (a, b) => a * b] };

/** With `isWild` it has values and operations on which SQL differs, such as `NaN`. */
export class QueryMaker {
  /** Statements that make the tables. */
  setUp = [];

  constructor(seed, isWild) {
    this.random = random(seed);
    this.isWild = isWild;
  }

  below = (count) => Math.floor(this.random() * count);
  pick = (items) => items[this.below(items.length)];
  valueOf = ({ tame, wild }) => this.pick(this.isWild && wild.length > 0 && this.below(6) === 0 ? wild : tame);
  plainOf = (kind) => this.valueOf(this.pick(Object.values(POOLS).filter((pool) => pool.kind === kind)));

  /** A query has `kinds` by column, and its `table`, `rows` and `sql`. In SQL, `pos` numbers the rows. */
  source(length) {
    const nullShares = mapValues(POOLS, () => this.pick([0, 0, 0.2, 0.2, 0.9, 1]));
    const lateStart = this.pick([0, 0, 0, length * 0.9]);
    const rows = Array.from({ length }, (_, row) =>
      mapValues(POOLS, (pool, name) =>
        this.random() < nullShares[name] || (name === 'text' && row < lateStart) ? null : this.valueOf(pool),
      ),
    );
    const kinds = mapValues(POOLS, ({ kind }) => kind);
    const columns = mapValues(POOLS, (_, name) => rows.map((row) => row[name]));
    const asArrow = (values, name) => chunked(values.map(plain), this.pick(ARROW_TYPES[name])());
    const form = this.below(3);
    const made =
      form === 0 ? table(rows, Object.keys(POOLS)) : table(form === 1 ? columns : mapValues(columns, asArrow));
    const name = `t${this.setUp.length}`;
    const values = this.isWild
      ? []
      : rows.map((row, pos) => `(${pos}, ${Object.keys(kinds).map((field) => literal(row[field], kinds[field]))})`);
    const fields = Object.entries(kinds).map(([field, kind]) => `"${field}" ${SQL_TYPES[kind]}`);
    this.setUp.push(
      `CREATE OR REPLACE TABLE ${name} (pos INT, ${fields}); ${values.length > 0 ? `INSERT INTO ${name} VALUES ${values}` : ''}`,
    );
    return { kinds, table: made, rows, sql: `FROM ${name}` };
  }

  /** An expression has `build` for a table's row, `of` for a record, and `sql`. */
  expression(kinds, kind, depth, side = '') {
    const names = Object.keys(kinds).filter((name) => kinds[name] === kind);
    if (names.length > 0 && (depth <= 0 || this.below(3) === 0)) {
      const name = this.pick(names);
      return { kind, build: (row) => row[name], of: (row) => row?.[name] ?? null, sql: `${side}"${name}"` };
    }
    if (depth <= 0) return this.constant(kind);
    const sub = (wanted) => this.expression(kinds, wanted, depth - 1, side);
    const operand = (wanted) => (this.below(2) === 0 ? sub(wanted) : this.constant(wanted));
    const argument = (part, row) => ('value' in part ? part.value : part.build(row));
    const call = (method, [first, ...others], of, sql, ...extra) => ({
      kind,
      build: (row) => first.build(row)[method](...others.map((other) => argument(other, row)), ...extra),
      of,
      sql: `(${sql})`,
    });
    /** Null if an operand is. */
    const strict = (method, parts, compute, sql, ...extra) => {
      const of = (row) => {
        const values = parts.map((part) => part.of(row));
        return values.includes(null) ? null : within64Bits(compute(...values));
      };
      return call(method, parts, of, sql, ...extra);
    };
    const arithmetic = () => {
      const [method, [sign, compute]] = this.pick(Object.entries(ARITHMETIC));
      const [a, b] = [sub(kind), operand(kind)];
      return strict(method, [a, b], compute, `${a.sql} ${sign} ${b.sql}`);
    };
    const unary =
      (method, from, compute, sql, ...extra) =>
      () => {
        const a = sub(from);
        return strict(method, [a], compute, sql.replaceAll(/\b_\b/g, a.sql), ...extra);
      };
    const mapped = (from, convert, sql) => unary('map', from, convert, sql, convert);
    const period = this.pick(['year', 'quarter', 'month', 'week', 'day', 'hour', 'minute']);
    const toNumber = (value) => {
      if (!Number.isSafeInteger(Number(value))) throw new RangeError('not safe');
      return Number(value);
    };

    const ways = {
      number: [
        arithmetic,
        arithmetic,
        unary('abs', kind, Math.abs, 'abs(_)'),
        unary('floor', kind, Math.floor, 'floor(_)'),
        unary('round', kind, Math.round, 'floor(_ + 0.5)'),
        unary('toNumber', 'bigint', toNumber, '_::DOUBLE'),
        unary('year', 'date', (date) => date.getUTCFullYear(), 'year(_)::DOUBLE'),
        unary('month', 'date', (date) => date.getUTCMonth() + 1, 'month(_)::DOUBLE'),
        unary('day', 'date', (date) => date.getUTCDate(), 'day(_)::DOUBLE'),
        mapped('string', (text) => text.length || null, 'nullif(length(_), 0)::DOUBLE'),
        () => {
          const [method, sign, compute] = this.pick([
            ['dividedBy', '/', (a, b) => a / b],
            ['modulo', '%', (a, b) => a % b],
          ]);
          const [a, b] = [sub(kind), this.isWild ? operand(kind) : this.constant(kind, 4)];
          return strict(method, [a, b], compute, `${a.sql} ${sign} ${b.sql}`);
        },
      ],
      bigint: [
        arithmetic,
        unary('abs', kind, (a) => (a < 0n ? -a : a), 'abs(_)'),
        mapped('boolean', BigInt, '_::BIGINT'),
      ],
      string: [
        mapped(kind, (text) => text.replaceAll('a', 'A') || null, "nullif(replace(_, 'a', 'A'), '')"),
        mapped('boolean', String, '_::VARCHAR'),
        unary('slice', kind, (text) => text.slice(2, 7), 'substring(_, 3, 5)', 2, 7),
        unary('trim', kind, (text) => text.trim(), 'trim(_)'),
        unary('toUpperCase', kind, (text) => text.toUpperCase(), 'upper(_)'),
        unary('toLowerCase', kind, (text) => text.toLowerCase(), 'lower(_)'),
      ],
      date: [unary('startOf', kind, (date) => startOf(date, period), `date_trunc('${period}', _)::TIMESTAMP`, period)],
      boolean: [
        unary('not', kind, (a) => !a, 'NOT _'),
        mapped('string', (text) => text.startsWith('a'), "starts_with(_, 'a')"),
        unary(
          'matches',
          'string',
          (text) => /text.*bytes/.test(text),
          "regexp_matches(_, 'text.*bytes')",
          /text.*bytes/g,
        ),
        () => {
          const [method, name] = this.pick([
            ['includes', 'contains'],
            ['startsWith', 'starts_with'],
            ['endsWith', 'ends_with'],
          ]);
          const [a, b] = [sub('string'), operand('string')];
          return strict(method, [a, b], (text, part) => text[method](part), `${name}(${a.sql}, ${b.sql})`);
        },
        () => {
          const a = sub(this.pick(KINDS));
          return call('isNull', [a], (row) => a.of(row) === null, `${a.sql} IS NULL`);
        },
        () => {
          const a = sub(this.pick(KINDS));
          const values = Array.from({ length: 1 + this.below(3) }, () => this.plainOf(this.like(a.kind)));
          const keys = values.map((value) => byValue(plain(value)));
          const list = values.map((value) => literal(value, typeof value === 'object' ? 'date' : typeof value));
          return strict('isIn', [a], (value) => keys.includes(byValue(plain(value))), `${a.sql} IN (${list})`, values);
        },
        () => {
          const a = sub(this.pick(KINDS));
          const [low, high] = [this.constant(a.kind), this.constant(a.kind)];
          return strict(
            'between',
            [a, low, high],
            (x, y, z) => x >= y && x <= z,
            `${a.sql} BETWEEN ${low.sql} AND ${high.sql}`,
          );
        },
        ...Array(3).fill(() => {
          const [method, [sign, test]] = this.pick(Object.entries(COMPARISONS));
          const a = sub(this.pick(KINDS));
          const b = operand(this.like(a.kind));
          return strict(method, [a, b], (x, y) => test(plain(x), plain(y)), `${a.sql} ${sign} ${b.sql}`);
        }),
        ...['and', 'or'].map((method) => () => {
          const [a, b, settling] = [sub(kind), sub(kind), method === 'or'];
          const of = (row) => {
            const first = a.of(row);
            const second = first === settling ? first : b.of(row);
            return second === settling ? second : first === null ? null : second;
          };
          return call(method, [a, b], of, `${a.sql} ${method} ${b.sql}`);
        }),
      ],
    }[kind];
    const orElse = () => {
      const [a, b] = [sub(kind), operand(kind)];
      return call('orElse', [a, b], (row) => a.of(row) ?? b.of(row), `coalesce(${a.sql}, ${b.sql})`);
    };
    const choose = () => {
      const [test, a, b] = [
        sub('boolean'),
        operand(kind),
        this.below(4) === 0 ? this.constant(kind, null) : operand(kind),
      ];
      return call(
        'choose',
        [test, a, b],
        (row) => (test.of(row) ? a : b).of(row),
        `if(${test.sql}, ${a.sql}, ${b.sql})`,
      );
    };
    return this.pick([...ways, orElse, choose])();
  }

  like(kind) {
    return kind === 'number' || kind === 'bigint' ? this.pick([kind, kind, 'number', 'bigint']) : kind;
  }

  constant(kind, value = this.plainOf(kind)) {
    return { kind, value, build: () => constant(value), of: () => value, sql: literal(value, kind) };
  }

  /** Some named expressions. */
  fields(kinds, prefix, count, side) {
    return Object.fromEntries(
      Array.from({ length: count }, (_, i) => [
        prefix + i,
        this.expression(kinds, this.pick(KINDS), this.below(3), side),
      ]),
    );
  }

  where({ kinds, table, rows, sql }) {
    const { build, of, sql: test } = this.expression(kinds, 'boolean', 3);
    return { kinds, table: table.where(build), rows: rows.filter(of), sql: `FROM (${sql}) WHERE ${test}` };
  }

  select({ kinds, table, rows, sql }) {
    const fields = this.fields(kinds, 's', 5);
    return {
      kinds: mapValues(fields, ({ kind }) => kind),
      table: table.select((row) => mapValues(fields, ({ build }) => build(row))),
      rows: rows.map((row) => mapValues(fields, ({ of }) => of(row))),
      sql: `SELECT pos, ${named(fields)} FROM (${sql})`,
    };
  }

  join(outer) {
    const inner = this.query(this.pick([0, 3, 12, outer.rows.length > 300 ? 12 : 5000]), this.below(2));
    const method = this.pick(['join', 'join', 'leftJoin', 'rightJoin', 'fullJoin', 'semiJoin', 'antiJoin']);
    const outerKey = Object.values(this.fields(outer.kinds, 'k', this.pick([1, 1, 2, 4]), 'a.'));
    const innerKey = outerKey.map(({ kind }) => this.expression(inner.kinds, this.like(kind), 1, 'b.'));
    const builds = [outerKey, innerKey].map(
      (key) => (row) => (key.length === 1 ? key[0].build(row) : key.map(({ build }) => build(row))),
    );
    const keys = [outerKey, innerKey].map((key) => (row) => {
      const parts = key.map(({ of }) => byValue(of(row)));
      return parts.includes(null) ? null : parts;
    });
    // The row operators skip the keys of a side that nothing can match.
    [outer, inner].forEach(({ rows }, side) => void rows.forEach(keys[side]));
    const on = outerKey.map((part, i) => `${part.sql} = ${innerKey[i].sql}`).join(' AND ');
    if (method === 'semiJoin' || method === 'antiJoin') {
      return {
        kinds: outer.kinds,
        table: outer.table[method](inner.table, ...builds),
        rows: from(outer.rows)
          [method](inner.rows, ...keys)
          .toArray(),
        sql: `FROM (${outer.sql}) a WHERE ${method === 'antiJoin' ? 'NOT' : ''} EXISTS (FROM (${inner.sql}) b WHERE ${on})`,
      };
    }
    const [left, right] = [this.fields(outer.kinds, 'l', 3, 'a.'), this.fields(inner.kinds, 'r', 3, 'b.')];
    const both = (way) => (a, b) => ({
      ...mapValues(left, (field) => field[way](a)),
      ...mapValues(right, (field) => field[way](b)),
    });
    const order = method === 'rightJoin' ? 'b.pos, a.pos' : 'a.pos NULLS LAST, b.pos';
    const rows = from(outer.rows)
      [method](inner.rows, ...keys, both('of'))
      .take(40_001)
      .toArray();
    if (rows.length > 40_000) return outer;
    return {
      kinds: mapValues({ ...left, ...right }, ({ kind }) => kind),
      table: outer.table[method](inner.table, ...builds, both('build')),
      rows,
      sql: `SELECT row_number() OVER (ORDER BY ${order}) AS pos, ${named({ ...left, ...right })}
        FROM (${outer.sql}) a ${method.slice(0, -4)} JOIN (${inner.sql}) b ON ${on}`,
    };
  }

  aggregate(kinds) {
    const method = this.pick(Object.keys(AGGREGATES));
    const [takes, sql] = AGGREGATES[method];
    const value = this.expression(kinds, this.pick(takes), this.below(2));
    const extra = method === 'quantile' ? [0.25] : [];
    const kind = ['sum', 'min', 'max', 'first', 'last'].includes(method) ? value.kind : 'number';
    // A column that has only nulls has no kind, and its sum is the number 0.
    const build = method === 'sum' && kind === 'bigint' ? (row) => value.build(row).orElse(0n) : value.build;
    return {
      kind,
      build: (g) => (method === 'rows' ? g.count() : g[method](...extra, build)),
      of: (g) => (method === 'rows' ? g.count() : g[method](...extra, value.of)),
      sql: `(${sql.replaceAll('@', value.sql)})::${SQL_TYPES[kind]}`,
    };
  }

  summary({ kinds, table, rows, sql }) {
    const key = this.fields(kinds, 'k', this.pick([1, 1, 2, 4]));
    const fields = Object.fromEntries(Array.from({ length: 5 }, (_, i) => [`a${i}`, this.aggregate(kinds)]));
    const all = (parts, way) => (argument) => mapValues(parts, (part) => part[way](argument));
    const typed = (value, name) =>
      fields[name].kind === 'bigint' && value !== null ? within64Bits(BigInt(value)) : value;
    return {
      kinds: mapValues({ ...key, ...fields }, ({ kind }) => kind),
      table: table.summarizeBy(all(key, 'build'), all(fields, 'build')),
      rows: from(rows)
        .summarizeBy(all(key, 'of'), all(fields, 'of'))
        .select(({ key, ...values }) => ({ ...key, ...mapValues(values, typed) }))
        .toArray(),
      sql: `SELECT min(pos) AS pos, ${Object.keys(key).map((name) => `_${name} AS ${name}`)}, ${named(fields)}
        FROM (SELECT *, ${named(key, '_')} FROM (${sql})) GROUP BY ${Object.keys(key).map((name) => `_${name}`)}`,
    };
  }

  distinct({ kinds, table, rows, sql }) {
    return {
      kinds,
      table: table.distinct(),
      rows: from(rows).distinct().toArray(),
      sql: `SELECT min(pos) AS pos, * EXCLUDE (pos) FROM (${sql}) GROUP BY ALL`,
    };
  }

  order({ kinds, table, rows, sql }) {
    let sorted = from(rows);
    const levels = Object.values(this.fields(kinds, 'k', 1 + this.below(3))).map(({ build, of, sql }, i) => {
      const suffix = this.pick(['', 'Descending']);
      const method = (i === 0 ? 'orderBy' : 'thenBy') + suffix;
      [table, sorted] = [table[method](build), sorted[method](of)];
      rows.forEach(of);
      return `${sql} ${suffix ? 'DESC NULLS LAST' : 'NULLS FIRST'}`;
    });
    const query = {
      kinds,
      table,
      rows: sorted.toArray(),
      sql: `SELECT * REPLACE (row_number() OVER (ORDER BY ${levels}, pos) AS pos) FROM (${sql})`,
    };
    return this.below(3) === 0 ? query : this.slice(query);
  }

  slice({ kinds, table, rows, sql }) {
    const [skip, take] = [this.pick([0, 0, 2, 700, 4097]) % (rows.length + 2), this.pick([0, 1, 10, 10, 600, 5000])];
    return {
      kinds,
      table: table.skip(skip).take(take),
      rows: rows.slice(skip, skip + take),
      sql: `FROM (${sql}) ORDER BY pos LIMIT ${take} OFFSET ${skip}`,
    };
  }

  concat(first) {
    const other = this.source(this.pick([0, 5, 60]));
    const fields = mapValues(first.kinds, (kind) => this.expression(other.kinds, kind, 1));
    return {
      kinds: first.kinds,
      table: first.table.concat(other.table.select((row) => mapValues(fields, ({ build }) => build(row)))),
      rows: [...first.rows, ...other.rows.map((row) => mapValues(fields, ({ of }) => of(row)))],
      sql: `SELECT * EXCLUDE (part) REPLACE (row_number() OVER (ORDER BY part, pos) AS pos) FROM (
        SELECT 0 AS part, * FROM (${first.sql}) UNION ALL BY NAME SELECT 1 AS part, pos, ${named(fields)} FROM (${other.sql}))`,
    };
  }

  memoize(query) {
    return { ...query, table: query.table.memoize() };
  }

  query(length, steps) {
    let query = this.source(length);
    const operators = [
      'where',
      'where',
      'select',
      'join',
      'join',
      'summary',
      'summary',
      'distinct',
      'order',
      'slice',
      'concat',
      'memoize',
    ];
    for (let step = 0; step < steps; step++) query = this[this.pick(operators)](query);
    return query;
  }
}

const named = (fields, prefix = '') => Object.entries(fields).map(([name, { sql }]) => `${sql} AS "${prefix}${name}"`);

const NUMERIC = ['number', 'number', 'bigint'];
const AGGREGATES = {
  rows: [KINDS, 'count(*)'],
  count: [['boolean'], 'count(*) FILTER (@)'],
  countDistinct: [KINDS, 'count(DISTINCT @)'],
  sum: [NUMERIC, 'coalesce(sum(@), 0)'],
  average: [NUMERIC, 'avg(@)'],
  min: [KINDS, 'min(@)'],
  max: [KINDS, 'max(@)'],
  first: [KINDS, 'first(@ ORDER BY pos)'],
  last: [KINDS, 'last(@ ORDER BY pos)'],
  median: [NUMERIC, 'median(@::DOUBLE)'],
  quantile: [NUMERIC, 'quantile_cont(@::DOUBLE, 0.25)'],
  variance: [NUMERIC, 'var_samp(@)'],
  standardDeviation: [NUMERIC, 'stddev_samp(@)'],
};

/** The query of a seed, or `null` if its model leaves 64 bits: a table may never compute the column at fault. */
export function queryOf(seed, isWild) {
  const maker = new QueryMaker(seed, isWild);
  try {
    const length = maker.pick([0, 1, 7, 30, 30, 30, 200, 200, isWild ? 9000 : 200]);
    return { ...maker.query(length, 1 + maker.below(4)), setUp: maker.setUp };
  } catch (error) {
    if (error instanceof RangeError && /^(beyond 64 bits|not safe)$/.test(error.message)) return null;
    throw error;
  }
}
