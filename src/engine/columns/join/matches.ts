import { CapacityError } from '../../../checks/errors.js';
import { ABSENT } from '../../kernel/protocol.js';
import { type RowsById, sortById } from '../../sort/counting-sort.js';
import { BLOCK_ROWS, IDS, WORDS } from '../protocol.js';
import type { Probe } from './probe.js';

// From the ids of two sides to the rows of their join. Each function may use up the `probed` ids.

export type Rows = [probeRows: Int32Array, buildRows: Int32Array];

/** Two gibibytes of positions. A larger allocation may seem to succeed, and end the process when it is filled. */
const MAX_RESULT_ROWS = 2 ** 28;

/** The first build row with the id `i` is `firstRows[i + 1]`, so that `ABSENT` needs no branch. */
interface FirstRows {
  readonly firstRows: Int32Array;
  readonly unique: boolean;
}

/** The side that filled a table. What is derived from its ids is kept, since an index joins many times. */
export class BuildRows {
  private firsts: FirstRows | undefined;
  private groups: RowsById | undefined;

  /** @param rowsAreIds Whether the id of each row is its position. */
  constructor(
    readonly ids: Int32Array,
    readonly limit: number,
    readonly rowsAreIds = false,
  ) {}

  get isUnique(): boolean {
    return this.rowsAreIds || this.first.unique;
  }

  get first(): FirstRows {
    this.firsts ??= firstRowsById(this);
    return this.firsts;
  }

  get byId(): RowsById {
    this.groups ??= sortById(this.ids, this.limit);
    return this.groups;
  }
}

/** Every matching pair, in probe order and then build order, and the unmatched rows of the sides that keep them. */
export function pairRows(build: BuildRows, probed: Int32Array, keepProbe: boolean, keepBuild: boolean): Rows {
  const leftovers = keepBuild ? unmatchedBuildRows(build, probed) : new Int32Array(0);
  if (keepProbe && build.isUnique && leftovers.length === 0)
    return [everyRow(probed.length), toBuildRows(build, probed)];
  const size = countPairs(probed, build.byId, keepProbe ? 1 : 0);
  const result: Rows = [allocate(size + leftovers.length), allocate(size + leftovers.length)];
  writePairs(probed, build.byId, keepProbe, result);
  result[0].fill(ABSENT, size);
  result[1].set(leftovers, size);
  return result;
}

/** The probe rows that have a match, each with its first, or else those that have none. */
export function filterRows(build: BuildRows, probe: Probe, wantMatch: boolean): Rows {
  const { instance, length } = probe;
  let misses = 0;
  for (let start = 0; start < length; start += BLOCK_ROWS) {
    const block = probe.from(start);
    instance?.sendIds(block);
    misses += instance?.exports.countMisses(block.length) ?? countMisses(block);
  }
  const size = wantMatch ? length - misses : misses;
  if (size === length) return [everyRow(size), toBuildRows(build, probe.all())];

  const result: Rows = [allocate(size), allocate(size)];
  for (let start = 0, kept = 0; kept < size; start += BLOCK_ROWS) {
    const matches = wantMatch ? toBuildRows(build, probe.from(start)) : probe.from(start);
    if (instance === null) {
      kept = keepRows(matches, start, Number(wantMatch), result, kept);
      continue;
    }
    instance.sendIds(matches);
    const count = instance.exports.keepRows(matches.length, start, Number(wantMatch));
    instance.take(WORDS, count, result[0], kept);
    instance.take(IDS, count, result[1], kept);
    kept += count;
  }
  return result;
}

function allocate(size: number): Int32Array {
  const problem = `joinIndices: the result has ${size} rows`;
  if (size > MAX_RESULT_ROWS) {
    throw new CapacityError(`${problem}, more than the limit of ${MAX_RESULT_ROWS}. Do both sides repeat a key?`);
  }
  try {
    return new Int32Array(size);
  } catch (cause) {
    throw new CapacityError(`${problem}, and there is no memory for them`, { cause });
  }
}

function firstRowsById({ ids: built, limit }: BuildRows): FirstRows {
  const firstRows = new Int32Array(limit + 1).fill(ABSENT);
  let unique = true;
  for (let row = 0; row < built.length; row++) {
    const id = built[row];
    if (id === ABSENT) continue;
    if (firstRows[id + 1] === ABSENT) firstRows[id + 1] = row;
    else unique = false;
  }
  return { firstRows, unique };
}

/** Replaces each id by its first build row. */
function toBuildRows(build: BuildRows, probed: Int32Array): Int32Array {
  if (build.rowsAreIds) return probed;
  const { firstRows } = build.first;
  for (let row = 0; row < probed.length; row++) probed[row] = firstRows[probed[row] + 1];
  return probed;
}

function everyRow(size: number): Int32Array {
  const rows = allocate(size);
  for (let row = 0; row < size; row++) rows[row] = row;
  return rows;
}

/** Keeps the rows that are hits, or else the misses, without a branch that a mix of them would mispredict. */
function keepRows(
  matches: Int32Array,
  firstRow: number,
  hits: number,
  [probeRows, buildRows]: Rows,
  at: number,
): number {
  let kept = at;
  for (let row = 0; row < matches.length && kept < probeRows.length; row++) {
    probeRows[kept] = firstRow + row;
    buildRows[kept] = matches[row];
    kept += (matches[row] >>> 31) ^ hits;
  }
  return kept;
}

function countMisses(matches: Int32Array): number {
  let misses = 0;
  for (let row = 0; row < matches.length; row++) misses += matches[row] >>> 31;
  return misses;
}

/** The cell of an id among `starts`. That of `ABSENT` is the one where it ends, so it has no rows, without a branch. */
function startOf(id: number): number {
  return id + (id >>> 31);
}

function countPairs(probed: Int32Array, { starts }: RowsById, atLeast: number): number {
  let size = 0;
  for (let row = 0; row < probed.length; row++) {
    size += Math.max(starts[probed[row] + 1] - starts[startOf(probed[row])], atLeast);
  }
  return size;
}

function writePairs(probed: Int32Array, { starts, order }: RowsById, keepProbe: boolean, result: Rows): void {
  const [probeRows, buildRows] = result;
  let size = 0;
  for (let row = 0; row < probed.length; row++) {
    const start = starts[startOf(probed[row])];
    const end = starts[probed[row] + 1];
    if (keepProbe && start === end) {
      probeRows[size] = row;
      buildRows[size++] = ABSENT;
    }
    for (let match = start; match < end; match++) {
      probeRows[size] = row;
      buildRows[size++] = order[match];
    }
  }
}

function unmatchedBuildRows({ ids: built, limit }: BuildRows, probed: Int32Array): Int32Array {
  const found = new Uint8Array(limit + 1);
  for (let row = 0; row < probed.length; row++) found[probed[row] + 1] = 1;
  found[ABSENT + 1] = 0;
  const rows = new Int32Array(built.length);
  let size = 0;
  for (let row = 0; row < built.length; row++) if (found[built[row] + 1] === 0) rows[size++] = row;
  return rows.subarray(0, size);
}
