import { collected, type Reader } from '../../columnar/machine/readers.js';
import { valuesOf } from '../../columnar/machine/transfer.js';
import { intVector, rowsOf, type Vector } from '../../columnar/machine/vector.js';
import type { OrderNode } from '../../columnar/plan/plan.js';
import type { Prepared, Work } from '../../columnar/run/pipelines.js';
import { compareValues } from '../../columnar/storage/exact.js';
import type { Ordering } from '../../engine/sort/level.js';
import { crew } from '../crew.js';
import { comparersOf } from '../portable.js';
import type { Task } from '../share-out.js';
import { SortBrief } from './brief.js';

const SAMPLES_PER_PIECE = 512;
const GOLDEN_RATIO = 0.6180339887498949;

/** Whether a sort can be cut by the values of its first key, and other threads can compare all its keys. */
export function isDivisible({ externals }: Prepared, { levels, limit }: OrderNode, length: number): boolean {
  const isPortable = ({ term, ordering }: OrderNode['levels'][number], i: number): boolean => {
    const { kind } = externals[ordering] as Ordering;
    return (
      (i === 0 ? kind === 'default' : kind !== 'custom') && !['other', 'binary', 'unknown'].includes(term.nature.kind)
    );
  };
  return limit >= length && levels.every(isPortable);
}

/** A sort, whose units are a piece for each thread. */
export class SortTask implements Task<Vector[]> {
  readonly brief: SortBrief;
  readonly units: number;
  readonly positions: Vector;
  private written = 0;

  constructor(
    private readonly workspace: Prepared,
    node: OrderNode,
    readers: readonly Reader[],
    length: number,
  ) {
    const { machine } = workspace;
    const keys = readers.map((reader) => collected(machine, reader, length));
    this.brief = new SortBrief(node, keys, this.boundsOf(keys[0], crew.threads.size + 1));
    this.units = this.brief.bounds.length + 1;
    this.positions = intVector(length, machine.allocate((length + 1) * 4, false) + 4);
    machine.words[(this.positions.data >>> 2) - 1] = 0;
  }

  *run(piece: number): Work {
    yield;
    yield* this.merge([yield* this.brief.sort(this.workspace, piece)]);
  }

  *merge(pieces: readonly Vector[]): Work {
    for (const { data, count } of pieces) {
      this.workspace.machine.copy(this.positions.data + this.written * 4, data, count * 4);
      this.written += count;
      yield;
    }
  }

  appraise(): number {
    return 1;
  }

  prepare(): [Partial<Prepared>, unknown[]] {
    return [{ externals: comparersOf(this.workspace.externals) }, []];
  }

  private boundsOf(key: Vector, pieces: number): unknown[] {
    const { machine } = this.workspace;
    const size = pieces * SAMPLES_PER_PIECE;
    const rows = machine.take(size * 4);
    // No period in the data can follow these.
    for (let i = 0; i < size; i++) machine.words[(rows >>> 2) + i] = ((i * GOLDEN_RATIO) % 1) * key.count;
    const sample = valuesOf(machine, rowsOf(machine, key, rows, size)).filter(
      (value) => value !== null && !Number.isNaN(value),
    );
    sample.sort(compareValues);
    const missing = size - sample.length;
    const bounds = Array.from(
      { length: pieces - 1 },
      (_, i) => sample[Math.max((i + 1) * SAMPLES_PER_PIECE - missing, 0)],
    );
    return [...new Set(bounds)].filter((bound) => bound !== undefined);
  }
}
