import type { Plan as Equality } from '../../comparers/plan.js';
import { flatPlan } from '../keys/flat-equality.js';
import { partPlansOf } from '../keys/keys.js';
import { isOrdinal } from '../keys/vector-index.js';
import { type Descent, isMovable, MAX_CROSSINGS } from './descent.js';
import type { Node, Place, TableNode } from './plan.js';
import type { PlanWriter } from './writer.js';

// Lists the ways in which the keys of one source can weed out the rows of another. Each part of a key is passed by itself.

/** Choosing among the passes takes a time that grows with the square of this. */
const MAX_NODES = 256;

export function passKeys(writer: PlanWriter, descent: Descent): void {
  const { nodes, conditions, externals } = writer;
  if (nodes.length > MAX_NODES) return;
  const unfinished = unfinishedRows(nodes);
  const pass = (giver: Place, taker: Place, comparer: Equality): void => {
    const areStrings = giver.term.nature.kind === 'string' && taker.term.nature.kind === 'string';
    if (!isOrdinal(comparer) || (comparer.kind !== 'default' && !areStrings)) return;
    const takers = sourcesOf(nodes, descent, taker, false);
    for (const from of sourcesOf(nodes, descent, giver, true)) {
      for (const to of takers) {
        const target = nodes[to.node];
        // To read all the rows of a table that a `take` would leave early has to save more than that.
        const isDear = unfinished[from.node] > (target.type === 'table' ? target.length : 0);
        if (from.node !== to.node && !isDear) writer.passes.push({ from, to, comparer: writer.external(comparer) });
      }
    }
  };
  for (const [id, node] of nodes.entries()) {
    for (const { operation, args, lowest, highest } of conditions[id]) {
      if (operation !== 'eq' || lowest >= highest) continue;
      const [a, b] = args.map((term) => ({ node: id, term }));
      pass(a, b, flatPlan);
      pass(b, a, flatPlan);
    }
    if (node.type !== 'join' || node.kind === 'full') continue;
    const { terms, shape, comparer } = node.keys[0];
    for (const [i, plan] of partPlansOf(externals[comparer] as Equality, shape, terms.length)?.entries() ?? []) {
      const [outer, inner] = node.keys.map((key, side) => ({ node: node.inputs[side], term: key.terms[i] }));
      pass(outer, inner, plan);
      if (node.kind === 'inner' || node.kind === 'semi') pass(inner, outer, plan);
    }
  }
}

/** By node: the length of a table that streams into a `take`, and otherwise 0. */
function unfinishedRows(nodes: readonly Node[]): number[] {
  const mayStop: boolean[] = [];
  for (let id = nodes.length - 1; id >= 0; id--) {
    const node = nodes[id];
    if (node.type === 'slice') mayStop[node.inputs[0]] = mayStop[id] || node.end < Infinity;
    else if (node.type === 'join') mayStop[node.inputs[0]] = mayStop[id];
  }
  return nodes.map((node, id) => (mayStop[id] && node.type === 'table' ? node.length : 0));
}

/** The stored rows that a term comes from. Those that give keys must each have all its values, and may have more. */
function sourcesOf(nodes: readonly Node[], descent: Descent, start: Place, gives: boolean): Place[] {
  const sources: Place[] = [];
  const places = [start];
  for (let i = 0; i < places.length && i <= MAX_CROSSINGS * 2; i++) {
    const { term } = places[i];
    if (!isMovable(term) || term.highest < 0 || term.nature.kind === 'null') continue;
    const place = { node: descent.landing(places[i]), term };
    const { type, inputs } = nodes[place.node];
    if (type === 'slice' && gives) places.push({ node: inputs[0], term });
    if (type === 'slice' || (type === 'concat' && gives)) continue;
    const waitsForJoin = (nodes[place.node] as TableNode).lookup?.outer !== undefined;
    if (type !== 'join' && type !== 'concat' && !waitsForJoin) sources.push(place);
    places.push(...descent.across(place));
  }
  return sources;
}
