import { checkAlike, keyVectors, TermKeys } from '../keys/keys.js';
import { Registers } from '../machine/machine.js';
import { ALL_VALID, BLOCK_ROWS } from '../machine/protocol.js';
import { nullVector, Vector } from '../machine/vector.js';
import { inputsOf, type Join, type Leaf, type TermKind } from '../plan/plan.js';
import type { Run } from '../run/run.js';
import { ColumnBuilder } from '../storage/column-builder.js';
import type { NumberChunk } from '../storage/number-chunk.js';
import { type Cursor, type Open, SelectingCursor, type StoredRows } from './cursors.js';
import { BuildRows } from './join/build-rows.js';
import { MAX_EXPECTED_KEYS } from './join/join-table.js';
import { Matcher } from './join/matcher.js';
import { store } from './store.js';

/** Hashes the second input when it opens, and keeps only the columns of it that will be read. */
export class JoinCursor extends SelectingCursor {
  private keys: TermKeys | null = null;
  /** Of the parts of the second input's key. */
  private readonly kinds: TermKind[];
  private readonly inner: StoredRows;
  private readonly matcher: Matcher;
  /** Once the first input has ended: the rows of the second that are still to be given. */
  private leftovers: Int32Array | null = null;

  constructor(
    open: Open,
    run: Run,
    private readonly join: Join,
    leaves: readonly Leaf[],
  ) {
    super(run, open(run, join.inputs[0], [...inputsOf(leaves, 0), ...join.keys[0].terms]));
    const { kind, operator } = join;
    const key = join.keys[1];
    const keepsRows = kind !== 'semi' && kind !== 'anti';
    const ids = new ColumnBuilder();
    let hasNulls = false;
    const visit = (cursor: Cursor): void => {
      const { registers, count } = cursor;
      const vectors = keyVectors(cursor, operator, key);
      for (const [i, vector] of vectors.entries()) if (vector.kind !== 'null') this.kinds[i] = vector.kind;
      hasNulls ||= vectors.some(({ valid }) => valid !== ALL_VALID);
      const found = this.keysFor(registers.rows, keepsRows).write(registers, vectors, true);
      if (keepsRows)
        ids.append(
          registers,
          new Vector('number', 'ints', count, found, ALL_VALID),
          Math.min(registers.rows, run.rows),
        );
    };
    this.kinds = key.terms.map(() => 'null');
    this.inner = store(open, run, join.inputs[1], inputsOf(leaves, 1), {
      reads: key.terms,
      rowBytes: keepsRows ? 8 : 0,
      visit,
    });

    const limit = this.keysFor(0, false).count;
    const all = (ids.finish().data.segments[0] as NumberChunk | undefined)?.items ?? new Int32Array(0);
    const build = new BuildRows(all as Int32Array, limit, !keepsRows || (limit === all.length && !hasNulls));
    const own = new Registers(run.space.machine, 0);
    this.matcher = new Matcher(own.machine, build, kind, own.take(), own.take());
  }

  private keysFor(rows: number, areDistinct: boolean): TermKeys {
    const most = Math.min(rows, this.run.rows);
    this.keys ??= new TermKeys(
      this.run.space,
      this.join.keys[1],
      false,
      areDistinct ? Math.min(most, MAX_EXPECTED_KEYS) : 0,
      most,
    );
    return this.keys;
  }

  protected advance(): number {
    const { input, matcher } = this;
    if (this.leftovers === null) {
      const count = matcher.next();
      this.selection = matcher.isSingle && count === input.count ? 0 : matcher.probeRows;
      if (count > 0) return count;
      if (input.next()) {
        matcher.start(this.probe(), input.count, 0);
        return 0;
      }
      this.leftovers = matcher.leftovers();
    }
    const block = this.leftovers.subarray(0, BLOCK_ROWS);
    this.leftovers = this.leftovers.subarray(BLOCK_ROWS);
    this.registers.machine.words.set(block, matcher.buildRows >>> 2);
    return block.length || -1;
  }

  /** The ids lie in a register of the input, which holds for as long as its block does. */
  private probe(): number {
    const { input, kinds } = this;
    const { operator, keys } = this.join;
    const vectors = keyVectors(input, operator, keys[0]);
    checkAlike(operator, keys, [vectors.map(({ kind }) => kind), kinds], operator === 'rightJoin');
    return this.keys!.write(input.registers, vectors, false);
  }

  protected override readRows(registers: Registers, leaf: Leaf, rows: number, count: number): Vector | null {
    return leaf.inputs[0] === null || this.leftovers !== null ? null : super.readRows(registers, leaf, rows, count);
  }

  protected override column(leaf: Leaf): Vector {
    const { registers, count, matcher } = this;
    const term = leaf.inputs[1];
    if (term === null) return this.leftovers === null ? super.column(leaf) : nullVector(registers.machine, count);
    return this.takeStored(this.inner, term, matcher.buildRows, this.join.kind !== 'inner');
  }
}
