// Seeded chains and trees of joins on plain columns, with filters anywhere among them, each beside a model of nested loops.
// This is the shape of query that the engine rearranges most.
import { table } from 'hashlinq/columns';
import { random } from '../support/keys.js';

const MAX_ROWS = 6000;
const METHODS = ['join', 'join', 'join', 'join', 'leftJoin', 'rightJoin', 'fullJoin', 'semiJoin', 'antiJoin'];
const SPELLINGS = {
  dense: (n) => n,
  sparse: (n) => n * 1_000_003 - 5e7,
  fraction: (n) => n / 4,
  text: (n) => `key ${n}`,
  date: (n) => new Date(n * 864e5),
};

const plain = (value) => (value instanceof Date ? value.getTime() : value);
const mapValues = (record, convert) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value, name)]));
const pickFields = (fields, row) => mapValues(fields, (name) => row?.[name] ?? null);

function nestedLoops(method, outer, inner, matches, result) {
  if (method === 'rightJoin')
    return nestedLoops(
      'leftJoin',
      inner,
      outer,
      (b, a) => matches(a, b),
      (b, a) => result(a, b),
    );
  if (method === 'semiJoin' || method === 'antiJoin') {
    return outer.filter((a) => inner.some((b) => matches(a, b)) === (method === 'semiJoin'));
  }
  const rows = outer.flatMap((a) => {
    const found = inner.filter((b) => matches(a, b));
    return (found.length > 0 || method === 'join' ? found : [undefined]).map((b) => result(a, b));
  });
  const unmatched = method === 'fullJoin' ? inner.filter((b) => !outer.some((a) => matches(a, b))) : [];
  return [...rows, ...unmatched.map((b) => result(undefined, b))];
}

/** A query has its `table` and the `rows` of its model. Its `keys` hold keys of one spelling, and its `values` small integers. */
class JoinMaker {
  names = 0;
  made = [];

  constructor(seed) {
    this.random = random(seed);
    this.spell = this.pick(Object.values(SPELLINGS));
    this.domain = this.pick([6, 40, 300]);
  }

  below = (count) => Math.floor(this.random() * count);
  pick = (items) => items[this.below(items.length)];
  name = () => `c${this.names++}`;

  source() {
    const length = this.below(20) === 0 ? 0 : this.pick([5, this.domain, this.domain, this.domain * 4]);
    const [id, reference, value] = [this.name(), this.name(), this.name()];
    const nulls = this.pick([0, 0, 0.1]);
    const isSorted = this.below(2) === 0;
    const orNull = (cell) => (this.random() < nulls ? null : cell);
    const rows = Array.from({ length }, (_, row) => ({
      [id]: this.spell(
        isSorted ? Math.floor((row * this.domain) / Math.max(length, this.domain)) : (row * 7) % this.domain,
      ),
      [reference]: orNull(this.spell(this.below(this.domain))),
      [value]: orNull(this.below(10)),
    }));
    return { keys: [id, reference], values: [value], rows, table: this.stored(rows, [id, reference, value]) };
  }

  /** A table that is made at once or by appends, with up to two indexes. */
  stored(rows, names) {
    const ends = Array.from({ length: this.pick([0, 0, 1, 5]) }, () => this.below(rows.length)).sort((a, b) => a - b);
    let [made, ...batches] = [0, ...ends].map((start, i) => table(rows.slice(start, ends[i]), names));
    for (let left = this.below(3); left > 0; left--) {
      const key = this.pick([[names[0]], [names[1]], [names[0], names[2]]]);
      made = made.indexBy((row) => key.map((name) => row[name]));
    }
    return batches.reduce((all, batch) => all.concat(batch), made);
  }

  /** It has `build` for a table's row, and `of` for a record, which gives true, false or null. */
  condition(query, depth) {
    if (depth > 0 && this.below(2) === 0) {
      const [a, b, isOr] = [this.condition(query, depth - 1), this.condition(query, depth - 1), this.below(2) === 0];
      const shared = isOr && this.below(2) === 0 ? this.condition(query, 0) : null;
      const connect = (x, y, settling) => ({
        build: (row) => x.build(row)[settling ? 'or' : 'and'](y.build(row)),
        of: (row) => {
          const both = [x.of(row), y.of(row)];
          return both.includes(settling) ? settling : both.includes(null) ? null : !settling;
        },
      });
      return shared ? connect(connect(shared, a, false), connect(b, shared, false), true) : connect(a, b, isOr);
    }
    const [value, other, key] = [this.pick(query.values), this.pick(query.values), this.pick(query.keys)];
    const [least, some] = [this.below(8), this.spell(this.below(this.domain))];
    const strict = (names, test) => (row) =>
      names.some((name) => row[name] === null) ? null : test(...names.map((name) => plain(row[name])));
    return this.pick([
      { build: (row) => row[value].gt(least), of: strict([value], (x) => x > least) },
      { build: (row) => row[value].le(row[other]), of: strict([value, other], (x, y) => x <= y) },
      { build: (row) => row[value].eq(least).not(), of: strict([value], (x) => x !== least) },
      { build: (row) => row[key].lt(some), of: strict([key], (x) => x < plain(some)) },
      { build: (row) => row[key].eq(some), of: strict([key], (x) => x === plain(some)) },
      { build: (row) => row[value].isNull(), of: (row) => row[value] === null },
      { build: (row) => row[value].orElse(9).gt(least), of: (row) => (row[value] ?? 9) > least },
      { build: (row) => row[value].map((x) => x % 3 > 0), of: strict([value], (x) => x % 3 > 0) },
    ]);
  }

