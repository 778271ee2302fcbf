import { noteListing, optionalRow, placeholder } from '../../checks/branching/trace.js';
import { describe } from '../../checks/describe.js';
import type { Relation, WrittenTerm } from '../../columnar/plan/query.js';
import { Expression } from './expression.js';
import { constantTerm } from './terms.js';

/** The columns of a table. */
export interface Columns {
  readonly relation: Relation;
  readonly terms: ReadonlyMap<string, WrittenTerm>;
  /** Whether any other name is a column of nulls, as it is in a table made of no records. */
  readonly isOpen: boolean;
  /** For a side of an outer join whose row may be missing. `'missing'` also has no fields to list, as `undefined` has none. */
  readonly absence?: 'possible' | 'missing';
  /** For a table with indexes, as it came from `indexBy` or `concat`: what gives the key of each. */
  readonly selectors?: readonly [selector: unknown, comparer: unknown][];
  /** For a `concat` that runs with each query. */
  readonly sides?: readonly [Columns, Columns];
}

const MAX_LISTED = 50;

export function noColumn(operator: string, name: string, names: Iterable<string>): TypeError {
  const all = [...names];
  const shown = all.slice(0, MAX_LISTED).map((each) => (/^[\p{L}\p{N}_]+$/u.test(each) ? each : describe(each)));
  const more = all.length > MAX_LISTED ? ` and ${all.length - MAX_LISTED} more` : '';
  return new TypeError(`${operator}: there is no column ${describe(name)}. The columns are ${shown.join(', ')}${more}`);
}

/** The argument of a callback. It makes an expression for a column only when that is read, since a table may be wide. */
export class RowArgument implements ProxyHandler<object> {
  isListed = false;
  readonly proxy: object = new Proxy({}, this);

  constructor(
    private readonly operator: string,
    readonly columns: Columns,
    private readonly side: number,
  ) {}

  pass(): object {
    return this.columns.absence === undefined ? this.proxy : optionalRow(this.proxy);
  }

  get(_: object, name: string | symbol): unknown {
    if (typeof name === 'symbol') return undefined;
    const { terms, isOpen, absence } = this.columns;
    if (!isOpen && !terms.has(name)) throw noColumn(this.operator, name, terms.keys());
    const make = (): Expression<unknown> => new Expression(terms.get(name) ?? constantTerm(this.operator, name, null));
    return placeholder(`${this.side}.${name}`, absence === undefined ? [] : [this.proxy], make);
  }

  has(_: object, name: string | symbol): boolean {
    return this.columns.terms.has(name as string);
  }

  ownKeys(): string[] {
    this.isListed = true;
    noteListing(this.proxy);
    return this.columns.absence === 'missing' ? [] : [...this.columns.terms.keys()];
  }

  getOwnPropertyDescriptor(_: object, name: string | symbol): PropertyDescriptor | undefined {
    const term = this.columns.terms.get(name as string);
    return term && { value: new Expression(term), enumerable: true, configurable: true };
  }

  defineProperty(): never {
    throw new TypeError(
      `${this.operator}: a row cannot be changed. Return a new one, as in (r) => ({ ...r, x: r.x.abs() })`,
    );
  }

  set(): never {
    return this.defineProperty();
  }

  deleteProperty(): never {
    return this.defineProperty();
  }
}
