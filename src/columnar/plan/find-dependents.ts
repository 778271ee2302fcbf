import type { Plan as Equality } from '../../comparers/plan.js';
import type { PlannedTerm } from '../expressions/term.js';
import { Chunk } from '../storage/chunk.js';
import type { StoredColumn } from '../storage/column.js';
import { type Descent, isMovable, MAX_CROSSINGS } from './descent.js';
import type { Dependents, Place } from './plan.js';
import type { PlanWriter } from './writer.js';

// A key such as a client's id, name and address is told by the id alone, which spares hashing the text.

export function findDependents(writer: PlanWriter, descent: Descent): void {
  const { nodes, externals } = writer;
  for (const [id, node] of nodes.entries()) {
    if (node.type !== 'summary' || node.key === null || node.key.terms.length < 2) continue;
    if ((externals[node.key.comparer] as Equality).kind !== 'default') continue;
    const byTable = new Map<number, { parts: PlannedTerm[]; table: number; terms: PlannedTerm[] }>();
    for (const part of node.key.terms) {
      const origin = originOf(writer, descent, { node: node.inputs[0], term: part });
      if (origin === null) continue;
      const own = byTable.get(origin.node) ?? { parts: [], table: origin.node, terms: [] };
      byTable.set(origin.node, own);
      if (isPlainText(writer, origin.term)) own.parts.push(part);
      else own.terms.push(origin.term);
    }
    const dependents: Dependents[] = [...byTable.values()].filter(
      ({ parts, terms }) => parts.length * terms.length > 0,
    );
    if (dependents.length > 0) nodes[id] = { ...node, dependents };
  }
}

/** The table that a term comes from through inner joins. */
function originOf({ nodes }: PlanWriter, descent: Descent, start: Place): Place | null {
  let place: Place | undefined = start;
  for (let crossed = 0; place !== undefined && isMovable(place.term) && crossed < MAX_CROSSINGS; crossed++) {
    const landed: Place = { node: descent.landing(place), term: place.term };
    const { type } = nodes[landed.node];
    if (type !== 'join') return type === 'table' ? landed : null;
    [place] = descent.across(landed);
  }
  return null;
}

/** Whether it is text with no dictionary. */
function isPlainText({ externals }: PlanWriter, { operation, nature, slot }: PlannedTerm): boolean {
  if (nature.kind !== 'string') return false;
  const first = operation === 'column' ? (externals[slot] as Partial<StoredColumn>).parts?.[0] : undefined;
  return !(first instanceof Chunk && first.form.entries?.isDictionary);
}
