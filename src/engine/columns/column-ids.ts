import { isNullish } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import { BLOCK_SIZE } from '../block-size.js';
import { ABSENT } from '../kernel/protocol.js';
import type { Chunk } from './chunk.js';
import { type ChunkedColumn, CodedChunk } from './column.js';
import { type IdTable, withIdTable } from './id-table.js';

/** Rows have equal ids just when they have equal keys. An id below `limit` may go unused. */
export interface ColumnIds {
  readonly limit: number;
  /** For each row of the column that filled the table. */
  readonly built: Int32Array;
  /** For each row of the column that was looked up in it; `ABSENT` for a key that it lacks. */
  readonly probed: Int32Array;
}

/** Stands for the id of `null` until all other keys have theirs. */
const NULL_ROW = -2;
/** A large column may have few distinct keys, so a table starts no larger than this. */
const MAX_EXPECTED_KEYS = 2 ** 21;

/** Unless `nullsMatch`, a row whose key is `null` or `undefined` gets `ABSENT`, and the comparer never sees it. */
export function columnIds(
  build: ChunkedColumn,
  probe: ChunkedColumn | null,
  plan: Plan,
  nullsMatch: boolean,
): ColumnIds {
  const built = new Int32Array(build.length);
  const probed = new Int32Array(probe?.length ?? 0);
  const expectedKeys = probe === null ? 0 : Math.min(build.length, MAX_EXPECTED_KEYS);
  return withIdTable(plan, expectedKeys, built.length + probed.length, (table) => {
    const form = plan.kind === 'default' ? 'keys' : 'values';
    const builder = new Pass(table, form, nullsMatch, true);
    builder.run(build, built);
    const prober = new Pass(table, form, nullsMatch, false);
    if (probe !== null) prober.run(probe, probed);
    let limit = builder.limit;
    if (builder.markedNulls || prober.markedNulls) {
      // Adding `null` would end the direct addressing of an integer table. A comparer may equate it with a key.
      let nullId = nullsMatch ? table.idsOf([null], false)[0] : ABSENT;
      if (nullsMatch && nullId === ABSENT) nullId = limit++;
      replaceNulls(built, nullId);
      replaceNulls(probed, nullId);
    }
    return { limit, built, probed };
  });
}

function replaceNulls(ids: Int32Array, nullId: number): void {
  for (let row = 0; row < ids.length; row++) if (ids[row] === NULL_ROW) ids[row] = nullId;
}

/** Adds one column to a table, or looks it up. */
class Pass {
  /** One more than the highest id that was added. */
  limit = 0;
  markedNulls = false;
  /** The chunks of a column mostly share their dictionary, or the first parts of it. */
  private readonly entryIds = new Map<Chunk | ChunkedColumn, Int32Array>();

  constructor(
    private readonly table: IdTable,
    private readonly form: 'keys' | 'values',
    private readonly nullsMatch: boolean,
    private readonly adding: boolean,
  ) {}

  run(column: ChunkedColumn, ids: Int32Array): void {
    column.chunks.forEach((chunk, index) => {
      this.runChunk(chunk, ids.subarray(column.starts[index], column.starts[index] + chunk.length));
    });
  }

  private runChunk(chunk: Chunk, ids: Int32Array): void {
    if (chunk instanceof CodedChunk) translate(chunk.codes, this.idsOfEntries(chunk.entries.column), ids);
    else {
      for (let start = 0; start < chunk.length; start += BLOCK_SIZE) {
        const end = Math.min(start + BLOCK_SIZE, chunk.length);
        const raw = this.table.rawIdsOf(chunk, start, end, this.adding);
        if (raw !== null) ids.set(raw, start);
        else this.runKeys(chunk[this.form](start, end), ids, start);
        if (this.adding) this.limit = limitOf(ids, start, end, this.limit);
      }
    }
    const valid = chunk.valid;
    if (valid === null) return;
    this.markedNulls = true;
    for (let row = 0; row < valid.length; row++) if (valid[row] === 0) ids[row] = NULL_ROW;
  }

  private runKeys(keys: unknown[], ids: Int32Array, start: number): void {
    const skipsUndefined = !this.nullsMatch;
    if (!keys.includes(null) && !(skipsUndefined && keys.includes(undefined))) {
      const found = this.table.idsOf(keys, this.adding);
      for (let i = 0; i < keys.length; i++) ids[start + i] = found[i];
      return;
    }
    this.markedNulls = true;
    const isSkipped = (key: unknown): boolean => (skipsUndefined ? isNullish(key) : key === null);
    const found = this.table.idsOf(
      keys.filter((key) => !isSkipped(key)),
      this.adding,
    );
    for (let i = 0, next = 0; i < keys.length; i++) ids[start + i] = isSkipped(keys[i]) ? NULL_ROW : found[next++];
  }

  private idsOfEntries(entries: ChunkedColumn): Int32Array {
    return this.remember(entries, (ids) => {
      entries.chunks.forEach((chunk, index) => {
        const chunkIds = this.remember(chunk, (target) => this.runChunk(chunk, target));
        ids.set(chunkIds, entries.starts[index]);
      });
    });
  }

  private remember(rows: Chunk | ChunkedColumn, fill: (ids: Int32Array) => void): Int32Array {
    let ids = this.entryIds.get(rows);
    if (ids === undefined) {
      ids = new Int32Array(rows.length);
      fill(ids);
      this.entryIds.set(rows, ids);
    }
    return ids;
  }
}

function translate(codes: ArrayLike<number>, entryIds: Int32Array, ids: Int32Array): void {
  for (let row = 0; row < ids.length; row++) ids[row] = entryIds[codes[row]];
}

function limitOf(ids: Int32Array, start: number, end: number, known: number): number {
  let limit = known;
  for (let row = start; row < end; row++) if (ids[row] >= limit) limit = ids[row] + 1;
  return limit;
}
