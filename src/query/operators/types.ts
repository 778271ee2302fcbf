// The types that the signatures of `Enumerable` are made of.
//
// Users cannot import these, so one that can stand in an inferred type is written `[…][0]`. That leaves it without a
// name, and the compiler spells it out in hovers and in users' declaration files.

export type Nullish = null | undefined;

/** Any function, in the signature that implements a set of overloads. */
export type Callback = (...parts: never[]) => unknown;

/** Refuses a function, which would be taken for a predicate. */
export type NotFunction<D> = D extends Callback ? never : unknown;

/** What `min` and `max` give: `null` only if the values can be null. */
export type Extreme<T> = [T extends null | undefined ? null : T][0];

type TypeNames = {
  string: string;
  number: number;
  bigint: bigint;
  boolean: boolean;
  symbol: symbol;
  undefined: undefined;
  object: object;
  function: (...parts: never[]) => unknown;
};

/** A class or a `typeof` name. */
export type TypeToken = keyof TypeNames | (abstract new (...parts: never[]) => unknown);

export type TypeOf<Type> = [
  Type extends keyof TypeNames
    ? TypeNames[Type]
    : Type extends StringConstructor
      ? string
      : Type extends NumberConstructor
        ? number
        : Type extends BooleanConstructor
          ? boolean
          : Type extends abstract new (
                ...parts: never[]
              ) => infer Instance
            ? Instance
            : never,
][0];

/** The members of `T` that pass a type test. */
export type OfType<T, Type> = [
  unknown extends T
    ? TypeOf<Type>
    : Narrow<Type extends 'object' ? Exclude<T, TypeNames['function']> : T, TypeOf<Type>>,
][0];

/** As a type guard narrows: the members that fit, or else the intersection. */
type Narrow<T, U> = [Fitting<T, U>] extends [never] ? T & U : Fitting<T, U>;
type Fitting<T, U> = T extends U ? T : U extends T ? U : never;

/** What `sumDecimal` adds. An object has to print as a decimal. */
export type DecimalLike = string | number | bigint | object;
