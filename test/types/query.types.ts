import {
  type Dictionary,
  Enumerable,
  EqualityComparer,
  from,
  type Grouping,
  type HashSet,
  type List,
  type Lookup,
  type OrderedEnumerable,
  StringComparer,
} from 'hashlinq';

// Never run: the compiler checks this file. `typeOf(value).is<Type>()` compiles only if the type is exactly that.

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
declare function typeOf<A>(value: A): { is<B>(...mismatch: Same<A, B> extends true ? [] : [never]): void };
declare function elementOf<A>(query: Enumerable<A>): ReturnType<typeof typeOf<A>>;

// @ts-expect-error: the check itself can fail
elementOf(from([1])).is<number | undefined>();

interface Order {
  id: number;
  email: string;
  discount: number | null;
}
interface Client {
  email: string | null;
  country: string;
}
declare class Animal {
  name: string;
}
declare class Dog extends Animal {
  bark(): void;
}

declare const numbers: Enumerable<number>;
declare const words: Enumerable<string>;
declare const mixed: Enumerable<string | number | Date | null>;
declare const animals: Enumerable<Animal>;
declare const dogs: Enumerable<Dog>;
declare const orders: Enumerable<Order>;
declare const clients: readonly Client[];
const ignoreCase = StringComparer.ordinalIgnoreCase;
type IgnoreCase = typeof ignoreCase;
const email = <E>(row: { email: E }): E => row.email;
const isString = (value: unknown): value is string => typeof value === 'string';

// Sources
elementOf(from(new Map<string, number>())).is<[string, number]>();
elementOf(from(new Int32Array(1))).is<number>();
elementOf(Enumerable.sequence(1n, 2n, 1n)).is<bigint>();
// @ts-expect-error: numbers and bigints do not mix
Enumerable.sequence(1, 2n, 1);
// @ts-expect-error: not iterable
from(1);

// A query of a subtype serves as one of the supertype, and not the reverse.
dogs satisfies Enumerable<Animal>;
dogs.groupBy((dog) => dog.name) satisfies Enumerable<Grouping<string, Animal>>;
// @ts-expect-error: not every animal is a dog
animals satisfies Enumerable<Dog>;

// Narrowing
elementOf(mixed.where(isString)).is<string>();
elementOf(mixed.where((value) => value !== null)).is<string | number | Date>();
elementOf(mixed.takeWhile(isString)).is<string>();
elementOf(mixed.ofType('number')).is<number>();
elementOf(mixed.ofType('object')).is<Date>();
elementOf(mixed.ofType(Date)).is<Date>();
elementOf(mixed.ofType(String)).is<string>();
elementOf(animals.ofType(Dog)).is<Dog>();
elementOf(dogs.ofType(Animal)).is<Dog>();
elementOf(from<'a' | 1>([]).ofType('string')).is<'a'>();
elementOf(from<unknown>([]).ofType('bigint')).is<bigint>();
elementOf(animals.cast(Dog)).is<Dog>();
elementOf(mixed.cast('string')).is<string>();
typeOf(mixed.first(isString)).is<string>();
typeOf(mixed.lastOrDefault(isString)).is<string | undefined>();
// @ts-expect-error: not a typeof name
mixed.ofType('int');

// Projecting and combining
elementOf(
  words.selectMany(
    (word) => word,
    (word, letter) => word.length + letter.length,
  ),
).is<number>();
elementOf(words.index()).is<[index: number, item: string]>();
elementOf(words.chunk(2)).is<string[]>();
elementOf(words.concat([1])).is<string | number>();
elementOf(words.defaultIfEmpty()).is<string | undefined>();
elementOf(words.defaultIfEmpty('')).is<string>();
elementOf(words.zip(numbers)).is<[string, number]>();
elementOf(words.zip(numbers, [true])).is<[string, number, boolean]>();
elementOf(words.zip(numbers, (word, n) => word.repeat(n))).is<string>();
typeOf(words.order().pipe((sorted) => sorted.thenBy((word) => word.length).count())).is<number>();

// Joins type their missing side.
elementOf(
  orders.join(
    clients,
    (o) => o.email,
    (c) => c.email,
  ),
).is<[outer: Order, inner: Client]>();
elementOf(orders.join(clients, email, email, ignoreCase)).is<[outer: Order, inner: Client]>();
elementOf(
  orders.join(
    clients,
    (o) => o.email,
    (c) => c.email,
    (o, c) => c.country + o.id,
    ignoreCase,
  ),
).is<string>();
elementOf(orders.leftJoin(clients, email, email)).is<[outer: Order, inner: Client | undefined]>();
elementOf(orders.rightJoin(clients, email, email)).is<[outer: Order | undefined, inner: Client]>();
elementOf(orders.fullJoin(clients, email, email)).is<[outer: Order | undefined, inner: Client | undefined]>();
elementOf(orders.leftJoin(clients, email, email, (_, c) => c)).is<Client | undefined>();
elementOf(orders.groupJoin(clients, email, email, (_, matches) => matches)).is<Enumerable<Client>>();
elementOf(orders.antiJoin(clients, email, email, ignoreCase)).is<Order>();
elementOf(orders.crossJoin(clients)).is<[outer: Order, inner: Client]>();
elementOf(
  orders.join(
    clients,
    (o) => [o.email, o.id],
    (c) => [c.email, 1],
    (o) => o.id,
  ),
).is<number>();
// @ts-expect-error: a number never equals a string
orders.semiJoin(clients, (o) => o.id, email);
// @ts-expect-error: a string comparer on numbers
numbers.distinct(ignoreCase);

