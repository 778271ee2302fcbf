import { checkIterable, outOfRange, wrongType } from '../../checks/arguments.js';
import { placeholder } from '../../checks/branching/trace.js';
import { checkSynchronous } from '../../checks/promises.js';
import { commonKind } from '../../columnar/expressions/kinds.js';
import { textOf } from '../../columnar/expressions/spelling.js';
import { type Operation, PERIODS, type Search } from '../../columnar/expressions/term.js';
import { flatPlanOf } from '../../columnar/keys/flat-equality.js';
import { isOrdinal } from '../../columnar/keys/vector-index.js';
import type { WrittenTerm } from '../../columnar/plan/query.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { guardMethods } from './methods.js';
import { lookupOf } from './own-equality.js';
import { applied, constantTerm, datePartTerm, placesTerm, spelt } from './terms.js';

// What the methods of an expression take and give, by the type of its values.
//
// Operands are looked up by a name, and are no conditional types. For a type parameter the compiler leaves a conditional
// type open, so that nothing fits it, but it finds the name from the parameter's constraint.
//
// A user's declarations cannot name these, and write them out only if they are not exported, or end in `[0]`.

/** What a column can be computed on. */
type Value = number | bigint | string | boolean | Date | null;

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
type Kind<T> = ByName<number, bigint>[NameOf<NonNullable<T>>];
/** The values that `T` can be compared with. */
export type Like<T> = [ByName<number | bigint, number | bigint>[NameOf<NonNullable<T>>]][0];
/** The plain values that `T` can equal. */
type Same<T> = ByName<number | bigint, number | bigint, Date, T & string>[NameOf<NonNullable<T>>];
/** What can be added to `T`. */
type Addend<T> = ByName<number, bigint, number>[NameOf<NonNullable<T>>];
/** `R`, or `null` too if an operand can be. */
type Or<R, Operands> = R | (Operands & null);

/**
 * What a callback of a {@link Table} gets for a column, and builds its result from: the description of a `T` for each
 * row, and not yet a value. An argument of a method is an expression or a plain value. A null operand gives null.
 *
 * JavaScript's own operators are a `TypeError`. Write `and`, `or`, `choose` and `orElse` for `&&`, `||`, `? :` and `??`.
 *
 * @example
 * ```ts
 * const isLate = (delay: Expression<number>): Expression<boolean> => delay.gt(15);
 * table([{ delay: 4 }, { delay: 40 }]).where((f) => isLate(f.delay)).count(); // => 1
 * ```
 */
export class Expression<out T> {
  /** For the compiler only. */
  declare protected readonly value: T;

  /** @internal */
  constructor(
    /** @internal */
    readonly term: WrittenTerm,
  ) {}

  /** Whether it equals `other`. Numbers and bigints meet by value, and `NaN` equals nothing. For nulls, use `isNull`. */
  eq<V extends Value, U extends Like<V> | null = never>(
    this: Expression<V>,
    other: Expression<U> | NoInfer<Same<V>>,
  ): Expression<Or<boolean, V | U>> {
    return apply('eq', this, other);
  }

  /** Whether it differs from `other`. */
  ne<V extends Value, U extends Like<V> | null = never>(
    this: Expression<V>,
    other: Expression<U> | NoInfer<Same<V>>,
  ): Expression<Or<boolean, V | U>> {
    return apply('ne', this, other);
  }

  /** Whether it is less than `other`. Strings are ordered by code unit. */
  lt<V extends Value, U extends Like<V> | null = never>(
    this: Expression<V>,
    other: Expression<U> | Like<V>,
  ): Expression<Or<boolean, V | U>> {
    return apply('lt', this, other);
  }

  /** Whether it is less than `other`, or equal. */
  le<V extends Value, U extends Like<V> | null = never>(
    this: Expression<V>,
    other: Expression<U> | Like<V>,
  ): Expression<Or<boolean, V | U>> {
    return apply('le', this, other);
  }

  /** Whether it is greater than `other`. */
  gt<V extends Value, U extends Like<V> | null = never>(
    this: Expression<V>,
    other: Expression<U> | Like<V>,
  ): Expression<Or<boolean, V | U>> {
    return apply('gt', this, other);
  }

  /** Whether it is greater than `other`, or equal. */
  ge<V extends Value, U extends Like<V> | null = never>(
    this: Expression<V>,
    other: Expression<U> | Like<V>,
  ): Expression<Or<boolean, V | U>> {
    return apply('ge', this, other);
  }

