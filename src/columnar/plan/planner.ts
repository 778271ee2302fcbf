import { Descent } from './descent.js';
import { limitRanks } from './limit-ranks.js';
import { Lowering } from './lowering.js';
import { passKeys } from './pass-keys.js';
import { sourceRowsOf } from './plan.js';
import { pushConditions } from './push-conditions.js';
import type { Relation, WrittenTerm } from './query.js';
import { useIndexes } from './use-indexes.js';
import type { Planned } from './writer.js';

/** Tests change these. */
export const planning = {
  rewrites: true,
  /** On fewer rows in all, to pass keys costs more than it can save. */
  passingRows: 2 ** 15,
};

/** The plan of a query. No rewrite changes the order of joins, so none changes that of rows. */
export function planOf(relation: Relation, terms: readonly WrittenTerm[]): Planned {
  const lowering = new Lowering(relation);
  const { writer } = lowering;
  const outputs = terms.map((term) => lowering.termOf(term));
  if (planning.rewrites) {
    const descent = new Descent(writer);
    pushConditions(writer, descent);
    limitRanks(writer);
    useIndexes(writer, lowering.indexes);
    // The length of a `memoize` is NaN until it has run.
    if (!(sourceRowsOf(writer) < planning.passingRows)) passKeys(writer, descent);
  }
  return writer.finish(outputs);
}
