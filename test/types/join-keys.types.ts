// biome-ignore-all format: a join on each line, for the comments that expect an error
// biome-ignore-all lint/suspicious/noExplicitAny: users have such keys

import { type Enumerable, EqualityComparer, from, StringComparer } from 'hashlinq';
import { type AsyncEnumerable, fromAsync, type NotPromise } from '../../src/async/index.js';

// Never run: the compiler checks this file.

enum Colour {
  Red = 'red',
  Blue = 'blue',
}
enum Level {
  Low,
  High,
}
type Brand<Name> = string & { brand: Name };
type Person = { id: number };
type Employee = { id: number; salary: number };
interface Tree {
  id: number;
  parent: Tree | null;
  children: Tree[];
}
interface Forest {
  id: number | null;
  parent: Forest;
  children: Tree[];
}
declare class Money {
  equals(other: unknown): boolean;
  hashCode(): number;
}
declare class Euro extends Money {
  cents: number;
}

interface Row {
  id: number;
  name: string;
  big: bigint;
  date: Date;
  flag: boolean;
  maybeId: number | null;
  maybeName?: string;
  either: string | number;
  kind: 'red' | 'blue';
  other: 'blue' | 'green';
  size: 's' | 'm';
  colour: Colour;
  level: Level;
  user: Brand<'user'>;
  order: Brand<'order'>;
  anything: any;
  unknown: unknown;
  object: object;
  something: NonNullable<unknown>;
  ids: number[];
  names: readonly string[];
  parts: (string | number)[];
  pair: readonly [number, string];
  optional: [number, string?];
  rest: [string, ...number[]];
  person: Person;
  employee: Employee;
  loose: { id: number; name?: string };
  fields: Record<string, number>;
  tree: Tree;
  forest: Forest;
  money: Money;
  euro: Euro;
  bytes: Uint8Array;
}
declare const rows: Row[];
const query = from(rows);
const stream = fromAsync(rows);
const ignoreCase = StringComparer.ordinalIgnoreCase;

// Keys that can never be equal.

// @ts-expect-error: swapped parts
query.join(rows, (x) => [x.id, x.name], (y) => [y.name, y.id]);
// @ts-expect-error: with annotations and a result
query.join(rows, (x: Row) => [x.id, x.name], (y: Row) => [y.name, y.id], (x: Row) => x.id);
// @ts-expect-error: with the place of the result left empty
query.join(rows, (x) => [x.id, x.name], (y) => [y.name, y.id], undefined, undefined);
// @ts-expect-error: with a comparer for tuples
query.join(rows, (x) => [x.name, x.id], (y) => [y.id, y.name], EqualityComparer.tuple(ignoreCase, EqualityComparer.default));
// @ts-expect-error: a longer inner key
query.join(rows, (x) => [x.id], (y) => [y.id, y.id]);
// @ts-expect-error: a longer outer key
query.join(rows, (x) => [x.id, x.id], (y) => [y.id]);
// @ts-expect-error: nested
query.join(rows, (x) => [x.id, [x.id, x.name]], (y) => [y.id, [y.name, y.id]]);
// @ts-expect-error: nested in a record
query.join(rows, (x) => ({ key: [x.id, x.name] }), (y) => ({ key: [y.name, y.id] }));
// @ts-expect-error: behind a condition
query.join(rows, (x) => (x.flag ? [x.id, x.name] : null), (y) => { return [y.name, y.id]; });
// @ts-expect-error: against a declared tuple
query.join(rows, (x) => [x.name, x.id], (y) => y.pair);
// @ts-expect-error: against an array
query.join(rows, (x) => [x.id, x.name], (y) => y.ids);
// @ts-expect-error: other fields
query.join(rows, (x) => ({ id: x.id }), (y) => ({ key: y.id }));
// @ts-expect-error: more inner fields
query.join(rows, (x) => ({ id: x.id }), (y) => ({ id: y.id, name: y.name }));
// @ts-expect-error: more outer fields
query.join(rows, (x) => ({ id: x.id, name: x.name }), (y) => ({ id: y.id }));
// @ts-expect-error: a field of another type
query.join(rows, (x) => ({ id: x.id }), (y) => ({ id: y.name }));
// @ts-expect-error: a tuple and a record
query.join(rows, (x) => [x.id], (y) => ({ id: y.id }));
// @ts-expect-error: a tuple and its part
query.join(rows, (x) => [x.id], (y) => y.id);
// @ts-expect-error: null keys match nothing
query.join(rows, (x) => x.maybeId, (y) => y.maybeName ?? null);
// @ts-expect-error: a number and a bigint
query.join(rows, (x) => [x.id, x.big], (y) => [y.big, y.id]);
// @ts-expect-error: a date and a string
query.join(rows, (x) => x.date, (y) => y.name);
// @ts-expect-error: unrelated classes
query.join(rows, (x) => x.date, (y) => y.money);
// @ts-expect-error: no literal in common
query.join(rows, (x) => [x.kind, x.name], (y) => [y.size, y.name]);
// @ts-expect-error: other brands
query.join(rows, (x) => x.user, (y) => y.order);
// @ts-expect-error: a comparer for another type
query.join(rows, (x) => x.name, (y) => y.id, ignoreCase);
// @ts-expect-error: not the type that was given
query.join<Row, number>(rows, (x) => x.id, (y) => y.name);
// @ts-expect-error: in every join
query.leftJoin(rows, (x) => [x.id, x.name], (y) => [y.name, y.id]);
// @ts-expect-error: in every join
query.rightJoin(rows, (x) => [x.id, x.name], (y) => [y.name, y.id]);
// @ts-expect-error: in every join
query.fullJoin(rows, (x) => [x.id, x.name], (y) => [y.name, y.id]);
// @ts-expect-error: in every join
query.groupJoin(rows, (x) => [x.id, x.name], (y) => [y.name, y.id]);
// @ts-expect-error: in every join
query.semiJoin(rows, (x) => [x.id, x.name], (y) => [y.name, y.id]);
// @ts-expect-error: in every join
query.antiJoin(rows, (x) => [x.id, x.name], (y) => [y.name, y.id]);
// @ts-expect-error: in every join
stream.join(rows, (x) => [x.id, x.name], (y) => [y.name, y.id]);
// @ts-expect-error: in every join
stream.leftJoin(rows, (x) => [x.id, x.name], (y) => [y.name, y.id]);
// @ts-expect-error: in every join
stream.rightJoin(rows, (x) => [x.id, x.name], (y) => [y.name, y.id]);
// @ts-expect-error: in every join
stream.fullJoin(rows, (x) => [x.id, x.name], (y) => [y.name, y.id]);
// @ts-expect-error: in every join
stream.groupJoin(rows, (x) => [x.id, x.name], (y) => [y.name, y.id]);
// @ts-expect-error: in every join
stream.semiJoin(rows, (x) => [x.id, x.name], (y) => [y.name, y.id]);
// @ts-expect-error: in every join
stream.antiJoin(rows, (x) => [x.id, x.name], (y) => [y.name, y.id]);
// @ts-expect-error: more fields
stream.leftJoin(rows, (x) => ({ id: x.id }), (y) => ({ id: y.id, name: y.name }), (x) => x);