  /** Whether it lies from `low` to `high`, both included. */
  between<V extends Value, L extends Like<V> | null = never, H extends Like<V> | null = never>(
    this: Expression<V>,
    low: Expression<L> | Like<V>,
    high: Expression<H> | Like<V>,
  ): Expression<Or<boolean, V | L | H>> {
    const bounds = [low, high].map((bound) => operandOf('between', bound));
    for (const bound of bounds) commonKind('between', { terms: [this.term, bound], byValue: true });
    return new Expression(
      applied('and', [applied('ge', [this.term, bounds[0]]), applied('le', [this.term, bounds[1]])]),
    );
  }

  /**
   * Whether it is one of some plain values, which are copied at the call. As in a `Set`, `NaN` is found. A collection with a
   * comparer of its own, such as a `HashSet` that ignores case, is searched by that.
   */
  isIn<V extends Value>(this: Expression<V>, values: Iterable<NoInfer<Same<V>>> & object): Expression<Or<boolean, V>> {
    checkIterable('isIn', 'values', values);
    if (typeof values === 'string') throw wrongType('isIn', 'values', 'a list, such as an array', values);
    const isAmong = lookupOf(values);
    if (isAmong !== undefined) return new Expression(applied('map', [this.term], isAmong));
    let first: WrittenTerm | undefined;
    const list = Array.from(values, (value) => {
      if (value instanceof Expression)
        throw wrongType('isIn', 'each of values', 'a plain value (use eq, or semiJoin)', value);
      const term = operandOf('isIn', value);
      first ??= term;
      commonKind('isIn', { terms: [first, term], byValue: true });
      return this.term.nature.kind === 'decimal' ? spelt(term.value) : term.value;
    });
    return new Expression(applied('isIn', first === undefined ? [this.term] : [this.term, first], list));
  }

  /** Whether it is null. This is never null itself. */
  isNull(): Expression<boolean> {
    return apply('isNull', this);
  }

  /** Whether it is not null. This is never null itself. */
  isNotNull(): Expression<boolean> {
    return new Expression(applied('not', [applied('isNull', [this.term])]));
  }

  /** Itself, or `fallback` where it is null. */
  orElse<V extends Value, const U extends Kind<V> | null | ([V] extends [null] ? Value : never)>(
    this: Expression<V>,
    fallback: Expression<U> | U,
  ): Expression<NonNullable<V> | U> {
    return apply('orElse', this, fallback);
  }

  /**
   * What a pure function gives for each value that is not null. It is called once for each distinct value, when the
   * query runs, and its results must be of one kind, or null. It also takes a mixed or nested column, where it is
   * called for every object.
   */
  map<V, R>(
    this: Expression<V>,
    convert: (value: NonNullable<V>) => R,
  ): Expression<Or<Exclude<R, undefined>, V | (undefined extends R ? null : never)>> {
    checkSynchronous('map', 'its function', convert);
    return new Expression(applied('map', [this.term], convert));
  }

  /** The sum. That of bigints is exact, or a `RangeError` beyond 64 bits. A date takes milliseconds. */
  plus<V extends number | bigint | Date | null, U extends Addend<V> | null = never>(
    this: Expression<V>,
    other: Expression<U> | Addend<V>,
  ): Expression<Or<Kind<V>, V | U>> {
    return apply('plus', this, other);
  }

  /** The milliseconds from `other` to this date. */
  minus<V extends Date | null, U extends Date | null = never>(
    this: Expression<V>,
    other: Expression<U> | Date,
  ): Expression<Or<number, V | U>>;
  /** The difference. That of bigints is exact, or a `RangeError` beyond 64 bits. A date takes milliseconds. */
  minus<V extends number | bigint | Date | null, U extends Addend<V> | null = never>(
    this: Expression<V>,
    other: Expression<U> | Addend<V>,
  ): Expression<Or<Kind<V>, V | U>>;
  minus(other: unknown): Expression<unknown> {
    return apply('minus', this, other);
  }

  /** The product. That of bigints is exact, or a `RangeError` beyond 64 bits. */
  times<V extends number | bigint | null, U extends Kind<V> | null = never>(
    this: Expression<V>,
    other: Expression<U> | Kind<V>,
  ): Expression<Or<Kind<V>, V | U>> {
    return apply('times', this, other);
  }

  /** As `/` computes. */
  dividedBy<V extends number | null, U extends number | null = never>(
    this: Expression<V>,
    other: Expression<U> | number,
  ): Expression<Or<number, V | U>> {
    return apply('dividedBy', this, other);
  }

  /** As `%` computes: the result has the sign of the dividend, and a divisor of `0n` is a `RangeError`. */
  modulo<V extends number | bigint | null, U extends Kind<V> | null = never>(
    this: Expression<V>,
    other: Expression<U> | Kind<V>,
  ): Expression<Or<Kind<V>, V | U>> {
    return apply('modulo', this, other);
  }

  /** The value without its sign. */
  abs<V extends number | bigint | null>(this: Expression<V>): Expression<Or<Kind<V>, V>> {
    return apply('abs', this);
  }

