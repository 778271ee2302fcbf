import { traced } from '../../checks/branching/trace.js';
import { describe } from '../../checks/describe.js';
import { commonKind, mergedNature } from '../../columnar/expressions/kinds.js';
import { columnsIn, natureOf } from '../../columnar/expressions/term.js';
import type { WrittenJoin, WrittenTerm } from '../../columnar/plan/query.js';
import { ask, columnsOf } from './callbacks.js';
import { Expression } from './expression.js';
import { type Columns, RowArgument } from './row.js';
import { applied, columnOf, constantTerm } from './terms.js';

// On rows a missing side is `undefined`, whose spread adds nothing: `{ ...l, ...r }` then keeps the fields of `l`. So where a
// side that may be missing is spread, the callback is asked again without its fields, and each row gets the answer that fits.

/**
 * The columns that a join's result selector describes.
 *
 * @param inputs For each of `sides`, which input of the join it is.
 */
export function joinedRow(
  join: WrittenJoin,
  selector: unknown,
  sides: readonly Columns[],
  mayLack: readonly boolean[],
  inputs: readonly number[],
): Columns {
  const rows = sides.map((side, i): Columns => (mayLack[i] ? { ...side, absence: 'possible' } : side));
  const result = ask(join.operator, 'resultSelector', selector, 'record', ...rows);
  const matched = columnsOf(join, result);
  const terms = new Map(matched.terms);
  for (const [i, side] of sides.entries()) {
    if (!mayLack[i] || !result.listed[i]) continue;
    const marks = join.inputs.map((_, input) => (input === inputs[i] ? constantTerm('join', 'mark', true) : null));
    const isThere = columnOf(join, `the ${i === 0 ? 'outer' : 'inner'} row`, natureOf('boolean'), marks);
    const lacking = sides.map((other): Columns => (other === side ? { ...side, absence: 'missing' } : other));
    for (const [name, field] of fieldsOf(join.operator, selector, lacking)) {
      const term = matched.terms.get(name);
      if (term === undefined || !(field instanceof Expression) || readsAllOf(field.term, term)) continue;
      terms.set(name, either(join.operator, name, isThere, terms.get(name)!, field.term));
    }
  }
  return { ...matched, terms };
}

/** A callback that needs the fields of the missing side keeps its first answer, in which they are null. */
function fieldsOf(operator: string, selector: unknown, sides: readonly Columns[]): [string, unknown][] {
  const rows = sides.map((side, i) => new RowArgument(operator, side, i).proxy);
  try {
    return traced(null, () => Object.entries((selector as (...rows: object[]) => object)(...rows)));
  } catch {
    return [];
  }
}

function readsAllOf(term: WrittenTerm, other: WrittenTerm): boolean {
  const leaves = new Set(columnsIn([term]));
  return columnsIn([other]).every((leaf) => leaves.has(leaf));
}

/** `choose`, also for columns that can only be carried along. */
function either(operator: string, name: string, isThere: WrittenTerm, a: WrittenTerm, b: WrittenTerm): WrittenTerm {
  const places = [`the field ${describe(name)} of the later spread`, 'what that replaces'] as const;
  const kind = commonKind(operator, { terms: [a, b], places });
  return applied('choose', [isThere, a, b], undefined, { ...mergedNature(kind, [a.nature, b.nature]), isInt32: false });
}
