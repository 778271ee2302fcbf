import type { Plan as Equality } from '../../comparers/plan.js';
import { type PlannedTerm, partsOf } from '../expressions/term.js';
import type { Place, SummaryNode, WindowNode } from './plan.js';
import type { PlanWriter } from './writer.js';

/** A term crosses no more nodes than this, and enters no wider `concat`, so that planning takes linear time. */
export const MAX_CROSSINGS = 16;

/** Whether computing it for any row of its node is harmless. */
export function isMovable({ mayFail, nature }: PlannedTerm): boolean {
  return !mayFail && nature.kind !== 'unknown';
}

/** Finds where further down in a plan the rows can be dropped that a term would drop, with the same result. */
export class Descent {
  /** By node: the first that is reached by following outer sides, and is no join that passes its outer rows on. */
  private readonly floors: number[] = [];

  constructor(private readonly writer: PlanWriter) {
    for (const [id, node] of writer.nodes.entries())
      this.floors[id] = node.type === 'join' && node.kind !== 'full' ? this.floors[node.inputs[0]] : id;
  }

  /** The lowest node that has the term as it is. */
  landing({ node, term }: Place): number {
    return Math.max(this.floors[node], term.highest);
  }

  /** The same values on the rows of a node's inputs, or none if rows cannot be dropped there instead. */
  across({ node: id, term }: Place): Place[] {
    const node = this.writer.nodes[id];
    if (term.lowest !== id || node.type === 'table' || node.inputs.length > MAX_CROSSINGS) return [];
    const parts = [...partsOf([term])].sort((a, b) => a.id - b.id);
    const below = (side: number): Place => ({ node: node.inputs[side], term: this.rebuilt(parts, side) });
    switch (node.type) {
      case 'join':
        return node.kind === 'inner' ? [below(1)] : [];
      case 'order':
        return node.limit === Infinity ? [below(0)] : [];
      case 'summary':
      case 'window':
        return parts.every((part) => this.isSameInGroup(node, part)) ? [below(0)] : [];
      case 'concat': {
        const isPlain = ({ inputs, nature }: PlannedTerm): boolean =>
          inputs.every((input) => input?.nature.kind === nature.kind && !input.mayFail);
        return parts.every(isPlain) ? node.inputs.map((_, side) => below(side)) : [];
      }
      default:
        return [];
    }
  }

  /** 0 and -0 are one key, and only a division can tell them apart. */
  private isSameInGroup({ type, key }: SummaryNode | WindowNode, { operation, slot, inputs }: PlannedTerm): boolean {
    const { externals, measures } = this.writer;
    if (operation !== 'column') return operation !== 'dividedBy';
    const isExact = key !== null && (externals[key.comparer] as Equality).kind === 'default';
    return (
      isExact && (type === 'window' ? slot < 0 : measures[slot].name === 'first') && key.terms.includes(inputs[0]!)
    );
  }

  /** The last of some parts, with each column replaced by what it is in one input. */
  private rebuilt(parts: readonly PlannedTerm[], side: number): PlannedTerm {
    const made = new Map<PlannedTerm, PlannedTerm>();
    for (const part of parts) {
      const args = part.args.map((arg) => made.get(arg)!);
      made.set(part, part.node < 0 ? this.writer.applied(part, args, part.slot) : part.inputs[side]!);
    }
    return made.get(parts[parts.length - 1])!;
  }
}
