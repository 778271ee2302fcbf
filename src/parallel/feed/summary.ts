import type { PlannedTerm } from '../../columnar/expressions/term.js';
import type { Machine } from '../../columnar/machine/machine.js';
import { ALL } from '../../columnar/machine/protocol.js';
import type { Vector } from '../../columnar/machine/vector.js';
import type { Workspace } from '../../columnar/operators/block.js';
import { ValueTally } from '../../columnar/operators/summary/counts.js';
import { First } from '../../columnar/operators/summary/picks.js';
import { SummarySink } from '../../columnar/operators/summary/summary.js';
import type { Grouped, Tally } from '../../columnar/operators/summary/tally.js';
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
const MERGED_GROUPS = 2 ** 13;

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
  const entries = [...measures.entries.values()];
  const tallyOf = (i: number, { vectors }: Tallied): Tally => measures.tallyOf(entries[i], vectors[0].form.kind);
  const ids = machine.allocate(groups * 4, false);
  const mark = machine.mark();
  let grouped!: Grouped;
  sink.endRange();
  sink.addRows(rows);
  for (let start = 0; start < groups; start += MERGED_GROUPS, machine.release(mark)) {
    const size = Math.min(MERGED_GROUPS, groups - start);
    grouped = sink.group(
      keys.map((key) => key.slice(start, size)),
      size,
      ALL,
      sink.rows,
    );
    machine.copy(ids + start * 4, grouped.ids, size * 4);
    for (const [i, parts] of tallies.entries()) {
      for (const part of parts) {
        const [tally, count] = [tallyOf(i, part), Math.min(part.groups - start, size)];
        if (count <= 0 || tally instanceof ValueTally) continue;
        const cells = part.vectors[0].count / part.groups;
        const own = { ...grouped, count };
        tally.merge([part.vectors[0].slice(start * cells, count * cells)], own);
        measures.queue.flush(own);
        tally.endRange(own);
      }
    }
    yield;
  }
  // These have a row for each value, and not for each group.
  for (const [i, [part]] of tallies.entries()) {
    if (part === undefined || !(tallyOf(i, part) instanceof ValueTally)) continue;
    const { count } = part.vectors[0];
    const outlook = { rows: count * 2, areDistinct: false };
    for (let start = 0; start < count; start += MERGED_GROUPS, machine.release(mark)) {
      const values = part.vectors.map((vector) => vector.slice(start, Math.min(MERGED_GROUPS, count - start)));
      tallyOf(i, part).merge(values, { ...grouped, ids, outlook });
      yield;
    }
  }
  sink.endRange();
}
