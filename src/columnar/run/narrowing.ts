import type { Plan as Equality } from '../../comparers/plan.js';
import { KeyFilter } from '../keys/key-filter.js';
import { ColumnBlock, type StoredRows } from '../operators/block.js';
import { Check, FilterStage } from '../operators/filter.js';
import { PositionSink, ReceivingSink, type Sink } from '../operators/sink.js';
import type { KeyPass } from '../plan/plan.js';
import type { Prepared, Work } from './pipelines.js';

// Before any side of a join is hashed, the sources weed each other out by their keys. The one that costs the least to read
// goes first, so a large one has all the filters of the small ones when its turn comes, and is read once. Each choice here
// affects only speed.

/** A source passes its keys on again when it has shrunk to this share. */
const SHRUNK_SHARE = 2 / 3;
/** One that has not shrunk at all may still lack most of the keys of another that is this many times larger. */
const DWARFING = 16;
/** A filter is made of up to this many keys for each row that it is to test, or of any that are few beside the whole query. */
const KEYS_PER_TESTED = 2;
const FEW_KEYS_SHARE = 1 / 256;
/** A text counts for this many keys. */
const TEXT_WEIGHT = 4;
/** A filter that keeps more than this share of a sample is dropped. */
const USEFUL_SHARE = 2 / 3;
const SAMPLES = 16;
const SAMPLE_ROWS = 128;

/** What it needs of a run. */
interface Host extends Prepared {
  readonly stored: StoredRows[];
  readonly checks: Check[][];
  readonly sourceRows: number;
  store(node: number): Work;
  feed(node: number, sink: Sink): Work;
}

export class Narrowing {
  /** By node: about how many rows pass its checks, once it has had a turn. */
  private readonly estimates: number[] = [];
  /** The rows that the source of a pass had when it was last made. */
  private readonly made = new Map<KeyPass, number>();
  /** The nodes whose rows have gone into another already. */
  private readonly spent = new Set<number>();
  private readonly block: ColumnBlock;

  constructor(private readonly host: Host) {
    this.block = new ColumnBlock(host);
  }

  *run(): Work {
    const { estimates, host } = this;
    const { passes } = host.plan;
    for (;;) {
      const costs = this.costs();
      const due = passes.flatMap((pass) => {
        const { from, to } = pass;
        if (this.spent.has(to.node)) return [];
        if (estimates[from.node] === undefined) return this.spent.has(from.node) ? [] : [from.node];
        return this.pays(pass, costs) ? [to.node] : [];
      });
      if (due.length === 0) return;
      const node = due.reduce((best, other) => (costs[other] < costs[best] ? other : best));
      yield* this.store(node);
      this.estimate(node);
      const rowsOf = ({ from }: KeyPass): number => estimates[from.node] ?? Infinity;
      for (const pass of passes.filter(({ to }) => to.node === node).sort((a, b) => rowsOf(a) - rowsOf(b))) {
        if (this.pays(pass, costs)) yield* this.make(pass);
      }
    }
  }

  /** By node: how many rows have to be read to get its own. One that has yet to run comes after those below it. */
  private costs(): number[] {
    const { plan, stored } = this.host;
    const costs: number[] = [];
    for (const [id, node] of plan.nodes.entries()) {
      if (stored[id] !== undefined && node.type !== 'join') costs[id] = lengthOf(stored[id]);
      else if (node.type === 'table') costs[id] = node.lookup ? 0 : node.length;
      else costs[id] = node.inputs.reduce((sum, input) => sum + costs[input], 1);
    }
    return costs;
  }

  private pays(pass: KeyPass, costs: readonly number[]): boolean {
    const { estimates, host } = this;
    const { from, to } = pass;
    const rows = estimates[from.node];
    const isWaiting = host.stored[to.node] === undefined && host.plan.nodes[to.node].type !== 'table';
    if (rows === undefined || isWaiting) return false;
    const keys = rows * (from.term.nature.kind === 'string' ? TEXT_WEIGHT : 1);
    const tested = estimates[to.node] ?? costs[to.node];
    const before = this.made.get(pass) ?? (keys * DWARFING <= tested ? Infinity : host.stored[from.node].length);
    return rows < before * SHRUNK_SHARE && keys <= Math.max(tested * KEYS_PER_TESTED, host.sourceRows * FEW_KEYS_SHARE);
  }

  /** Runs a node and all below it. */
  private *store(node: number): Work {
    const { host, spent } = this;
    const needed = new Set([node]);
    for (const id of needed) for (const input of host.plan.nodes[id].inputs) needed.add(input);
    for (const id of [...needed].sort((a, b) => a - b)) {
      yield* host.store(id);
      if (id !== node) spent.add(id);
    }
  }

  private *make(pass: KeyPass): Work {
    const { host } = this;
    const { from, to, comparer } = pass;
    if (host.checks[from.node].length > 0) {
      const sink = new PositionSink(host);
      yield* host.feed(from.node, sink);
      host.stored[from.node] = { ...host.stored[from.node], selection: sink.positions };
      host.checks[from.node] = [];
    }
    const rows = lengthOf(host.stored[from.node]);
    this.estimates[from.node] = rows;
    this.made.set(pass, rows);
    const keys = new KeyFilter(host.machine, host.externals[comparer] as Equality, rows);
    yield* host.feed(from.node, new ReceivingSink(host, [from.term], ([vector]) => keys.add(vector)));
    // It tests all rows or none: a summary must not see a part of a group.
    const check = new Check([to.term], keys);
    const share = this.shareOf(to.node, [check]);
    if (share > USEFUL_SHARE) return;
    host.checks[to.node].push(check);
    this.estimate(to.node);
    // The keys that are left tell this source nothing new, until something else has dropped some.
    const back = host.plan.passes.find((other) => other.from.term === to.term && other.to.term === from.term);
    if (back !== undefined) this.made.set(back, (this.made.get(back) ?? host.stored[to.node].length) * share);
  }

  private estimate(node: number): void {
    const { stored, checks } = this.host;
    this.estimates[node] = lengthOf(stored[node]) * this.shareOf(node, checks[node]);
  }

  /** About what share of a node's rows pass some checks. */
  private shareOf(node: number, checks: readonly Check[]): number {
    if (checks.length === 0) return 1;
    const { block, host } = this;
    const source = host.stored[node];
    const [stage, mark] = [new FilterStage(checks), host.machine.mark()];
    let [seen, kept] = [0, 0];
    for (let sample = 0, end = 0; sample < SAMPLES && end < source.length; sample++) {
      end = block.begin(
        source,
        Math.max(end, Math.floor((source.length * sample) / SAMPLES)),
        source.length,
        SAMPLE_ROWS,
      );
      seen += block.count;
      if (block.count > 0 && stage.pass(block)) kept += block.kept;
      host.machine.release(mark);
    }
    return kept / (seen || 1);
  }
}

function lengthOf({ length, selection }: StoredRows): number {
  return selection?.count ?? length;
}
