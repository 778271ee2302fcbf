import type { PlannedTerm } from '../../columnar/expressions/term.js';
import { ColumnReader } from '../../columnar/machine/readers.js';
import type { Job, Prepared } from '../../columnar/run/pipelines.js';
import type { FeedBrief } from './brief.js';

/** The nodes that the rows of a job stream through, and all the terms that are computed on them. */
export class Needs {
  readonly nodes: Set<number>;
  readonly terms: Set<PlannedTerm>;
  private readonly workspace: Prepared;

  constructor({ workspace, root }: Job, { node, terms }: FeedBrief) {
    const { plan, checks } = workspace;
    this.workspace = workspace;
    const isSummary = node?.type === 'summary';
    const read = isSummary ? [...(node.key?.terms ?? []), ...terms.flatMap(({ inputs }) => inputs)] : [...terms];
    this.nodes = new Set([root]);
    for (const id of this.nodes) {
      const each = plan.nodes[id];
      for (const check of checks[id]) for (const term of check.terms) read.push(term);
      if (each.type === 'join') read.push(...each.keys[0].terms, each.nearest?.times[0] ?? null);
      const inputs = each.type === 'concat' ? each.inputs : each.type === 'join' ? [each.inputs[0]] : [];
      for (const input of inputs) this.nodes.add(input);
    }
    this.terms = new Set(read.filter((term) => term !== null));
    for (const { args, inputs, node } of this.terms) {
      const parts = plan.nodes[node]?.type === 'concat' ? inputs : args;
      for (const part of parts) if (part !== null) this.terms.add(part);
    }
  }

  /** Whether other threads can compute its terms, and hand back their values. */
  get arePortable(): boolean {
    return [...this.terms].every(
      ({ operation, nature: { kind } }) =>
        operation !== 'map' && kind !== 'other' && kind !== 'binary' && kind !== 'unknown',
    );
  }

  /** Those of the columns on the JS heap. */
  get readers(): ColumnReader[] {
    const { stored } = this.workspace;
    return [...this.terms]
      .map((term) => stored[term.node]?.columns.get(term))
      .filter((reader) => reader instanceof ColumnReader);
  }
}
