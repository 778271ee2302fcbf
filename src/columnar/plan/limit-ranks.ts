import type { PlannedTerm } from '../expressions/term.js';
import type { PlanWriter } from './writer.js';

// "The top three of each group": a window whose later rows a condition drops need not sort those.

const RANKINGS: readonly string[] = ['rowNumber', 'rank', 'denseRank'];
const UPPER_BOUNDS: readonly string[] = ['le', 'lt', 'eq'];

export function limitRanks({ nodes, terms, conditions, measures }: PlanWriter): void {
  if (!nodes.some(({ type }) => type === 'window')) return;
  const nameOf = ({ slot }: PlannedTerm): string => measures[slot].name;
  // Any other measure may read the rows that would be left out.
  const fields = terms.filter(({ node, slot }) => nodes[node]?.type === 'window' && slot >= 0);
  const needAll = new Set(fields.filter((field) => !RANKINGS.includes(nameOf(field))).map(({ node }) => node));
  for (const [id, node] of nodes.entries()) {
    if (node.type !== 'window' || needAll.has(id)) continue;
    for (const {
      operation,
      args: [rank, bound],
    } of conditions[id]) {
      const limits = UPPER_BOUNDS.includes(operation) && rank.node === id && rank.slot >= 0;
      if (!limits || bound.operation !== 'constant' || typeof bound.value !== 'number') continue;
      const ranks = operation === 'lt' ? Math.ceil(bound.value) - 1 : Math.floor(bound.value);
      nodes[id] = { ...node, top: { ranks, isDense: nameOf(rank) === 'denseRank' } };
    }
  }
}
