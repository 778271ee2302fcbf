import {
  Dictionary,
  type Enumerable,
  engineStatus,
  from,
  HashSet,
  List,
  SortedDictionary,
  StringComparer,
} from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { joinIndices } from 'hashlinq/columns';
import { BlockingCollection, ConcurrentDictionary } from 'hashlinq/concurrent';
import { readCsv } from 'hashlinq/csv';
import { useThreads } from 'hashlinq/parallel';

const ages = new Dictionary([['ada', 36]], StringComparer.ordinalIgnoreCase);

export const asMap: ReadonlyMap<string, number> = ages;
export const wasm: boolean = engineStatus().wasm;
export const pairs: Enumerable<[string, [string, number]]> = from(new HashSet(['Ada'])).join(
  ages,
  (name) => name,
  ([name]) => name,
);
export const sorted: [string, number][] = [...new SortedDictionary(ages)];
export const streamed: Promise<number[]> = fromAsync(new List(['a']))
  .select(async (text) => text.length)
  .toArray();
export const rows: Int32Array = joinIndices([1], new Int32Array([1])).left;
export const shared: ReadonlyMap<string, number> = ConcurrentDictionary.attach(new ConcurrentDictionary(ages).handle);
export const taken: Promise<Date> = new BlockingCollection<Date>({ capacity: 1 }).takeAsync();
export const read: { paid: Date | null }[] = readCsv('paid', { columns: { paid: 'date' } }).toArray();
export const threads: Promise<number> = useThreads();

// @ts-expect-error The keys are strings.
ages.get(1);
// @ts-expect-error Only an ordered query has `thenBy`.
from([1]).thenBy((n) => n);
// @ts-expect-error Internal members are not declared.
ages.addBlock;