  /** As `Math.floor` computes. */
  floor<V extends number | null>(this: Expression<V>): Expression<Or<number, V>> {
    return apply('floor', this);
  }

  /** As `Math.ceil` computes. */
  ceil<V extends number | null>(this: Expression<V>): Expression<Or<number, V>> {
    return apply('ceil', this);
  }

  /** To an integer, or to some `places`, which may be negative. Halves go up, as they are spelt: 1.005 gives 1.01. */
  round<V extends number | null>(this: Expression<V>, places?: number): Expression<Or<number, V>> {
    return places === undefined ? apply('round', this) : new Expression(placesTerm('round', this.term, places));
  }

  /** As `Math.sqrt` computes. */
  sqrt<V extends number | null>(this: Expression<V>): Expression<Or<number, V>> {
    return apply('sqrt', this);
  }

  /** A string or a number as an exact decimal. One that is no decimal, or needs more `places`, is a `RangeError`. */
  toDecimal<V extends string | number | null>(this: Expression<V>, places: number): Expression<Or<number, V>> {
    return new Expression(placesTerm('toDecimal', this.term, places));
  }

  /** A bigint as a number, or a `RangeError` beyond the safe integers. */
  toNumber<V extends number | bigint | null>(this: Expression<V>): Expression<Or<number, V>> {
    return apply('toNumber', this);
  }

  /** False if either is, even if the other is null. */
  and<V extends boolean | null, U extends boolean | null = never>(
    this: Expression<V>,
    other: Expression<U> | boolean,
  ): Expression<Or<boolean, V | U>> {
    return apply('and', this, other);
  }

  /** True if either is, even if the other is null. */
  or<V extends boolean | null, U extends boolean | null = never>(
    this: Expression<V>,
    other: Expression<U> | boolean,
  ): Expression<Or<boolean, V | U>> {
    return apply('or', this, other);
  }

  /** The opposite. That of null is null. */
  not<V extends boolean | null>(this: Expression<V>): Expression<Or<boolean, V>> {
    return apply('not', this);
  }

  /** `ifTrue` where it is true, and `otherwise` where it is false or null. Both are of one kind. */
  choose<A extends Value, B extends Kind<A> | null | ([A] extends [null] ? Value : never)>(
    this: Expression<boolean | null>,
    ifTrue: Expression<A> | A,
    otherwise: Expression<B> | B,
  ): Expression<A | B> {
    return apply('choose', this, ifTrue, otherwise);
  }

  /** Whether `text` occurs in it. The comparer is `StringComparer.ordinal`, the default, or `ordinalIgnoreCase`. */
  includes<V extends string | null, U extends string | null = never>(
    this: Expression<V>,
    text: Expression<U> | string,
    comparer?: EqualityComparer<string>,
  ): Expression<Or<boolean, V | U>> {
    return search('includes', this, text, comparer);
  }

  /** Whether it starts with `text`, likewise. */
  startsWith<V extends string | null, U extends string | null = never>(
    this: Expression<V>,
    text: Expression<U> | string,
    comparer?: EqualityComparer<string>,
  ): Expression<Or<boolean, V | U>> {
    return search('startsWith', this, text, comparer);
  }

  /** Whether it ends with `text`, likewise. */
  endsWith<V extends string | null, U extends string | null = never>(
    this: Expression<V>,
    text: Expression<U> | string,
    comparer?: EqualityComparer<string>,
  ): Expression<Or<boolean, V | U>> {
    return search('endsWith', this, text, comparer);
  }

  /** Whether a regular expression matches it. The pattern's `lastIndex` plays no part. */
  matches<V extends string | null>(this: Expression<V>, pattern: RegExp): Expression<Or<boolean, V>> {
    if (Object.prototype.toString.call(pattern) !== '[object RegExp]')
      throw wrongType('matches', 'pattern', 'a RegExp', pattern);
    return new Expression(applied('matches', [this.term], new RegExp(pattern)));
  }

  /** As a string's `slice` gives: its code units from `start` up to `end`. A negative position counts from the end. */
  slice<V extends string | null>(this: Expression<V>, start: number, end?: number): Expression<Or<string, V>> {
    const bounds = end === undefined ? [start] : [start, end];
    for (const bound of bounds)
      if (typeof bound !== 'number') throw wrongType('slice', 'a position', 'a plain number', bound);
    return new Expression(applied('slice', [this.term], bounds));
  }

  /** Without the space at its ends. */
  trim<V extends string | null>(this: Expression<V>): Expression<Or<string, V>> {
    return apply('trim', this);
  }

  /** As a string's `toLowerCase` gives. */
  toLowerCase<V extends string | null>(this: Expression<V>): Expression<Or<string, V>> {
    return apply('toLowerCase', this);
  }

