import { EqualityComparer, from, StringComparer } from 'hashlinq';
import type { KeyForm } from '../data/keys.js';
import type { Row, Tables } from '../data/tables.js';
import { addValues, doubleValue, isKept, type Job, pairValues, type Query, rowValue, stream, sumOf } from './job.js';

export interface Keying {
  readonly keyOf: (row: Row) => unknown;
  readonly comparer?: EqualityComparer<unknown>;
}

export function keyingOf(form: KeyForm): Keying {
  switch (form) {
    case 'plain':
      return { keyOf: (row) => row.key };
    case 'nocase':
      return { keyOf: (row) => row.key, comparer: StringComparer.ordinalIgnoreCase as EqualityComparer<unknown> };
    case 'tuple':
      return { keyOf: (row) => [row.key, row.part] };
    case 'record':
      return { keyOf: (row) => ({ first: row.key, second: row.part }) };
    case 'comparer': {
      const comparer = EqualityComparer.create<Row>(
        (a, b) => a.key === b.key && a.part === b.part,
        (row) => Math.imul(row.key as number, 92821) + (row.part as number),
      );
      return { keyOf: (row) => row, comparer: comparer as EqualityComparer<unknown> };
    }
  }
}

function sortFor(form: KeyForm): Query {
  const first = (row: Row) => row.key as string;
  const second = (row: Row) => row.part;
  if (form === 'tuple') return ({ outer }) => from(outer).orderBy(first).thenByDescending(second).toArray();
  const comparer = form === 'nocase' ? StringComparer.ordinalIgnoreCase : undefined;
  return ({ outer }) => from(outer).orderBy(first, comparer).toArray();
}

export function hashlinqQuery(job: Job, form: KeyForm, { keyOf, comparer }: Keying = keyingOf(form)): Query {
  const join = ({ inner, outer }: Tables) => from(outer).join(inner, keyOf, keyOf, addValues, comparer);
  const queries: Record<Job, Query> = {
    join: (tables) => join(tables).toArray(),
    joinMany: (tables) => join(tables).toArray(),
    joinObjects: ({ inner, outer }) => from(outer).join(inner, keyOf, keyOf, pairValues, comparer).toArray(),
    joinForOf: (tables) => sumOf(join(tables)),
    joinGenerator: ({ inner, outer }) => from(stream(outer)).join(inner, keyOf, keyOf, addValues, comparer).toArray(),
    distinctBy: ({ outer }) => from(outer).distinctBy(keyOf, comparer).toArray(),
    countBy: ({ outer }) => from(outer).countBy(keyOf, comparer).toArray(),
    groupBy: ({ outer }) =>
      from(outer)
        .groupBy(keyOf, comparer)
        .select((group) => group.sum(rowValue))
        .toArray(),
    sort: sortFor(form),
    pipeline: ({ outer }) => from(outer).where(isKept).select(doubleValue).sum(),
  };
  return queries[job];
}
