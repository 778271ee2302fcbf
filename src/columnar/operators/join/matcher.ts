import { ABSENT } from '../../../engine/kernel/protocol.js';
import type { RowsById } from '../../../engine/sort/counting-sort.js';
import type { Machine } from '../../machine/machine.js';
import { BLOCK_ROWS } from '../../machine/protocol.js';
import type { BuildRows } from './build-rows.js';

export type MatchKind = 'inner' | 'left' | 'full' | 'semi' | 'anti';

/** The bit that is set in `ABSENT`, and in no id. */
const SIGN = 31;
const NO_ROWS = /* @__PURE__ */ new Int32Array(0);

/**
 * From the ids of a block of probe rows to the rows of their join, in probe order and then build order. Those may be far
 * more than a block, so it gives a block of them at a time. `'semi'` gives the first match.
 */
export class Matcher {
  /** Whether no probe row has more than one result. */
  readonly isSingle: boolean;
  private readonly keepsMisses: boolean;
  /** For `'full'`: whether each id + 1 has had a match. */
  private readonly found: Uint8Array | null;
  private ids = 0;
  private count = 0;
  private firstRow = 0;
  /** The next probe row, and how many of its matches have been given. */
  private row = 0;
  private given = 0;

  /** @param probeRows With `buildRows`, the registers that it writes to. */
  constructor(
    private readonly machine: Machine,
    private readonly build: BuildRows,
    private readonly kind: MatchKind,
    readonly probeRows: number,
    readonly buildRows: number,
  ) {
    this.isSingle = kind === 'semi' || kind === 'anti' || build.isUnique;
    this.keepsMisses = kind === 'left' || kind === 'full';
    this.found = kind === 'full' ? new Uint8Array(build.limit + 1) : null;
  }

  /** Takes a register of ids, which it reads until `next` gives 0. Their rows are numbered from `firstRow`. */
  start(ids: number, count: number, firstRow: number): void {
    this.ids = ids;
    this.count = count;
    this.firstRow = firstRow;
    this.row = 0;
    const { found } = this;
    if (found !== null) for (const id of this.machine.intsAt(ids, count)) found[id + 1] = 1;
  }

  /** How many results the block has in all. */
  size(): number {
    const { machine, ids, count } = this;
    if (!this.isSingle) return countPairs(machine.intsAt(ids, count), this.build.byId, Number(this.keepsMisses));
    return this.keepsMisses
      ? count
      : machine.steps.rowsWhere(this.probeRows, ids, SIGN, Number(this.kind === 'anti'), 0, count);
  }

  /** Writes some more results, and says how many. */
  next(): number {
    if (this.row === this.count) return 0;
    if (!this.isSingle) return this.expand(this.build.byId);
    const { machine, ids, probeRows, buildRows, firstRow } = this;
    const { steps } = machine;
    let size = this.count;
    this.row = size;
    if (this.keepsMisses) steps.sequence(probeRows, firstRow, size);
    else size = steps.rowsWhere(probeRows, ids, SIGN, Number(this.kind === 'anti'), firstRow, size);
    if (size === this.count) machine.bytes.copyWithin(buildRows, ids, ids + size * 4);
    else steps.gather(4, buildRows, ids - firstRow * 4, probeRows, size);
    if (!this.build.rowsAreIds && this.kind !== 'anti') this.build.toFirstRows(machine.intsAt(buildRows, size));
    return size;
  }

  /** For `'full'`, after the last block: the build rows that had no match. */
  leftovers(): Int32Array {
    const { found } = this;
    if (found === null) return NO_ROWS;
    const { ids } = this.build;
    found[ABSENT + 1] = 0;
    const rows = new Int32Array(ids.length);
    let size = 0;
    for (let row = 0; row < ids.length; row++) if (found[ids[row] + 1] === 0) rows[size++] = row;
    return rows.subarray(0, size);
  }

  private expand({ starts, order }: RowsById): number {
    const { count, firstRow, keepsMisses, machine } = this;
    const ids = machine.intsAt(this.ids, count);
    const probeRows = machine.intsAt(this.probeRows, BLOCK_ROWS);
    const buildRows = machine.intsAt(this.buildRows, BLOCK_ROWS);
    let { row, given } = this;
    let size = 0;
    for (; row < count && size < BLOCK_ROWS; row++, given = 0) {
      const start = starts[startOf(ids[row])];
      const end = starts[ids[row] + 1];
      if (keepsMisses && start === end) {
        probeRows[size] = firstRow + row;
        buildRows[size++] = ABSENT;
      }
      for (; start + given < end && size < BLOCK_ROWS; given++) {
        probeRows[size] = firstRow + row;
        buildRows[size++] = order[start + given];
      }
      if (start + given < end) break;
    }
    this.row = row;
    this.given = given;
    return size;
  }
}

/** The cell of an id among `starts`. That of `ABSENT` is the one where it ends, so it has no rows, without a branch. */
function startOf(id: number): number {
  return id + (id >>> SIGN);
}

function countPairs(ids: Int32Array, { starts }: RowsById, atLeast: number): number {
  let size = 0;
  for (let row = 0; row < ids.length; row++) {
    size += Math.max(starts[ids[row] + 1] - starts[startOf(ids[row])], atLeast);
  }
  return size;
}
