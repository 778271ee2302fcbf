// The LINQ-like libraries. None hashes composite keys or takes a hashing comparer, so each gets the baseline's keys.
import type { KeyForm } from '../data/keys.js';
import type { Key, Row, Tables } from '../data/tables.js';
import { addValues, doubleValue, isKept, type Job, pairValues, type Query, rowValue, stream, sumOf } from './job.js';
import { loadPeer, type Untyped } from './load-peer.js';

const first = (row: Row): Key => row.key;
const second = (row: Row): Key => row.part;

function primitiveKey(form: KeyForm): (row: Row) => Key {
  if (form === 'plain') return first;
  return form === 'nocase' ? (row) => (row.key as string).toLowerCase() : (row) => `${row.key}|${row.part}`;
}

export async function linqQueries(form: KeyForm): Promise<Record<Job, Query>> {
  const { default: Enumerable } = await loadPeer('linq');
  const keyOf = primitiveKey(form);
  const from = (rows: Iterable<Row>): Untyped => Enumerable.from(rows);
  const join = ({ inner, outer }: Tables): Untyped => from(outer).join(inner, keyOf, keyOf, addValues);
  const toCount = (key: Key, rows: Untyped): unknown => [key, rows.count()];
  return {
    join: (tables) => join(tables).toArray(),
    joinMany: (tables) => join(tables).toArray(),
    joinObjects: ({ inner, outer }) => from(outer).join(inner, keyOf, keyOf, pairValues).toArray(),
    joinForOf: (tables) => sumOf(join(tables)),
    joinGenerator: ({ inner, outer }) => from(stream(outer)).join(inner, keyOf, keyOf, addValues).toArray(),
    distinctBy: ({ outer }) => from(outer).distinct(keyOf).toArray(),
    countBy: ({ outer }) => from(outer).groupBy(keyOf, null, toCount).toArray(),
    groupBy: ({ outer }) =>
      from(outer)
        .groupBy(keyOf)
        .select((group: Untyped) => group.sum(rowValue))
        .toArray(),
    sort: ({ outer }) =>
      (form === 'tuple' ? from(outer).orderBy(first).thenByDescending(second) : from(outer).orderBy(keyOf)).toArray(),
    pipeline: ({ outer }) => from(outer).where(isKept).select(doubleValue).sum(),
  };
}

export async function ixQueries(form: KeyForm): Promise<Record<Job, Query>> {
  const { count, from, sum, toArray } = await loadPeer('ix/Ix.iterable');
  const operators = await loadPeer('ix/Ix.iterable.operators');
  const { distinct, filter, groupBy, innerJoin, map, orderBy, thenByDescending } = operators;
  const keyOf = primitiveKey(form);
  const join = (outer: Iterable<Row>, inner: Row[], result: unknown = addValues): Iterable<number> =>
    from(outer).pipe(innerJoin(inner, keyOf, keyOf, result));
  const toCount = (rows: Untyped): unknown => [rows.key, count(rows)];
  const order = form === 'tuple' ? [orderBy(first), thenByDescending(second)] : [orderBy(keyOf)];
  return {
    join: ({ inner, outer }) => toArray(join(outer, inner)),
    joinMany: ({ inner, outer }) => toArray(join(outer, inner)),
    joinObjects: ({ inner, outer }) => toArray(join(outer, inner, pairValues)),
    joinForOf: ({ inner, outer }) => sumOf(join(outer, inner)),
    joinGenerator: ({ inner, outer }) => toArray(join(stream(outer), inner)),
    distinctBy: ({ outer }) => toArray(from(outer).pipe(distinct({ keySelector: keyOf }))),
    countBy: ({ outer }) => toArray(from(outer).pipe(groupBy(keyOf), map(toCount))),
    groupBy: ({ outer }) =>
      toArray(
        from(outer).pipe(
          groupBy(keyOf),
          map((group: Untyped) => sum(group, { selector: rowValue })),
        ),
      ),
    sort: ({ outer }) => toArray(from(outer).pipe(...order)),
    pipeline: ({ outer }) => sum(from(outer).pipe(filter(isKept), map(doubleValue))),
  };
}

/** lodash has no join, so its users index one side with `keyBy` or `groupBy`, and loop over the other. */
export async function lodashQueries(form: KeyForm): Promise<Record<Job, Query>> {
  const { default: _ } = await loadPeer('lodash');
  const keyOf = primitiveKey(form);
  const join = <T>(outer: Iterable<Row>, inner: Row[], result: (outer: Row, inner: Row) => T): T[] => {
    const byKey: Record<Key, Row | undefined> = _.keyBy(inner, keyOf);
    const results: T[] = [];
    for (const row of outer) {
      const match = byKey[keyOf(row)];
      if (match) results.push(result(row, match));
    }
    return results;
  };
  return {
    join: ({ inner, outer }) => join(outer, inner, addValues),
    joinMany: ({ inner, outer }) => {
      const groups = _.groupBy(inner, keyOf);
      return _.flatMap(outer, (row: Row) => _.map(groups[keyOf(row)], (match: Row) => addValues(row, match)));
    },
    joinObjects: ({ inner, outer }) => join(outer, inner, pairValues),
    joinForOf: ({ inner, outer }) => sumOf(join(outer, inner, addValues)),
    joinGenerator: ({ inner, outer }) => join(stream(outer), inner, addValues),
    distinctBy: ({ outer }) => _.uniqBy(outer, keyOf),
    countBy: ({ outer }) => Object.entries(_.countBy(outer, keyOf)),
    groupBy: ({ outer }) => Object.values(_.groupBy(outer, keyOf)).map((group) => _.sumBy(group, rowValue)),
    sort: ({ outer }) =>
      form === 'tuple' ? _.orderBy(outer, [first, second], ['asc', 'desc']) : _.sortBy(outer, keyOf),
    pipeline: ({ outer }) => _.sumBy(_.filter(outer, isKept), doubleValue),
  };
}