// Keys that can be equal.

query.join(rows, (x) => [x.id, x.name], (y) => [y.id, y.name]);
query.join(rows, (x) => [x.maybeId, x.name], (y) => [y.id, y.maybeName]);
stream.join(rows, (x) => [x.maybeId, x.name], (y) => [y.id, y.maybeName], (x, y) => x.id + y.id);
query.join(rows, (x) => ({ id: x.maybeId, name: x.name }), (y) => ({ name: y.maybeName, id: y.id }));
query.join(rows, (x) => [x.id, null], (y) => [y.id, y.maybeId]);
query.join(rows, (x) => x.maybeId, (y) => y.either);
query.join(rows, (x) => x.kind, (y) => y.name);
query.join(rows, (x) => [x.kind, x.name], (y) => [y.other, 'a']);
query.join(rows, (x) => [x.colour, x.name, x.level, x.id], (y) => [y.kind, y.colour, 1, y.level]);
query.join(rows, (x) => [x.user, x.flag], (y) => [y.name, true]);
query.join(rows, (x) => `${x.id}-${x.name}`, (y) => `${y.name}-${y.id}`);
query.join(rows, (x) => [x.anything, x.id], (y) => [y.name, y.unknown]);
query.join(rows, (x) => x.unknown, (y) => [y.id]);
query.join(rows, (x) => [x.id], (y) => y.anything);
query.join(rows, (x) => [x.object, x.object, x.something], (y) => [[y.id], { id: y.id }, y.id]);
query.join(rows, (x) => x.pair, (y) => [y.id, y.name]);
query.join(rows, (x) => [x.id, x.name] as const, (y) => y.parts);
query.join(rows, (x) => x.names, (y) => [y.name, y.name]);
query.join(rows, (x) => x.ids, (y) => y.parts);
query.join(rows, (x) => x.optional, (y) => [y.id]);
query.join(rows, (x) => x.rest, (y) => [y.name, y.id, y.id]);
query.join(rows, (x) => [...x.ids, x.name], (y) => [y.id, y.name]);
query.join(rows, (x) => (x.flag ? [x.id] : [x.id, x.name]), (y) => [y.id, y.name]);
query.join(rows, (x) => x.person, (y) => y.employee);
query.join(rows, (x) => x.person, (y) => ({ id: y.id }));
query.join(rows, (x) => x.loose, (y) => ({ id: y.id }));
query.join(rows, (x) => x.fields, (y) => ({ id: y.id }));
query.join(rows, (x) => x.tree, (y) => y.forest);
query.join(rows, (x) => [x.money, x.date, x.bytes], (y) => [y.euro, y.date, y.bytes]);
query.join(rows, (x) => x, (y) => y);
query.join(rows, () => null, (y) => y.id);
query.join(rows, () => 0, () => 0);
query.join(rows, () => {}, () => {});
query.join([], (x) => x.id, (y) => y);
const named = (row: Row) => [row.id, row.name];
query.join(rows, named, (y) => [y.id, y.name]);

