import type { Plan as Equality } from '../../comparers/plan.js';
import type { PlannedTerm } from '../expressions/term.js';
import { partPlansOf, samePlan } from '../keys/keys.js';
import type { JoinNode, Lookup, TableNode } from './plan.js';
import type { WrittenIndex, WrittenKey } from './query.js';
import type { PlanWriter } from './writer.js';

/** An index of the table that is some node. */
export interface PlannedIndex extends Pick<Lookup, 'slot' | 'key'> {
  readonly node: number;
}

/** Gives each table the index, if any, that finds its rows for the join whose inner side it is, or else for its conditions. */
export function useIndexes({ nodes, conditions, externals }: PlanWriter, indexes: readonly PlannedIndex[]): void {
  if (indexes.length === 0) return;
  const joins = new Map<number, JoinNode>();
  for (const node of nodes) if (node.type === 'join' && node.kind !== 'full') joins.set(node.inputs[1], node);
  for (const { node, slot, key } of indexes) {
    const [table, join, written] = [nodes[node] as TableNode, joins.get(node), (externals[slot] as WrittenIndex).key];
    const terms = join && outerTerms(join, externals[join.keys[1].comparer] as Equality, written, key);
    if (terms) table.lookup = { slot, key, outer: join.inputs[0], terms };
    // Equal strings are equal under any comparer. Other values may be equal and yet of types that a comparer does not expect.
    const isSafe = written.comparer.kind === 'default' || key.every(({ nature }) => nature.kind === 'string');
    const tests = key.flatMap((term) => conditions[node].find((condition) => listsValues(condition, term)) ?? []);
    const lists = tests.filter(({ operation }) => operation === 'isIn');
    if (isSafe && tests.length === key.length && lists.length < 2) table.lookup ??= { slot, key, terms: tests };
  }
}

function listsValues({ operation, args }: PlannedTerm, term: PlannedTerm): boolean {
  return args[0] === term && (operation === 'isIn' || (operation === 'eq' && args[1].operation === 'constant'));
}

/** What meets each part of an index's key, if the join compares them all as the index does. */
function outerTerms(
  { keys: [outer, inner] }: JoinNode,
  comparer: Equality,
  index: WrittenKey,
  key: readonly PlannedTerm[],
): PlannedTerm[] | undefined {
  const own = partPlansOf(index.comparer, index.shape, key.length);
  const theirs = partPlansOf(comparer, inner.shape, inner.terms.length);
  const isSame =
    samePlan(comparer, index.comparer) && `${inner.shape}` === `${index.shape}` && inner.terms.length === key.length;
  const terms = key.flatMap((term, i) => {
    const meets = (place: number): boolean => (own && theirs ? samePlan(own[i], theirs[place]) : isSame && place === i);
    return outer.terms.find((_, place) => inner.terms[place] === term && meets(place)) ?? [];
  });
  return terms.length === key.length ? terms : undefined;
}