  /** As a string's `toUpperCase` gives. */
  toUpperCase<V extends string | null>(this: Expression<V>): Expression<Or<string, V>> {
    return apply('toUpperCase', this);
  }

  /** The year in `zone`, which is an IANA name or an offset such as `'+05:30'`. By default it is that of the Arrow column, or UTC. */
  year<V extends Date | null>(this: Expression<V>, zone?: string): Expression<Or<number, V>> {
    return new Expression(datePartTerm('year', this.term, zone));
  }

  /** The month, from 1 to 12, likewise. */
  month<V extends Date | null>(this: Expression<V>, zone?: string): Expression<Or<number, V>> {
    return new Expression(datePartTerm('month', this.term, zone));
  }

  /** The day of the month, from 1, likewise. */
  day<V extends Date | null>(this: Expression<V>, zone?: string): Expression<Or<number, V>> {
    return new Expression(datePartTerm('day', this.term, zone));
  }

  /** The day of the week, from 1 for Monday to 7, likewise. */
  weekday<V extends Date | null>(this: Expression<V>, zone?: string): Expression<Or<number, V>> {
    return new Expression(datePartTerm('weekday', this.term, zone));
  }

  /** The hour, from 0 to 23, likewise. */
  hour<V extends Date | null>(this: Expression<V>, zone?: string): Expression<Or<number, V>> {
    return new Expression(datePartTerm('hour', this.term, zone));
  }

  /** The minute, from 0 to 59, likewise. */
  minute<V extends Date | null>(this: Expression<V>, zone?: string): Expression<Or<number, V>> {
    return new Expression(datePartTerm('minute', this.term, zone));
  }

  /** The instant at which its period began, likewise. A week begins on Monday. */
  startOf<V extends Date | null>(
    this: Expression<V>,
    period: 'year' | 'quarter' | 'month' | 'week' | 'day' | 'hour' | 'minute',
    zone?: string,
  ): Expression<Or<Date, V>> {
    if (!PERIODS.includes(period)) throw outOfRange('startOf', 'period', `one of ${PERIODS.join(', ')}`, period);
    return new Expression(datePartTerm('startOf', this.term, zone, period));
  }

  /** @internal */
  [Symbol.toPrimitive](): never {
    throw new TypeError(
      `${textOf(this.term)} is an expression, not yet a value, so JavaScript's operators cannot work on it. ` +
        'Use its methods, such as gt, plus or map',
    );
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Expression { ${textOf(this.term)} }`;
  }
}

guardMethods(Expression.prototype, true);

/**
 * A plain value as an expression, for the places where one is due.
 *
 * @example
 * ```ts
 * table([{ rate: 0.25 }]).select((r) => ({ rest: constant(1).minus(r.rate) })).toArray(); // => [{ rest: 0.75 }]
 * ```
 */
export function constant<T extends Value>(value: T): Expression<Kind<T> | (T & null)> {
  return placeholder('constant', [value], () => new Expression(constantTerm('constant', 'value', value)));
}

/**
 * The column of a row whose name is known only at run time, as from a request or from `schema`. Its kind is checked when it
 * is used. For the methods of one kind, say which: `column<string>(row, name)`.
 *
 * @example
 * ```ts
 * const request: { name: string; least: number | string } = { name: 'delay', least: 15 };
 * table([{ delay: 4 }, { delay: 40 }]).count((f) => column(f, request.name).ge(request.least)); // => 1
 * ```
 */
export function column<T extends Value = Value>(row: object, name: string): Expression<T | null> {
  if (typeof name !== 'string') throw wrongType('column', 'name', 'a string', name);
  if (typeof row !== 'object') throw wrongType('column', 'row', 'the row that a callback of a table gets', row);
  return (row as Record<string, Expression<T | null>>)[name];
}

function operandOf(operation: string, value: unknown): WrittenTerm {
  if (value instanceof Expression) return value.term;
  if (value === null && operation !== 'choose' && operation !== 'orElse') {
    throw new TypeError(`${operation}: a null operand gives null in every row. To find nulls, use isNull`);
  }
  return constantTerm(operation, 'each operand', value);
}

function apply<R>(operation: Operation, ...operands: unknown[]): Expression<R> {
  return new Expression(
    applied(
      operation,
      operands.map((operand) => operandOf(operation, operand)),
    ),
  );
}

function search<R>(operation: Search, subject: unknown, text: unknown, comparer: unknown): Expression<R> {
  const plan = flatPlanOf(operation, comparer);
  if (!isOrdinal(plan)) throw wrongType(operation, 'comparer', 'StringComparer.ordinal or ordinalIgnoreCase', comparer);
  return new Expression(applied(operation, [operandOf(operation, subject), operandOf(operation, text)], plan));
}
