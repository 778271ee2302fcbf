import type { Bounds } from '../../engine/windows/frames.js';
import type { Ranking } from '../../engine/windows/places.js';
import type { Nearness } from '../../engine/windows/timeline.js';
import type { PlannedTerm } from '../expressions/term.js';
import type { KeyShape } from '../keys/keys.js';

// A plan is plain data, which `structuredClone` can copy: nodes that give rows, and terms that are computed on them. Columns,
// comparers and users' functions lie beside it, and it knows them by their slots there.
//
// Slices and the outer side of a join pass rows on, and have no columns of their own: a term that could be computed below
// them can be computed above them. Every other node gives columns.

export type JoinKind = 'inner' | 'left' | 'full' | 'semi' | 'anti' | 'asof';

export type MeasureName =
  | 'count'
  | 'countDistinct'
  | 'sum'
  | 'average'
  | 'min'
  | 'max'
  | 'first'
  | 'last'
  | 'median'
  | 'quantile'
  | 'variance'
  | 'standardDeviation'
  | 'covariance'
  | 'correlation';

/** What a window has beside the measures of a summary. */
export type PlaceName = Ranking | 'lag' | 'lead' | 'fillDown';

export interface Key {
  readonly terms: readonly PlannedTerm[];
  readonly shape: KeyShape;
  readonly comparer: number;
}

export interface Measure {
  readonly name: MeasureName | PlaceName;
  /** Of a quantile, or the offset of `lag` and `lead`. */
  readonly q: number;
  readonly comparer: number;
  readonly frame: Bounds | undefined;
}

export interface Level {
  readonly term: PlannedTerm;
  readonly ordering: number;
}

interface Over {
  /** The operator that made it, for messages. */
  readonly operator: string;
  /** The ids of nodes, which are their places in the plan. */
  readonly inputs: readonly number[];
}

/** Only the rows that an index finds for some keys can play a part. */
export interface Lookup {
  readonly slot: number;
  /** The key of the index. */
  readonly key: readonly PlannedTerm[];
  /** The node whose rows have the keys, in `terms`. Without one, those are conditions that list each part's values. */
  readonly outer?: number;
  readonly terms: readonly PlannedTerm[];
}

export interface TableNode extends Over {
  readonly type: 'table';
  readonly length: number;
  lookup?: Lookup;
}

/** `hold` keeps the rows of a node that several others use, and each of those reads them through a `scan`. */
export interface PlainNode extends Over {
  readonly type: 'hold' | 'scan' | 'concat';
}

/** The first input probes an index of the second. The columns of a `'semi'` join are those of the first match. */
export interface JoinNode extends Over {
  readonly type: 'join';
  readonly kind: JoinKind;
  readonly keys: readonly [Key, Key];
  /** Set for the column functions' keys of several columns, in which nulls equal each other. */
  readonly nullsMatch?: boolean;
  /** For an `'asof'` join. */
  readonly nearest?: Nearness & { readonly times: readonly PlannedTerm[] };
}

export interface SummaryNode extends Over {
  readonly type: 'summary';
  readonly key: Key | null;
}

export interface OrderNode extends Over {
  readonly type: 'order';
  readonly levels: readonly Level[];
  /** How many of its first rows can be read. */
  readonly limit: number;
}

/** It has the rows of its input. A column with a slot is a measure, and any other is one of the input. */
export interface WindowNode extends Over {
  readonly type: 'window';
  readonly key: Key | null;
  readonly levels: readonly Level[];
  /** If set, only the rows up to this rank will be used. */
  readonly top?: { readonly ranks: number; readonly isDense: boolean };
}

export interface SliceNode extends Over {
  readonly type: 'slice';
  readonly start: number;
  readonly end: number;
}

export type Node = TableNode | PlainNode | JoinNode | SummaryNode | OrderNode | WindowNode | SliceNode;

/** A term on the rows of a node that stores them. */
export interface Place {
  readonly node: number;
  readonly term: PlannedTerm;
}

/** The rows of `to` whose value no row of `from` has play no part in the result. A run may drop them, if that pays. */
export interface KeyPass {
  readonly from: Place;
  readonly to: Place;
  readonly comparer: number;
}

/** Among the terms and the nodes, each comes after all that it refers to. So nothing that walks or copies a plan needs to recurse. */
export interface QueryPlan {
  readonly terms: readonly PlannedTerm[];
  readonly nodes: readonly Node[];
  /** By node: what a row has to pass to leave it. Those that may fail see only the rows that pass all before them. */
  readonly conditions: readonly (readonly PlannedTerm[])[];
  readonly passes: readonly KeyPass[];
  readonly measures: readonly Measure[];
  /** The result: terms on the rows of the last node. */
  readonly outputs: readonly PlannedTerm[];
}

/** The slot of a table's column whose value is the number of its row. */
export const POSITION = -1;

/** The terms that a node reads of its inputs. */
export function ownTermsOf(node: Node): readonly PlannedTerm[] {
  switch (node.type) {
    case 'join':
      return [...node.keys[0].terms, ...node.keys[1].terms, ...(node.nearest?.times ?? [])];
    case 'summary':
      return node.key?.terms ?? [];
    case 'order':
      return node.levels.map(({ term }) => term);
    case 'window':
      return [...(node.key?.terms ?? []), ...node.levels.map(({ term }) => term)];
    default:
      return [];
  }
}

/** For each node, those of its columns that are read. */
export function columnsOf({ terms, nodes, conditions, outputs }: QueryPlan): PlannedTerm[][] {
  const isRead = new Array<boolean>(terms.length).fill(false);
  for (const { id } of outputs) isRead[id] = true;
  for (const list of conditions) for (const { id } of list) isRead[id] = true;
  for (const node of nodes) for (const { id } of ownTermsOf(node)) isRead[id] = true;
  const columns = nodes.map((): PlannedTerm[] => []);
  for (let id = terms.length - 1; id >= 0; id--) {
    if (!isRead[id]) continue;
    const term = terms[id];
    for (const part of term.node < 0 ? term.args : term.inputs) if (part !== null) isRead[part.id] = true;
    if (term.node >= 0) columns[term.node].push(term);
  }
  for (const list of columns) list.reverse();
  return columns;
}

export function sourceRowsOf({ nodes }: Pick<QueryPlan, 'nodes'>): number {
  return nodes.reduce((rows, node) => rows + (node.type === 'table' ? node.length : 0), 0);
}
