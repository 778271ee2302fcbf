import type { PlannedTerm } from '../../columnar/expressions/term.js';
import type { Machine } from '../../columnar/machine/machine.js';
import { ALL } from '../../columnar/machine/protocol.js';
import type { Vector } from '../../columnar/machine/vector.js';
import type { Workspace } from '../../columnar/operators/block.js';
import { First } from '../../columnar/operators/summary/picks.js';
import { SummarySink } from '../../columnar/operators/summary/summary.js';
import type { Grouped } from '../../columnar/operators/summary/tally.js';
import type { SummaryNode } from '../../columnar/plan/plan.js';
import type { Work } from '../../columnar/run/pipelines.js';

/** What a tally has for the first so many groups. */
interface Tallied {
  readonly groups: number;
  readonly vectors: Vector[];
}

export interface SummaryPart {
  readonly groups: number;
  readonly keys: readonly Vector[];
  /** By entry. A tally that rounds has a part for each range, since the result depends on where those end. */
  readonly tallies: readonly Tallied[][];
}

/** With more groups than this, a part for each further range would be mostly zeros. */
const MANY_GROUPS = 2 ** 18;

export class SummaryFork extends SummarySink {
  isFull = false;
  private readonly firsts: First[];
  private readonly tallied: Tallied[][] = [...this.measures.entries].map(() => []);

  constructor(workspace: Workspace, node: SummaryNode, columns: readonly PlannedTerm[]) {
    super(workspace, node, columns, undefined, true);
    this.firsts = node.key?.terms.map(() => new First(workspace.machine)) ?? [];
  }

  override group(vectors: readonly Vector[], count: number, live: number, expected: number): Grouped {
    const rows = super.group(vectors, count, live, expected);
    for (const [i, first] of this.firsts.entries()) first.add(vectors[i], rows);
    return rows;
  }

  override endRange(): void {
    this.isFull = this.measures.rounds && this.groups > MANY_GROUPS;
    this.setAside(true);
  }

  part(): SummaryPart {
    const { groups, tallied } = this;
    this.setAside(false);
    return { groups, keys: this.firsts.map((first) => first.result(groups)), tallies: tallied };
  }

  private setAside(rounds: boolean): void {
    const { groups } = this;
    for (const [i, entry] of [...this.measures.entries.values()].entries()) {
      if (entry.tally?.rounds !== rounds) continue;
      this.tallied[i].push({ groups, vectors: entry.tally.parts(groups) });
      entry.tally = null;
    }
  }
}

export function* mergeSummary(
  machine: Machine,
  sink: SummarySink,
  rows: number,
  { groups, keys, tallies }: SummaryPart,
): Work {
  if (groups === 0) return;
  const { measures } = sink;
  const mark = machine.mark();
  sink.endRange();
  sink.addRows(rows);
  const grouped = sink.group(keys, groups, ALL, sink.groups + groups);
  for (const [i, entry] of [...measures.entries.values()].entries()) {
    for (const { groups: count, vectors } of tallies[i]) {
      const tally = measures.tallyOf(entry, vectors[0].form.kind);
      const own = { ...grouped, count };
      tally.merge(vectors, own);
      measures.queue.flush(own);
      tally.endRange(own);
      yield;
    }
  }
  sink.endRange();
  machine.release(mark);
}
