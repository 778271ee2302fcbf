import type { Plan as Equality } from '../../comparers/plan.js';
import type { Ordering } from '../../engine/sort/level.js';
import type { Bounds } from '../../engine/windows/frames.js';
import type { Nearness } from '../../engine/windows/timeline.js';
import type { Term } from '../expressions/term.js';
import type { KeyShape } from '../keys/keys.js';
import type { RowIndex } from '../keys/row-index.js';
import type { StoredColumn } from '../storage/column.js';
import type { JoinKind, MeasureName, PlaceName } from './plan.js';

// A query as it was written, which is what a table holds. A relation says which rows there are, and a term what each of them
// holds. So a `select` makes no relation, and a column that no term refers to is never read. Each run makes a plan of it.

export interface WrittenTerm extends Term {
  readonly args: readonly WrittenTerm[];
  /** Whose columns it reads, if any. */
  readonly relation: Relation | null;
  /** For a column: what it is in each of the relation's inputs, or `null` where it is nothing. For a measure, its operands. */
  readonly inputs: readonly (WrittenTerm | null)[];
  /** For a measure of a window, or of a summary, whose keys are the `first` of their groups; and for one of a stored relation, its place. */
  readonly detail: WrittenMeasure | number | undefined;
}

export interface WrittenMeasure {
  readonly name: MeasureName | PlaceName;
  readonly frame?: Bounds;
  readonly q?: number | undefined;
  readonly comparer?: Equality | Ordering | undefined;
}

/** One term, or an array or a record of them, as a comparer sees it. */
export interface WrittenKey {
  readonly terms: readonly WrittenTerm[];
  readonly shape: KeyShape;
  readonly comparer: Equality;
}

export interface WrittenLevel {
  readonly term: WrittenTerm;
  readonly ordering: Ordering;
}

interface Over {
  /** The operator that made it, for messages. */
  readonly operator: string;
  readonly inputs: readonly Relation[];
}

export interface WrittenIndex {
  readonly key: WrittenKey;
  readonly rows: RowIndex;
  /** How many appends of the index's line came before this table. */
  readonly appends: number;
}

/** The query whose rows a relation will keep. */
export interface Pending {
  readonly input: Relation;
  readonly terms: readonly WrittenTerm[];
  /** Its run, and how many queries share that. */
  work?: Generator<void, void, undefined>;
  users: number;
}

/** Rows that lie in columns. Those of `memoize` are `pending` until it has run, and then it lets its input go. */
export interface Stored extends Over {
  readonly type: 'stored';
  length: number;
  columns: readonly StoredColumn[];
  pending: Pending | null;
  indexes?: readonly WrittenIndex[];
}

export interface Filter extends Over {
  readonly type: 'filter';
  readonly condition: WrittenTerm;
}

/** The first input probes an index of the second. */
export interface WrittenJoin extends Over {
  readonly type: 'join';
  readonly kind: JoinKind;
  readonly keys: readonly [WrittenKey, WrittenKey];
  readonly nearest?: Nearness & { readonly times: readonly WrittenTerm[] };
}

export interface Summary extends Over {
  readonly type: 'summary';
  /** `null` for one group, which is there even without rows. */
  readonly key: WrittenKey | null;
}

export interface Order extends Over {
  readonly type: 'order';
  readonly levels: readonly WrittenLevel[];
}

export interface WrittenWindow extends Over {
  readonly type: 'window';
  readonly key: WrittenKey | null;
  readonly levels: readonly WrittenLevel[];
}

export interface WrittenSlice extends Over {
  readonly type: 'slice';
  readonly start: number;
  readonly end: number;
}

export interface WrittenConcat extends Over {
  readonly type: 'concat';
  /** For each input, whether it has the columns of its relation as they are, with nothing computed. */
  readonly arePlain: readonly boolean[];
}

export type Relation = Stored | Filter | WrittenJoin | Summary | Order | WrittenWindow | WrittenSlice | WrittenConcat;

/** A relation and all below it, each once, and after its inputs. It also counts the uses of each. */
export function relationsOf(root: Relation): [relations: Relation[], uses: Map<Relation, number>] {
  const relations: Relation[] = [];
  const uses = new Map([[root, 1]]);
  const path: [Relation, next: number][] = [[root, 0]];
  while (path.length > 0) {
    const top = path[path.length - 1];
    const input = top[0].inputs[top[1]++];
    if (input === undefined) relations.push(path.pop()![0]);
    else {
      if (!uses.has(input)) path.push([input, 0]);
      uses.set(input, (uses.get(input) ?? 0) + 1);
    }
  }
  return [relations, uses];
}
