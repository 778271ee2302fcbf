import { readFileSync } from 'node:fs';
import { Enumerable, from } from 'hashlinq';
import { expect, it } from 'vitest';

// Printed on .NET 10 by:
// typeof(Enumerable).GetMethods(BindingFlags.Public | BindingFlags.Static).Select(m => m.Name).Distinct().Order()
const DOTNET_NAMES = `
  Aggregate AggregateBy All Any Append AsEnumerable Average Cast Chunk Concat Contains Count CountBy DefaultIfEmpty
  Distinct DistinctBy ElementAt ElementAtOrDefault Empty Except ExceptBy First FirstOrDefault GroupBy GroupJoin Index
  InfiniteSequence Intersect IntersectBy Join Last LastOrDefault LeftJoin LongCount Max MaxBy Min MinBy OfType Order
  OrderBy OrderByDescending OrderDescending Prepend Range Repeat Reverse RightJoin Select SelectMany Sequence
  SequenceEqual Shuffle Single SingleOrDefault Skip SkipLast SkipWhile Sum Take TakeLast TakeWhile ThenBy
  ThenByDescending ToArray ToDictionary ToHashSet ToList ToLookup TryGetNonEnumeratedCount Union UnionBy Where Zip`
  .trim()
  .split(/\s+/)
  .map((name) => name[0].toLowerCase() + name.slice(1));

const STATICS = ['empty', 'infiniteSequence', 'range', 'repeat', 'sequence'];

it('has all 74 names of System.Linq.Enumerable', () => {
  const ordered = from([1]).order();
  const missing = DOTNET_NAMES.filter(
    (name) => typeof (STATICS.includes(name) ? Enumerable : ordered)[name] !== 'function',
  );
  expect(DOTNET_NAMES).toHaveLength(74);
  expect(missing).toEqual([]);
});

it('has thenBy on ordered queries only', () => {
  expect('thenBy' in from([1])).toBe(false);
  expect('thenBy' in from([1]).order().take(1)).toBe(false);
  expect('thenBy' in from([1]).order().asEnumerable()).toBe(false);
});

it('lists every operator in the reference', () => {
  const reference = readFileSync(new URL('../../docs/operators.md', import.meta.url), 'utf8');
  const hooks = [
    'constructor',
    'derive',
    'deriveOrdered',
    'answer',
    'adopt',
    'checkCallback',
    'makeEnumerable',
    'makeGrouping',
    'asymmetricMatch',
  ];
  const methods = Object.getOwnPropertyNames(Enumerable.prototype).filter((name) => !hooks.includes(name));
  const undocumented = [...DOTNET_NAMES, ...methods].filter((name) => !new RegExp(`[\`.]${name}[(\`]`).test(reference));
  expect(undocumented).toEqual([]);
});
