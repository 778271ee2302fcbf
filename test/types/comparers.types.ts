import {
  Bag,
  Comparer,
  Dictionary,
  Enumerable,
  EqualityComparer,
  from,
  HashSet,
  Lookup,
  MultiDictionary,
  OrderedDictionary,
  SortedDictionary,
  SortedSet,
  StringComparer,
} from 'hashlinq';
import { expectTypeOf } from 'vitest';

interface Person {
  id: number;
  name: string;
}
declare const people: Person[];
const loose = StringComparer.ordinalIgnoreCase;
type Loose = typeof loose;

// An inline comparer knows its rows.
from(people).distinct(EqualityComparer.by((p) => p.name, loose));
from(people).order(Comparer.by((p) => p.name, StringComparer.ordinal));
from(people).toHashSet(EqualityComparer.by((p) => p.id));
new HashSet(
  people,
  EqualityComparer.by((p) => p.id),
).has(people[0]);
new HashSet<Person>(EqualityComparer.by((p) => p.id));
new Dictionary<Person, number>(
  EqualityComparer.create(
    (a, b) => a.id === b.id,
    (p) => p.id,
  ),
);
// @ts-expect-error a string comparer for a number
EqualityComparer.by((p: Person) => p.id, loose);
// @ts-expect-error a string comparer for numbers
new HashSet([1], loose);

// The declared type decides the keys, not the comparer, which also takes null.
export const declared: [
  Dictionary<string, number>,
  Dictionary<string, number, Loose>,
  HashSet<string, Loose>,
  SortedSet<string>,
  SortedDictionary<string, number>,
  Bag<string>,
  OrderedDictionary<string, number>,
  MultiDictionary<string, number>,
] = [
  new Dictionary(loose),
  new Dictionary(loose),
  new HashSet(loose),
  new SortedSet(loose),
  new SortedDictionary(loose),
  new Bag(loose),
  new OrderedDictionary(loose),
  new MultiDictionary(loose),
];

// The comparer as part of the type.
declare function demand(dictionary: Dictionary<string, number, Loose>): void;
const inferred = new Dictionary([['a', 1]], loose);
demand(inferred);
demand(new Dictionary<string, number, Loose>(loose));
demand(
  from(people).toDictionary(
    (p) => p.name,
    (p) => p.id,
    loose,
  ),
);
expectTypeOf(inferred).toExtend<Dictionary<string, number>>();
expectTypeOf(inferred).toExtend<ReadonlyMap<string, number>>();
expectTypeOf(from(['a']).toHashSet(loose).comparer).toEqualTypeOf<Loose>();
// @ts-expect-error the default comparer
demand(new Dictionary([['a', 1]]));
// @ts-expect-error the default comparer
demand(new Dictionary());
// @ts-expect-error another comparer
demand(new Dictionary([['a', 1]], StringComparer.ordinal));
// @ts-expect-error another comparer
new Dictionary<string, number, Loose>(StringComparer.ordinal);
// @ts-expect-error no comparer
new Dictionary<string, number, Loose>();

export function generic<K>(comparer?: EqualityComparer<K>): Dictionary<K, number> {
  return comparer ? new Dictionary<K, number>(comparer) : new Dictionary<K, number>([], comparer);
}

// @ts-expect-error a lone function is a selector
from([1]).max((a: number, b: number) => a - b);
expectTypeOf(from(people).max({ compare: (a: Person, b: Person) => a.id - b.id })).toEqualTypeOf<Person>();
expectTypeOf(from(people).max((p) => p.id)).toEqualTypeOf<number>();
// @ts-expect-error made by toLookup
new Lookup();
// @ts-expect-error made by from
new Enumerable([1]);

expectTypeOf(new Dictionary(people.map((p) => [p.id, p]))).toEqualTypeOf<Dictionary<number, Person>>();
expectTypeOf(new Dictionary(new Map([['a', 1]]))).toEqualTypeOf<Dictionary<string, number>>();
expectTypeOf(new HashSet('abc')).toEqualTypeOf<HashSet<string>>();
expectTypeOf(new HashSet(['a'], loose)).toEqualTypeOf<HashSet<string, Loose>>();
export class Counts extends Dictionary<string, number> {}
// @ts-expect-error no comparer
new Dictionary<string, number, Loose>([['a', 1]]);