// Grouping
elementOf(orders.groupBy((o) => o.email, ignoreCase)).is<Grouping<string, Order>>();
elementOf(orders.groupBy(email, (o) => o.id)).is<Grouping<string, number>>();
elementOf(
  orders.groupBy(
    email,
    (o) => o.id,
    (_, ids) => ids.sum(),
    ignoreCase,
  ),
).is<number>();
elementOf(orders.groupBy(email, undefined, (_, group) => group.first())).is<Order>();
elementOf(orders.countBy(email)).is<[key: string, count: number]>();
elementOf(orders.aggregateBy(email, 0, (sum, o) => sum + o.id)).is<[key: string, total: number]>();
elementOf(
  orders.aggregateBy(
    email,
    (): number[] => [],
    (ids, o) => [...ids, o.id],
  ),
).is<[key: string, total: number[]]>();

// thenBy exists on an ordered query only.
typeOf(
  orders.orderBy(email, ignoreCase).thenByDescending(
    (o) => o.id,
    (a, b) => a - b,
  ),
).is<OrderedEnumerable<Order>>();
// @ts-expect-error: not ordered
orders.thenBy(email);
// @ts-expect-error: no longer ordered
orders.orderBy(email).take(1).thenBy(email);

// Defaults and totals
typeOf(numbers.firstOrDefault()).is<number | undefined>();
typeOf(numbers.firstOrDefault(0)).is<number>();
typeOf(numbers.firstOrDefault(null)).is<number | null>();
typeOf(numbers.firstOrDefault((n) => n > 0)).is<number | undefined>();
typeOf(numbers.singleOrDefault((n) => n > 0, 0)).is<number>();
typeOf(numbers.elementAtOrDefault(1)).is<number | undefined>();
typeOf(orders.sum((o) => o.discount)).is<number>();
typeOf(from([1n]).sum()).is<bigint | 0>();
typeOf(numbers.average()).is<number>();
typeOf(orders.average((o) => o.discount)).is<number | null>();
typeOf(words.min(ignoreCase)).is<string>();
typeOf(from([1, undefined]).max()).is<number | null>();
typeOf(orders.max((o) => o.id)).is<number>();
typeOf(
  orders.minBy(
    (o) => o.discount,
    (a, b) => a - b,
  ),
).is<Order>();
typeOf(words.aggregate(0, (length, word) => length + word.length, String)).is<string>();
// @ts-expect-error: strings have no sum
words.sum();
// @ts-expect-error: a function is a predicate, and this one does not fit
numbers.firstOrDefault((word: string) => word);

// Results
typeOf(words.toList()).is<List<string>>();
typeOf(words.toHashSet()).is<HashSet<string>>();
typeOf(words.toHashSet(ignoreCase)).is<HashSet<string, IgnoreCase>>();
typeOf(words.index().toMap()).is<Map<number, string>>();
typeOf(orders.countBy(email).toDictionary()).is<Dictionary<string, number>>();
typeOf(orders.countBy(email).toDictionary(ignoreCase)).is<Dictionary<string, number, IgnoreCase>>();
typeOf(orders.toDictionary((o) => o.email, ignoreCase)).is<Dictionary<string, Order, IgnoreCase>>();
typeOf(
  orders.toDictionary(
    (o) => o.email,
    (o) => o.id,
    ignoreCase,
  ),
).is<Dictionary<string, number, IgnoreCase>>();
typeOf(orders.toLookup(email, (o) => o.id)).is<Lookup<string, number>>();
// @ts-expect-error: not pairs
words.toDictionary();
// @ts-expect-error: a case-sensitive dictionary does not serve as a case-insensitive one
orders.toDictionary(email, StringComparer.ordinal) satisfies Dictionary<string, Order, IgnoreCase>;

// A comparer accepts null, but does not widen the key that an arrow function selects.
elementOf(orders.countBy((o) => o.email, ignoreCase)).is<[key: string, count: number]>();
typeOf(orders.toLookup((o) => o.email, ignoreCase)).is<Lookup<string, Order>>();
typeOf(orders.max((o) => o.email, ignoreCase)).is<string>();
typeOf(orders.minBy((o) => o.email, ignoreCase)).is<Order>();
elementOf(orders.exceptBy(['a'], (o) => o.email, ignoreCase).orderBy((o) => o.email, ignoreCase)).is<Order>();
typeOf(orders.toDictionary((o) => o.id, EqualityComparer.default).get(1)).is<Order | undefined>();
// @ts-expect-error: a string comparer on a number key
orders.groupBy((o) => o.id, ignoreCase);
// @ts-expect-error: a string comparer on a number key
orders.toDictionary((o) => o.id, ignoreCase);
// @ts-expect-error: a string comparer on a number key
orders.orderBy((o) => o.id, ignoreCase);
