import type { Ordering } from '../../../engine/sort/level.js';
import type { Keys } from '../../keys/keys.js';
import { nearestFloats } from '../../machine/convert.js';
import { ALL } from '../../machine/protocol.js';
import type { Vector } from '../../machine/vector.js';
import { isMovable } from '../../plan/descent.js';
import type { WindowNode } from '../../plan/plan.js';
import type { Workspace } from '../block.js';
import { keysFor } from '../key-terms.js';
import { RowSink } from '../sink.js';

const MAX_RANKS = 1024;
/** It gives up once it would keep more keys than this, and than it has seen rows. */
const FREE_CELLS = 2 ** 22;
const SCORED: readonly string[] = ['number', 'decimal', 'bigint', 'date', 'boolean'];

/**
 * Finds how good the first key of a row has to be for it to be among the top ranks of its partition. A row's score is that key
 * as a float, with its sign such that higher is better. Rounding only makes ties, and a tie passes.
 */
export class TopRanks extends RowSink {
  override rowBytes = 0;
  isDone = false;
  private readonly keys: Keys | null;
  private readonly sign: number;
  /** For each partition, a heap of its best scores with the worst on top. */
  private heaps = new Float64Array(0);

  constructor(
    workspace: Workspace,
    private readonly node: WindowNode,
  ) {
    const [{ term, ordering }] = node.levels;
    super(workspace, [term, ...(node.key?.terms ?? [])]);
    const { kind, descending } = workspace.externals[ordering] as Ordering;
    const { ranks } = node.top!;
    this.keys = node.key && keysFor(workspace, node.key, true);
    this.sign = descending ? 1 : -1;
    const isScored = kind === 'default' && SCORED.includes(term.nature.kind) && this.terms.every(isMovable);
    this.isDone = !(isScored && this.keys?.isPure !== false && ranks >= 1 && ranks <= MAX_RANKS);
  }

  protected add([vector, ...parts]: readonly Vector[], count: number, expected: number): void {
    const {
      keys,
      workspace: { machine },
    } = this;
    const { ranks, isDense } = this.node.top!;
    const ids = keys?.add(parts, ALL, { rows: expected, areDistinct: false }) ?? machine.zeros(count * 4);
    const cells = (keys?.count ?? 1) * ranks;
    this.isDone ||= cells > Math.max(FREE_CELLS, this.rows);
    if (this.isDone) return;
    if (cells > this.heaps.length) {
      const longer = new Float64Array(cells * 2).fill(-Infinity);
      longer.set(this.heaps);
      this.heaps = longer;
    }
    const scores = this.scoresOf(vector);
    addScores(this.heaps, ranks, isDense, machine.intsAt(ids, count), scores);
  }

  /** Flags for the rows that are as good as the top ones so far. */
  test([vector, ...parts]: readonly Vector[]): number {
    const { machine } = this.workspace;
    const { count } = vector;
    const [ids, out] = [this.keys?.find(parts) ?? machine.zeros(count * 4), machine.take(count)];
    const scores = this.scoresOf(vector);
    flagScores(this.heaps, this.node.top!.ranks, machine.intsAt(ids, count), scores, machine.bytes.subarray(out));
    return out;
  }

  /** Null and NaN are the smallest keys. */
  private scoresOf(vector: Vector): Float64Array {
    const { machine } = this.workspace;
    const { data, valid, count } = nearestFloats(machine, vector);
    const out = machine.take(count * 8) >>> 3;
    const { floats, bytes } = machine;
    const { sign } = this;
    const first = data >>> 3;
    const scores = floats.subarray(out, out + count);
    for (let row = 0; row < count; row++) {
      const key = floats[first + row];
      scores[row] = sign * (key >= -Infinity && (valid === ALL || bytes[valid + row] !== 0) ? key : -Infinity);
    }
    return scores;
  }
}

function addScores(heaps: Float64Array, ranks: number, isDense: boolean, ids: Int32Array, scores: Float64Array): void {
  for (let row = 0; row < ids.length; row++) {
    const top = ids[row] * ranks;
    const score = scores[row];
    if (score > heaps[top] && !(isDense && heaps.subarray(top, top + ranks).includes(score)))
      replaceTop(heaps, top, ranks, score);
  }
}

/** A row that an earlier check has dropped may have no partition. */
function flagScores(
  heaps: Float64Array,
  ranks: number,
  ids: Int32Array,
  scores: Float64Array,
  flags: Uint8Array,
): void {
  for (let row = 0; row < ids.length; row++) flags[row] = +(scores[row] >= heaps[Math.max(ids[row], 0) * ranks]);
}

function replaceTop(heaps: Float64Array, top: number, size: number, score: number): void {
  let place = 0;
  for (let child = 1; child < size; child = place * 2 + 1) {
    if (child + 1 < size && heaps[top + child + 1] < heaps[top + child]) child++;
    if (heaps[top + child] >= score) break;
    heaps[top + place] = heaps[top + child];
    place = child;
  }
  heaps[top + place] = score;
}