// A comparer decides for itself.

declare const loose: EqualityComparer<(string | number)[]>;
declare const nested: EqualityComparer<{ parts: number[] }>;
declare const optional: EqualityComparer<string> | undefined;
query.join(rows, (x) => x.kind, (y) => y.size, ignoreCase);
query.join(rows, (x) => x.maybeName, (y) => y.name, optional);
query.join(rows, (x) => [x.name, x.id], (y) => [y.maybeName, y.id], EqualityComparer.tuple(ignoreCase, EqualityComparer.default));
query.join(rows, (x) => [x.name, 'A'], (y) => [y.name, 'a'], (x) => x, EqualityComparer.tuple(ignoreCase, ignoreCase));
query.join(rows, (x) => ({ name: x.name }), (y) => ({ name: y.name }), EqualityComparer.record({ name: ignoreCase }));
query.join(rows, (x) => [x.id, x.name], (y) => [y.name, y.id], EqualityComparer.set());
query.join(rows, (x) => [x.id], (y) => [y.id, y.id], EqualityComparer.by((key: number[]) => key[0]));
query.join(rows, (x: Row) => [x.id, x.name], (y: Row) => [y.name, y.id], EqualityComparer.by((key) => key.sort().join()));
query.join(rows, (x) => x.name, (y) => y.name, (x) => x.id, EqualityComparer.by((key: string) => key.trim()));
query.join(rows, (x) => x.either, (y) => y.id, EqualityComparer.by(String));
query.join(rows, (x) => [x.id, x.name], (y) => [y.name, y.id], undefined, loose);
query.join(rows, (x) => ({ parts: [x.id] }), (y) => ({ parts: [y.id, y.id] }), nested);
query.semiJoin(rows, (x) => [x.id], (y) => [y.id, 1], { equals: (a, b) => a[0] === b[0], hashCode: (key) => key[0] });
stream.antiJoin(rows, (x) => [x.id, x.name], (y) => [y.name, y.id], loose);

// Type arguments.

query.join<Row, number>(rows, (x) => x.id, (y) => y.maybeId);
query.join<Row, unknown>(rows, (x) => x.id, (y) => y.name);
query.join<Row, [number, 'a'], string>(rows, (x: Row) => [x.id, 'a'], (y: Row) => [y.id, 'a'], (x) => x.name);
query.leftJoin<Row, string, number>(rows, (x) => x.name, (y) => y.name, (x) => x.id, ignoreCase);
query.semiJoin<Row, string>(rows, (x) => x.name, (y) => y.name, ignoreCase);
stream.groupJoin<Row, string>(rows, (x) => x.name, (y) => y.name, undefined, ignoreCase);

// Generic code.

export function generic<T, K, Keyed extends { id: number; key: K }, Field extends keyof T>(
  items: Enumerable<T>,
  later: AsyncEnumerable<T>,
  keyed: Keyed[],
  field: Field,
  key: (item: T) => K,
  laterKey: (item: T) => NotPromise<K>,
  comparer?: EqualityComparer<K>,
) {
  items.join(items, key, key);
  items.join(items, key, key, comparer);
  items.join(items, key, key, (x, y) => [x, y], comparer);
  items.join(keyed, key, (y) => y.key);
  items.join(items, (x) => x, (y) => y);
  items.join(items, (x) => x[field], (y) => y[field]);
  items.join(keyed, (x) => [key(x), 1], (y) => [y.key, y.id]);
  items.semiJoin(keyed, (x) => ({ key: key(x) }), (y) => ({ key: y.key }));
  items.join<T, K>(items, key, key, comparer);
  from(keyed).join(rows, (x) => x.id, (y) => y.id);
  later.join(later, laterKey, laterKey);
  later.leftJoin(items, laterKey, laterKey, comparer);
}
