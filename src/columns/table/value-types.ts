// What the methods of an expression take and give, by the type of its values.
//
// Operands are looked up by a name, and are no conditional types. For a type parameter the compiler leaves a conditional
// type open, so that nothing fits it, but it finds the name from the parameter's constraint.
//
// A user's declarations cannot name these. `[…][0]` makes the compiler forget a name, and write the type out.

/** What a column can be computed on. */
export type Value = number | bigint | string | boolean | Date | null;

type NameOf<T> = T extends number
  ? 'number'
  : T extends bigint
    ? 'bigint'
    : T extends string
      ? string extends T
        ? 'string'
        : 'literal'
      : T extends boolean
        ? 'boolean'
        : T extends Date
          ? 'date'
          : never;

type ByName<OfNumber, OfBigint, OfDate = Date, OfLiteral = string> = {
  number: OfNumber;
  bigint: OfBigint;
  string: string;
  literal: OfLiteral;
  boolean: boolean;
  date: OfDate;
};

/** The kind of `T`, without its nulls. */
export type Kind<T> = [ByName<number, bigint>[NameOf<NonNullable<T>>]][0];
/** The values that `T` can be compared with. */
export type Like<T> = ByName<number | bigint, number | bigint>[NameOf<NonNullable<T>>];
/** The plain values that `T` can equal. */
export type Same<T> = ByName<number | bigint, number | bigint, Date, T & string>[NameOf<NonNullable<T>>];
/** What can be added to `T`. */
export type Addend<T> = ByName<number, bigint, number>[NameOf<NonNullable<T>>];
/** `R`, or `null` too if an operand can be. */
export type Or<R, Operands> = [R | (Operands & null)][0];
