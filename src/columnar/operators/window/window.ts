import type { Reusable } from '../../../engine/aggregates/aggregate.js';
import { Best, Latest, Pick } from '../../../engine/aggregates/picks.js';
import { Average, Count, Sum } from '../../../engine/aggregates/sums.js';
import { Variance } from '../../../engine/aggregates/variance.js';
import { type Ordering, orderingOf, rowOrder, type SortLevel } from '../../../engine/sort/level.js';
import { type Bounds, edgesOf, hasDistance } from '../../../engine/windows/frames.js';
import { type Column, Partitions } from '../../../engine/windows/partitions.js';
import { neighboursOf, ranksOf } from '../../../engine/windows/places.js';
import { slide } from '../../../engine/windows/slide.js';
import { beyond64Bits } from '../../expressions/calculate.js';
import { checkKind } from '../../expressions/kinds.js';
import { textOf } from '../../expressions/spelling.js';
import type { PlannedTerm } from '../../expressions/term.js';
import { nearestFloats } from '../../machine/convert.js';
import { ABSENT, ALL } from '../../machine/protocol.js';
import { collected, forEachBlock, NullingReader, type Reader, ReorderedReader } from '../../machine/readers.js';
import type { WindowNode } from '../../plan/plan.js';
import { decimalValue, type Exact, fitsLong, inUnit, toDecimal, toNumber } from '../../storage/exact.js';
import { FLOATS, INTS, type Kind } from '../../storage/form.js';
import type { Workspace } from '../block.js';
import { checkKeys, keysFor } from '../key-terms.js';
import { sortLevelsOf, sortPartsOf } from '../sort.js';
import { measuredNature } from '../summary/measures.js';
import {
  arrayReader,
  decoded,
  type Flags,
  flagsOf,
  floatsOf,
  kindOf,
  valueReader,
  type WholeColumn,
} from './arrays.js';

const MEASURABLE: readonly Kind[] = ['number', 'bigint', 'date'];

/** The rows of a window in their partitions and their order, and the measures on them. */
export class WindowRows {
  private readonly partitions: Partitions;
  /** By slot. */
  private readonly levels: SortLevel[];

  /** @param readers Has all the terms of the input that the window reads. */
  constructor(
    private readonly workspace: Workspace,
    private readonly node: WindowNode,
    private readonly readers: ReadonlyMap<PlannedTerm, Reader>,
    private readonly length: number,
  ) {
    const { machine } = workspace;
    const partitions = this.partitioned();
    const mark = machine.mark();
    const keys = node.levels.map(({ term }) => collected(machine, readers.get(term)!, length));
    this.levels = sortLevelsOf(workspace, node, keys).map(({ keys, ordering }) => ({
      keys: partitions.place(keys as Column),
      ordering,
    }));
    machine.release(mark);
    partitions.sort(this.levels);
    this.partitions = partitions;
  }

  measure({ slot, inputs: [term] }: PlannedTerm): Reader {
    const { workspace, partitions, length } = this;
    const { machine } = workspace;
    const { name, q, frame } = workspace.plan.measures[slot];
    if (name === 'rowNumber' || name === 'rank' || name === 'denseRank')
      return arrayReader(machine, INTS, ranksOf(partitions, this.levels, name));
    if (term === null) return this.numbers(new Count(name), frame!, [new Float64Array(length).fill(1), null]);
    const column = this.columnOf(term);
    if (name === 'lag' || name === 'lead')
      return this.picked(column, neighboursOf(partitions, name === 'lag' ? -q : q));
    if (name === 'fillDown') return this.picking(column, new Latest(name), frame!, true);
    if (name === 'first' || name === 'last') return this.picking(column, new Pick(name), frame!, false);
    const kind = term.nature.kind === 'unknown' ? kindOf(column) : term.nature.kind;
    measuredNature(name, term, kind);
    if (name === 'min' || name === 'max')
      return this.picking(column, new Best(name, this.orderOf(column)), frame!, true);
    if (name === 'sum' && (kind === 'bigint' || kind === 'decimal')) return this.exactSums(term, kind, frame!);
    const state = new (name === 'sum' ? Sum : name === 'average' ? Average : Variance)(name);
    const floats = floatsOf(column, kind === 'bigint' ? undefined : nearestFloats);
    return this.numbers(state, frame!, floats ?? [decoded(column), null]);
  }

