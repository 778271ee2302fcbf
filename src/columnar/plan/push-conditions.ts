import { chainOf, natureOf, type Operation, type PlannedTerm } from '../expressions/term.js';
import { type Descent, isMovable, MAX_CROSSINGS } from './descent.js';
import type { Place } from './plan.js';
import type { PlanWriter } from './writer.js';

// Moves each condition as far down as it can go. One that may fail stays, since it must not see a row that the query removes
// before it.

/** The operations that can give a value for a null. */
const LENIENT: readonly string[] = ['and', 'or', 'choose', 'orElse', 'isNull'];
const BOOLEAN = /* @__PURE__ */ natureOf('boolean');

export function pushConditions(writer: PlanWriter, descent: Descent): void {
  const { nodes, conditions } = writer;
  const crossings = new Map<PlannedTerm, number>();
  // From the top down, so that a node has all its conditions before its turn.
  for (let id = nodes.length - 1; id >= 0; id--) {
    if (conditions[id].length === 0) continue;
    const all = new Set(conditions[id]);
    for (const condition of conditions[id]) for (const part of impliedBy(writer, condition)) all.add(part);
    const node = nodes[id];
    if (
      node.type === 'join' &&
      node.kind === 'left' &&
      [...all].some((term) => isMovable(term) && needsMatch(term, id))
    )
      nodes[id] = { ...node, kind: 'inner' };
    conditions[id] = [];
    for (const term of all) {
      const crossed = crossings.get(term) ?? 0;
      const places = isMovable(term) && crossed < MAX_CROSSINGS ? placesBelow(descent, { node: id, term }) : [];
      if (places.length === 0) conditions[id].push(term);
      for (const place of places) {
        if (place.term !== term) crossings.set(place.term, crossed + places.length);
        for (const part of chainOf(place.term, 'and')) conditions[place.node].push(part);
      }
    }
  }
}

function placesBelow(descent: Descent, place: Place): Place[] {
  const node = descent.landing(place);
  return node < place.node ? [{ node, term: place.term }] : descent.across(place);
}

/** Whether a term is null for each row of a left join that has no match. */
function needsMatch(condition: PlannedTerm, join: number): boolean {
  const strict = new Set([condition]);
  for (const { node, operation, args } of strict) {
    if (node === join) return true;
    if (!LENIENT.includes(operation)) for (const arg of args) strict.add(arg);
  }
  return false;
}

/** What must hold if an `or` does: all that its branches share, and for each node, what one of them asks of that alone. */
function impliedBy(writer: PlanWriter, condition: PlannedTerm): PlannedTerm[] {
  if (condition.operation !== 'or') return [];
  const branches = chainOf(condition, 'or').map((branch) => new Set(chainOf(branch, 'and').filter(isMovable)));
  const shared = new Set([...branches[0]].filter((term) => branches.every((branch) => branch.has(term))));
  const implied = [...shared];
  if (condition.lowest === condition.highest) return implied;
  const connected = (operation: Operation, terms: PlannedTerm[]): PlannedTerm =>
    terms.reduce((a, b) => writer.applied({ operation, args: [], value: undefined, nature: BOOLEAN }, [a, b]));
  for (const node of [...new Set([...branches[0]].map(({ lowest }) => lowest))].slice(0, MAX_CROSSINGS)) {
    const own = branches.map((branch) =>
      [...branch].filter((term) => term.lowest === node && term.highest === node && !shared.has(term)),
    );
    if (own.every((terms) => terms.length > 0))
      implied.push(
        connected(
          'or',
          own.map((terms) => connected('and', terms)),
        ),
      );
  }
  return implied;
}
