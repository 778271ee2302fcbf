// A library that exports these without annotations must be able to name their types in its own declarations.
import { Comparer, Dictionary, EqualityComparer, from, HashSet, SortedSet, StringComparer } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { constant, gather, groupIds, joinIndices, table } from 'hashlinq/columns';

export const dictionary = new Dictionary<string, number>();
export const keys = dictionary.keys();
export const names = new HashSet(['a'], StringComparer.ordinalIgnoreCase);
export const sorted = new SortedSet([1]);
export const equality = EqualityComparer.by((text: string) => text.length);
export const order = Comparer.by((text: string) => text.length);
export const groups = from(['a']).groupBy((text) => text.length);
export const lookup = from(['a']).toLookup((text) => text.length);
export const ordered = from([1]).order();
export const stream = fromAsync([1]).orderBy((n) => n);
export const columns = [joinIndices([1], [1]), groupIds([1]), gather(new Int32Array(1), [0])] as const;
export const one = constant(1);
export const rows = table([{ k: 'a', n: 1 as number | undefined }]);
export const totals = rows
  .leftJoin(
    table({ k: ['a'], w: Float64Array.of(2) }),
    (a) => [a.k],
    (b) => [b.k],
    (a, b) => ({ ...a, w: b.w.times(a.n) }),
    EqualityComparer.default,
  )
  .summarizeBy(
    (r) => ({ k: r.k }),
    (g) => ({ total: g.sum((r) => r.w), mean: g.average((r) => r.n) }),
    EqualityComparer.default,
  )
  .orderBy((r) => r.k, StringComparer.ordinal);
export const totalRows = totals.toArray();
export const totalColumns = totals.toColumns();
