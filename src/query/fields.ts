import { wrongType } from '../checks/arguments.js';
import { describing } from '../checks/branching/describing.js';
import { placeholder } from '../checks/branching/trace.js';
import { checkSynchronous } from '../checks/promises.js';
import { type MakeRecord, plugIn, type Values } from './plug-in.js';

/**
 * A field of a summary or a window: the description of a value of type `V`, and not yet the value. To compute with
 * it, use a later `select`.
 *
 * @example
 * ```ts
 * const total = (g: SummaryBuilder<number>): Field<number> => g.sum();
 * from([1, 2]).summarize((g) => ({ total: total(g) })); // => { total: 3 }
 * ```
 */
export class Field<out V> {
  /** For the compiler only. */
  declare protected readonly value: V;

  /** @internal */
  constructor(
    /** @internal The `g` or `w` that made it. */
    readonly maker: object,
    /** @internal What that needs to compute it. */
    readonly recipe: unknown,
  ) {}

  /** @internal */
  [Symbol.toPrimitive](): never {
    throw new TypeError('A field is a description, not yet a value: compute with it in a later select');
  }
}

/** What the method `operation` of a `g` or a `w` returns. */
export function newField<V>(maker: object, operation: string, recipe: unknown): Field<V> {
  return placeholder(operation, [], () => new Field(maker, recipe));
}

/** The record that the fields describe. */
export type ValuesOf<F> = [{ [Name in keyof F]: F[Name] extends Field<infer V> ? V : never }][0];

/** What the callback that lists the fields has to return. */
export type Fields<F> = { [Name in keyof F]: Field<unknown> };

/** The fields of one query, and the records that hold their values. */
export class FieldList<Recipe> {
  /** A field that stands under several names is computed once. */
  readonly recipes: Recipe[] = [];
  private readonly names: string[];
  private readonly places: number[] = [];

  /** Runs the user's callback, at the call of the operator. */
  constructor(
    operation: string,
    fields: unknown,
    maker: object,
    private readonly hasKey = false,
  ) {
    checkSynchronous(operation, 'fields', fields);
    this.names = describing({
      callback: fields,
      call: () => (fields as (maker: object) => unknown)(maker),
      read: (record) => this.read(operation, record, maker),
      refuse: () =>
        new TypeError(
          `${operation}: the callback branches on a field, which is a description, not yet a value. Use ??, || and ? : ` +
            'in a later select. lag and lead also take a fallback, as in w.lag(selector, 1, 0)',
        ),
    });
  }

  /** Makes about `count` records, with the value of each field. `values` stand in the order of `recipes`. */
  records(values: readonly Values[], count: number): MakeRecord {
    const { names, hasKey } = this;
    const sources = this.places.map((place) => values[place]);
    return (
      plugIn.records(names, sources, hasKey, count) ??
      ((position, key) => {
        // An empty literal has room for four fields, and one with a key for just that.
        const record: Record<string, unknown> = {};
        if (hasKey) record.key = key;
        for (let i = 0; i < names.length; i++) record[names[i]] = sources[i].finish(position);
        return record;
      })
    );
  }

  /** Takes in the fields, and returns their names. */
  private read(operation: string, record: unknown, maker: object): string[] {
    if (typeof record !== 'object' || record === null || record instanceof Field || Array.isArray(record)) {
      throw wrongType(
        operation,
        'the result of fields',
        'an object of fields, as in (g) => ({ n: g.count() })',
        record,
      );
    }
    const names = Object.keys(record);
    for (const name of names) {
      const field = (record as Record<string, unknown>)[name];
      if ((this.hasKey && name === 'key') || name === '__proto__') {
        throw new TypeError(`${operation}: a field cannot be named "${name}". Rename it in a later select`);
      }
      if (!(field instanceof Field) || field.maker !== maker) {
        const expected = "made by a method of the callback's argument (compute anything else in a later select)";
        throw wrongType(operation, `the field "${name}"`, expected, field);
      }
      const place = this.recipes.indexOf(field.recipe as Recipe);
      this.places.push(place < 0 ? this.recipes.push(field.recipe as Recipe) - 1 : place);
    }
    return names;
  }
}