  private columnOf(term: PlannedTerm): WholeColumn {
    return { machine: this.workspace.machine, reader: this.readers.get(term)!, length: this.length };
  }

  private partitioned(): Partitions {
    const { workspace, node, length } = this;
    const { machine } = workspace;
    const ids = new Int32Array(length);
    if (node.key === null) return new Partitions(ids, 1);
    const { terms } = node.key;
    const keys = keysFor(workspace, node.key, true);
    forEachBlock(
      machine,
      terms.map((term) => this.readers.get(term)!),
      length,
      (vectors, start) => {
        checkKeys(node.operator, terms, vectors);
        const own = keys.add(vectors, ALL, { rows: length, areDistinct: false });
        ids.set(machine.intsAt(own, vectors[0].count), start);
      },
    );
    return new Partitions(ids, keys.count);
  }

  /** Replaces the values with the aggregates of their frames. */
  private slide(state: Reusable, frame: Bounds, values: Column, valid: Flags): Flags {
    const { partitions } = this;
    const edges = edgesOf(state.operation, partitions, hasDistance(frame) ? [this.measured()] : this.levels, frame);
    return slide(state, values, partitions, frame, edges, valid);
  }

  /** The one key of the order, in the unit of a frame's distances. */
  private measured(): SortLevel {
    const [{ term, ordering }] = this.node.levels;
    const column = this.columnOf(term);
    checkKind('a frame with range', term, MEASURABLE, kindOf(column));
    const [floats, valid] = floatsOf(column) ?? [];
    const plain = (value: unknown): unknown =>
      typeof value === 'object' && value !== null ? toNumber(value as Exact) : value;
    const keys = valid === null ? floats! : decoded(column).map(plain);
    return { keys: this.partitions.place(keys), ordering: this.workspace.externals[ordering] as Ordering };
  }

  private numbers(state: Reusable, frame: Bounds, [values, valid]: [Column, Flags]): Reader {
    const { machine } = this.workspace;
    const filled = this.slide(state, frame, values, valid);
    return Array.isArray(values)
      ? valueReader(machine, 'number', values)
      : arrayReader(machine, FLOATS, values, filled);
  }

  /** Sums whole numbers of the finest unit. */
  private exactSums(term: PlannedTerm, kind: 'bigint' | 'decimal', frame: Bounds): Reader {
    const { machine } = this.workspace;
    const values = decoded(this.columnOf(term)) as (Exact | null)[];
    const decimals = values.map((value) => (value === null ? null : toDecimal(value)));
    const scale = decimals.reduce((most, decimal) => Math.max(most, decimal?.[1] ?? 0), 0);
    const sums: unknown[] = decimals.map((decimal) => decimal && inUnit(decimal, { step: 1, scale })[0]);
    this.slide(new Sum('sum'), frame, sums, null);
    // NaN and the infinities have no units.
    const others = values.map((value, row) => (decimals[row] === null ? value : null));
    if (others.some((value) => value !== null)) this.slide(new Sum('sum'), frame, others, null);
    const results = sums.map((sum, row) => {
      const units = BigInt(sum as bigint);
      if (kind === 'decimal')
        return others[row] === null || others[row] === 0 ? decimalValue([units, scale]) : others[row];
      if (fitsLong(units)) return units;
      throw beyond64Bits('sum', `the sum of ${textOf(term)}`, `${units}n`);
    });
    return valueReader(machine, kind, results);
  }

  /** For an aggregate that gives the value of one row: it slides over the numbers of the rows. */
  private picking(column: WholeColumn, state: Reusable, frame: Bounds, skipsNulls: boolean): Reader {
    const rows = new Float64Array(this.length);
    for (let row = 0; row < rows.length; row++) rows[row] = row;
    const filled = this.slide(state, frame, rows, skipsNulls ? flagsOf(column) : null);
    const picks = new Int32Array(rows);
    for (let row = 0; filled !== null && row < picks.length; row++) if (filled[row] === 0) picks[row] = ABSENT;
    return this.picked(column, picks);
  }

  private picked({ machine, reader, length }: WholeColumn, rows: Int32Array): Reader {
    return new ReorderedReader(new NullingReader(machine, reader, length), arrayReader(machine, INTS, rows));
  }

  private orderOf({ machine, reader, length }: WholeColumn): (a: number, b: number) => number {
    const ordering = orderingOf('over', undefined, false);
    return rowOrder(sortPartsOf(machine, [collected(machine, reader, length)], [ordering]));
  }
}