  where(query) {
    const { build, of } = this.condition(query, 2);
    return { ...query, table: query.table.where(build), rows: query.rows.filter(of) };
  }

  join(outer, depth) {
    const inner = this.below(6) === 0 ? this.pick(this.made) : this.query(depth - 1, this.below(3));
    const method = this.pick(METHODS);
    const pairs = [[this.pick(outer.keys), this.pick(inner.keys)]];
    if (this.below(5) === 0) pairs.push([this.pick(outer.values), this.pick(inner.values)]);
    const selectors = [0, 1].map((side) => (row) => pairs.map((pair) => row[pair[side]]));
    const matches = (a, b) => pairs.every(([x, y]) => a[x] !== null && plain(a[x]) === plain(b[y]));
    if (outer.rows.length * inner.rows.length > 2e6) return outer;
    if (method === 'semiJoin' || method === 'antiJoin') {
      return {
        ...outer,
        table: outer.table[method](inner.table, ...selectors),
        rows: nestedLoops(method, outer.rows, inner.rows, matches),
      };
    }
    const [left, right] = [outer, inner].map(({ keys, values }) =>
      Object.fromEntries([...keys, ...values].map((name) => [this.name(), name])),
    );
    const renamed = (list) =>
      [
        [left, outer],
        [right, inner],
      ].flatMap(([fields, side]) => Object.keys(fields).filter((name) => side[list].includes(fields[name])));
    const rows = nestedLoops(method, outer.rows, inner.rows, matches, (a, b) => ({
      ...pickFields(left, a),
      ...pickFields(right, b),
    }));
    if (rows.length > MAX_ROWS) return outer;
    const result = (a, b) => ({ ...mapValues(left, (name) => a[name]), ...mapValues(right, (name) => b[name]) });
    return {
      keys: renamed('keys'),
      values: renamed('values'),
      rows,
      table: outer.table[method](inner.table, ...selectors, result),
    };
  }

  summary(query) {
    const keys = [...new Set([this.pick(query.keys), this.pick(query.keys)])].slice(0, 1 + this.below(2));
    const [value, count, sum, first] = [this.pick(query.values), this.name(), this.name(), this.name()];
    const keyOf = (row) => Object.fromEntries(keys.map((name) => [name, row[name]]));
    const groups = new Map();
    for (const row of query.rows) {
      const spelling = JSON.stringify(keyOf(row));
      if (!groups.has(spelling)) groups.set(spelling, { ...keyOf(row), [count]: 0, [sum]: 0, [first]: row[value] });
      groups.get(spelling)[count]++;
      groups.get(spelling)[sum] += row[value] ?? 0;
    }
    const fields = (g) => ({ [count]: g.count(), [sum]: g.sum((r) => r[value]), [first]: g.first((r) => r[value]) });
    return {
      keys,
      values: [count, sum, first],
      rows: [...groups.values()],
      table: query.table.summarizeBy(keyOf, fields),
    };
  }

  order(query) {
    const name = this.pick(query.values);
    const rows = query.rows.toSorted((a, b) => (a[name] ?? -1) - (b[name] ?? -1));
    return { ...query, rows, table: query.table.orderBy((row) => row[name]) };
  }

  take(query) {
    const count = this.pick([3, 50, 700]);
    return { ...query, table: query.table.take(count), rows: query.rows.slice(0, count) };
  }

  concat(query) {
    const other = this.where(query);
    return { ...query, table: query.table.concat(other.table), rows: [...query.rows, ...other.rows] };
  }

  query(depth, steps) {
    let query = this.source();
    const operators = [
      'where',
      'where',
      'where',
      'summary',
      'order',
      'take',
      'concat',
      ...Array(depth > 0 ? 8 : 0).fill('join'),
    ];
    for (let step = 0; step < steps; step++) {
      this.made.push(query);
      const next = this[this.pick(operators)](query, depth);
      // Most queries would end without a row.
      if (next.rows.length > 0 || this.below(4) === 0) query = next;
    }
    return query;
  }
}

export function joinsOf(seed) {
  const maker = new JoinMaker(seed);
  const query = maker.query(2, 3 + maker.below(4));
  return maker.below(2) === 0 ? maker.where(query) : query;
}
