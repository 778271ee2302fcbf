import type { EqualityComparer } from '../../comparers/types.js';

// The types that keep a join from compiling when its keys can never be equal. A join infers each side's key apart, as
// `const K extends JoinKey`, and takes `this: KeysCanBeEqual<…>`. Whatever is in doubt compiles.

/** Any value. As a constraint it makes each array literal in a key a tuple, and a mutable one. */
export type JoinKey = NonNullable<unknown> | null | undefined | [] | JoinKey[] | { [field: string]: JoinKey };

export type KeyComparer<K> = EqualityComparer<K> | undefined;

/** Asks for nothing if keys `A` and `B` can be equal under comparer `C`, and else for an index that no query has. */
export type KeysCanBeEqual<A, B, C = undefined> = Record<Demand<NonNullable<A>, NonNullable<B>, C>, unknown>;

/**
 * In generic code this stays unresolved, and the compiler goes by its branches. It leaves out one that is `any`, which
 * is why generic keys pass.
 */
// biome-ignore lint/suspicious/noExplicitAny: see above
type Demand<A, B, C> = true extends CanMatch<A, B, C> ? never : any;

/** A comparer may call anything equal, but one for tuples needs keys of their shape. */
type CanMatch<A, B, C> =
  C extends EqualityComparer<infer Key>
    ? [A | B] extends [readonly unknown[]]
      ? Both<CanEqual<A, TuplesIn<Key>>, CanEqual<B, TuplesIn<Key>>>
      : true
    : CanEqual<A, B>;

type TuplesIn<Key> = Extract<Key, readonly [unknown, ...unknown[]]>;

type Both<A, B> = true extends A ? (true extends B ? true : false) : false;

/** Includes `true` if some member of `A` can equal some member of `B`. It looks four levels deep. */
type CanEqual<A, B, Depth extends 0[] = []> = true extends
  | IsVague<A>
  | IsVague<B>
  | (Depth['length'] extends 4 ? true : false)
  ? true
  : A extends unknown
    ? B extends unknown
      ? [A, B] extends [Primitive, unknown] | [unknown, Primitive]
        ? PrimitivesMeet<A, B>
        : ObjectsMeet<A, B, [...Depth, 0]>
      : never
    : never;

type Primitive = string | number | bigint | boolean | symbol | null | undefined;

type IsVague<T> = unknown extends T ? true : [T] extends [never] ? true : false;

type Related<A, B> = [A] extends [B] ? true : [B] extends [A] ? true : false;

/** The text of an enum's member is that of its value. */
type PrimitivesMeet<A, B> = [A, B] extends [Primitive, Primitive]
  ? [A & B] extends [never]
    ? [A, B] extends [string, string] | [number, number]
      ? Related<`${A & (string | number)}`, `${B & (string | number)}`>
      : false
    : true
  : Related<A, B>;

type ObjectsMeet<A, B, Depth extends 0[]> = A extends readonly unknown[]
  ? B extends readonly unknown[]
    ? ArraysMeet<A, B, Depth>
    : Related<A, B>
  : B extends readonly unknown[]
    ? Related<A, B>
    : RecordsMeet<A, B, Depth>;

type ArraysMeet<A extends readonly unknown[], B extends readonly unknown[], Depth extends 0[]> = [
  A['length'] & B['length'],
] extends [never]
  ? false
  : [Places<A> | Places<B>] extends [never]
    ? CanEqual<A[number], B[number], Depth>
    : PartsMeet<A, B, Places<A> | Places<B>, Depth>;

type Places<T> = RequiredIn<T, keyof T & `${number}`>;

/** An object literal has the fields that it shows. A value of a declared type may have more. */
type RecordsMeet<A, B, Depth extends 0[]> = true extends
  | Both<Lacks<A, B>, IsLiteral<A> | Lacks<B, A>>
  | Both<Lacks<B, A>, IsLiteral<B>>
  ? false
  : true extends Both<Related<A, B>, true extends IsLiteral<A> | IsLiteral<B> ? false : true>
    ? true
    : PartsMeet<A, B, (RequiredIn<A> | RequiredIn<B>) & keyof A & keyof B, Depth>;

type RequiredIn<T, Field extends keyof T = keyof T> = Field extends unknown
  ? NonNullable<unknown> extends Pick<T, Field>
    ? never
    : Field
  : never;

/** Whether `B` requires a field that `A` does not know. */
type Lacks<A, B> = [RequiredIn<B>] extends [keyof A] ? false : true;

/** What a `const` type parameter makes of a literal: a type without a name, with fields that are all read-only. */
type IsLiteral<T> = [keyof T] extends [never]
  ? false
  : T extends Record<string, unknown>
    ? (<X>() => X extends T ? 1 : 0) extends <X>() => X extends Readonly<T> ? 1 : 0
      ? true
      : false
    : false;

type PartsMeet<A, B, Part, Depth extends 0[]> = false extends (
  Part extends unknown
    ? true extends CanEqual<PartOf<A, Part>, PartOf<B, Part>, Depth>
      ? true
      : false
    : never
)
  ? false
  : true;

type PartOf<T, Part> = Part extends keyof T ? T[Part] : T[number & keyof T];
