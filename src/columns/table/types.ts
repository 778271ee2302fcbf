import type { EqualityComparer } from '../../comparers/types.js';
import type { Expression, Like } from './expression.js';

/**
 * What a callback of a {@link Table} gets for a row, and what `select` returns: an expression for each column.
 *
 * @example
 * ```ts
 * const total = (line: TableRow<{ price: number; quantity: number }>) => line.price.times(line.quantity);
 * table([{ price: 2, quantity: 3 }]).select((line) => ({ total: total(line) })).toArray(); // => [{ total: 6 }]
 * ```
 */
export type TableRow<Row> = { [Name in keyof Row]: Expression<Row[Name]> };

/**
 * A table of Apache Arrow: a `Table` or `RecordBatch` of `apache-arrow` 15 or later, or a `Table` of Flechette.
 *
 * @example
 * ```ts
 * const columnCount = (source: ArrowTable): number => source.schema.fields.length;
 * ```
 */
export interface ArrowTable {
  readonly numRows: number;
  readonly schema: { readonly fields: readonly { readonly name: string }[] };
  getChildAt(index: number): unknown;
}

/** The row of a side that may be missing. */
export type Nullable<Row> = [{ [Name in keyof Row]: Row[Name] | null }][0];

/** The row of a `concat`. */
export type Concatenated<A, B> = [
  { [Name in keyof A | keyof B]: (Name extends keyof A ? A[Name] : null) | (Name extends keyof B ? B[Name] : null) },
][0];

/** `unknown` if the columns that both have are of one kind, and otherwise `never`. */
export type Meets<B, A> =
  Pick<B, keyof A & keyof B> extends { [Name in keyof A & keyof B]: A[Name] | Alike<A[Name]> } ? unknown : never;

/**
 * A column in the `schema` of a {@link Table}. `'other'` is a mixed, nested or binary one, and what `map` gives is `'unknown'`.
 *
 * @example
 * ```ts
 * const isNumeric = ({ kind }: SchemaColumn): boolean => kind === 'number' || kind === 'decimal';
 * table([{ origin: 'OSL', delay: 4 }]).schema.filter(isNumeric); // => [{ name: 'delay', kind: 'number' }]
 * ```
 */
export interface SchemaColumn {
  readonly name: string;
  readonly kind: 'number' | 'decimal' | 'bigint' | 'string' | 'boolean' | 'date' | 'null' | 'other' | 'unknown';
}

export type JoinKey =
  Expression<unknown> | readonly Expression<unknown>[] | { readonly [name: string]: Expression<unknown> };

/** The values that can meet those of `V`. */
type Alike<V> = [V] extends [null]
  ? unknown
  : unknown extends V
    ? unknown
    : Like<V> | (V extends Uint8Array ? Uint8Array : never) | null;

/** The keys that can equal a `K`. The compiler checks a named selector once before it knows `K`, when any has to do. */
export type KeyLike<K> =
  K extends Expression<infer V> ? Expression<Alike<V>> : { readonly [Part in keyof K]: KeyLike<K[Part]> };

/** A key as a comparer sees it. */
type KeyValue<K> = K extends Expression<infer V> ? NonNullable<V> : { -readonly [Part in keyof K]: KeyValue<K[Part]> };

/** The compiler checks a comparer once before it knows the key, when any has to do. */
export type KeyComparer<K> = EqualityComparer<Expression<unknown> extends K ? never : NoInfer<KeyValue<K>>>;

/** `undefined` is `null` in a table. */
export type Cell<V> = [undefined extends V ? (unknown extends V ? V : Exclude<V, undefined> | null) : V][0];

/** What a table makes of the values of a column. */
export type CellOf<C> = [
  C extends { readonly type: infer Type; get(index: number): infer V }
    ?
        | (Type extends { unit: unknown; timezone?: unknown }
            ? V extends number
              ? Date
              : Type extends { bitWidth: unknown }
                ? V
                : V extends bigint
                  ? number
                  : V
            : Type extends { scale: number }
              ? number
              : V)
        | null
    : C extends ArrayLike<infer V>
      ? Cell<V>
      : never,
][0];

/** What `toColumns` gives for a column of `V`. */
export type ColumnOf<V> = [
  [NonNullable<V>] extends [never]
    ? V[]
    : [NonNullable<V>] extends [number]
      ? Float64Array | (null extends V ? V[] : never)
      : [NonNullable<V>] extends [bigint]
        ? BigInt64Array | (null extends V ? V[] : never)
        : V[],
][0];
