import { flatOrderingOf, type Ordering, rowOrder, type SortLevel } from '../../../engine/sort/level.js';
import { type Bounds, edgesOf, hasDistance } from '../../../engine/windows/frames.js';
import { type Column, Partitions } from '../../../engine/windows/partitions.js';
import { neighboursOf, ranksOf } from '../../../engine/windows/places.js';
import { type Reusable, slide } from '../../../engine/windows/slide.js';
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
import { Deviations, Fold } from './fold.js';

const add = (a: number, b: number): number => a + b;
const meanOf = (total: number, count: number): number | null => (count === 0 ? null : total / count);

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
    if (term === null)
      return this.numbers(new Fold(0, add, (_, count) => count), frame!, [new Float64Array(length), null]);
    const column = this.columnOf(term);
    if (name === 'lag' || name === 'lead')
      return this.picked(column, neighboursOf(partitions, name === 'lag' ? -q : q));
    if (name === 'fillDown') return this.picking(column, () => true, frame!, flagsOf(column));
    if (name === 'first' || name === 'last') return this.picking(column, () => name === 'last', frame!, null);
    const kind = term.nature.kind === 'unknown' ? kindOf(column) : term.nature.kind;
    measuredNature(name, term, kind);
    if (name === 'min' || name === 'max') {
      const flags = flagsOf(column);
      const ordering = flatOrderingOf(name, undefined, name === 'max');
      const order = rowOrder(sortPartsOf(machine, [collected(machine, column.reader, length)], [ordering]));
      return this.picking(column, (earlier, later) => order(earlier, later) > 0, frame!, flags);
    }
    if (name === 'sum' || name === 'average') {
      if (kind === 'bigint' || kind === 'decimal') return this.exactSums(term, kind, frame!, name === 'average');
      return this.numbers(new Fold(0, add, name === 'sum' ? undefined : meanOf), frame!, floatsOf(column)!);
    }
    const floats = floatsOf(column, kind === 'bigint' ? undefined : nearestFloats);
    return this.numbers(new Deviations(name), frame!, floats ?? [decoded(column), null]);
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
    const edges = edgesOf('over', partitions, hasDistance(frame) ? [this.measured()] : this.levels, frame);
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
  private exactSums(term: PlannedTerm, kind: 'bigint' | 'decimal', frame: Bounds, areMeans: boolean): Reader {
    const column = this.columnOf(term);
    const values = decoded(column) as (Exact | null)[];
    const decimals = values.map((value) => toDecimal(value ?? 0));
    const scale = decimals.reduce((most, decimal) => Math.max(most, decimal?.[1] ?? 0), 0);
    const result = (units: bigint, count: number): unknown => {
      if (areMeans) return meanOf(toNumber(decimalValue([units, scale])), count);
      if (kind === 'decimal') return decimalValue([units, scale]);
      if (fitsLong(units)) return units;
      throw beyond64Bits('sum', `the sum of ${textOf(term)}`, `${units}n`);
    };
    const sums = decimals.map((decimal) => inUnit(decimal ?? [0n, 0], { step: 1, scale })[0]);
    this.slide(new Fold<bigint>(0n, (a, b) => a + b, result), frame, sums, flagsOf(column));
    // NaN and the infinities have no units.
    const others = Float64Array.from(decimals, (decimal, row) => (decimal === null ? (values[row] as number) : 0));
    if (decimals.includes(null)) this.slide(new Fold(0, add), frame, others, null);
    return valueReader(
      column.machine,
      areMeans ? 'number' : kind,
      sums.map((sum, row) => (others[row] === 0 ? sum : others[row])),
    );
  }

  /** For an aggregate that gives the value of one row: it slides over the numbers of the rows. */
  private picking(
    column: WholeColumn,
    takesLater: (earlier: number, later: number) => boolean,
    frame: Bounds,
    valid: Flags,
  ): Reader {
    const rows = new Float64Array(this.length);
    for (let row = 0; row < rows.length; row++) rows[row] = row;
    const pick = (a: number, b: number): number => (a === ABSENT || (b !== ABSENT && takesLater(a, b)) ? b : a);
    this.slide(new Fold<number>(ABSENT, pick), frame, rows, valid);
    return this.picked(column, new Int32Array(rows));
  }

  private picked({ machine, reader, length }: WholeColumn, rows: Int32Array): Reader {
    return new ReorderedReader(new NullingReader(machine, reader, length), arrayReader(machine, INTS, rows));
  }
}
