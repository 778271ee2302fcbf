import { checkSynchronous } from '../../checks/promises.js';
import { ANY, BOOLEAN, checkKind, commonKind, mergedNature } from '../../columnar/expressions/kinds.js';
import { checkAlike } from '../../columnar/operators/key-terms.js';
import type {
  Order,
  Relation,
  Summary,
  WrittenConcat,
  WrittenJoin,
  WrittenKey,
  WrittenLevel,
  WrittenTerm,
} from '../../columnar/plan/query.js';
import type { ComparerLike } from '../../comparers/types.js';
import { flatOrderingOf } from '../../engine/sort/level.js';
import { TableAggregates } from './aggregates.js';
import { ask, columnsOf, expressionsOf, keyOf, readResult } from './callbacks.js';
import { joinedRow } from './joined-row.js';
import type { Columns } from './row.js';
import { columnOf } from './terms.js';

// Each operator, from the columns of its inputs to those of its result.

/** The columns of one input of a relation, as the relation has them. */
export function through(relation: Relation, { terms, isOpen }: Columns, side = 0): Columns {
  const inputsOf = (term: WrittenTerm): (WrittenTerm | null)[] =>
    relation.inputs.map((_, i) => (i === side ? term : null));
  return {
    relation,
    terms: new Map([...terms].map(([name, term]) => [name, columnOf(relation, name, term.nature, inputsOf(term))])),
    isOpen,
  };
}

export function where(input: Columns, predicate: unknown): Columns {
  const [condition] = ask('where', 'predicate', predicate, 'value', input).terms;
  checkKind('where', condition, BOOLEAN);
  return through({ type: 'filter', operator: 'where', inputs: [input.relation], condition }, input);
}

export function select(input: Columns, selector: unknown): Columns {
  return columnsOf(input.relation, ask('select', 'selector', selector, 'record', input));
}

export function slice(operator: string, input: Columns, start: number, end: number): Columns {
  return through({ type: 'slice', operator, inputs: [input.relation], start, end }, input);
}

export function concat(...sides: [Columns, Columns]): Columns {
  const arePlain = sides.map(({ terms }) => [...terms.values()].every(({ operation }) => operation === 'column'));
  const relation: WrittenConcat = {
    type: 'concat',
    operator: 'concat',
    inputs: sides.map((side) => side.relation),
    arePlain,
  };
  const terms = new Map<string, WrittenTerm>();
  for (const name of new Set(sides.flatMap((side) => [...side.terms.keys()]))) {
    const inputs = sides.map((side) => side.terms.get(name) ?? null);
    const [a, b = a] = inputs.filter((term) => term !== null);
    const kind = commonKind('concat', { terms: [a, b], places: ['the first table', 'the second'] });
    terms.set(name, columnOf(relation, name, mergedNature(kind, [a.nature, b.nature]), inputs));
  }
  return { relation, terms, isOpen: sides.every(({ isOpen }) => isOpen), sides };
}

export function levelsOf(operator: string, input: Columns, selector: unknown, comparer: unknown): WrittenLevel[] {
  const ordering = flatOrderingOf(operator, comparer as ComparerLike<unknown>, operator.endsWith('Descending'));
  const { terms, shape } = ask(operator, 'keySelector', selector, 'any', input);
  if (shape !== 'value' && (shape !== 'array' || ordering.kind !== 'default')) {
    throw new TypeError(
      `${operator}: the key must be an expression, or an array of them with no comparer. Use thenBy for further keys`,
    );
  }
  for (const term of terms) checkKind(operator, term, ANY);
  return terms.map((term) => ({ term, ordering }));
}

export function order(input: Columns, levels: readonly WrittenLevel[]): Columns {
  const relation: Order = { type: 'order', operator: 'orderBy', inputs: [input.relation], levels };
  return levels.length === 0 ? input : through(relation, input);
}

const shapeText = ({ shape, terms }: WrittenKey): string =>
  shape === 'value'
    ? 'one expression'
    : shape === 'array'
      ? `an array of ${terms.length}`
      : `{ ${[...shape].sort().join(', ')} }`;

/** The second key with its parts in the order of the first. */
function matched(operator: string, first: WrittenKey, second: WrittenKey): WrittenKey {
  if (shapeText(first) !== shapeText(second)) {
    throw new TypeError(
      `${operator}: the keys must have one shape, but are ${shapeText(first)} and ${shapeText(second)}`,
    );
  }
  const { shape, comparer } = first;
  const terms =
    typeof shape === 'string' ? second.terms : shape.map((name) => second.terms[second.shape.indexOf(name)]);
  const sides = [first.terms, terms];
  checkAlike(operator, {
    terms: sides,
    kinds: sides.map((side) => side.map(({ nature }) => nature.kind)),
    shape,
    comparer,
  });
  return { terms, shape, comparer };
}

export function joinKeys(
  operator: string,
  sides: readonly Columns[],
  selectors: readonly unknown[],
  comparer: unknown,
): [WrittenKey, WrittenKey] {
  const [outerKey, innerKey] = ['outerKey', 'innerKey'].map((name, i) =>
    keyOf(operator, ask(operator, name, selectors[i], 'any', sides[i]), comparer),
  );
  return [outerKey, matched(operator, outerKey, innerKey)];
}

export function join(
  kind: Exclude<WrittenJoin['kind'], 'asof'> | 'right',
  sides: [outer: Columns, inner: Columns],
  selectors: [outer: unknown, inner: unknown],
  result: unknown,
  comparer: unknown,
): Columns {
  const operator = kind === 'inner' ? 'join' : `${kind}Join`;
  const keys = joinKeys(operator, sides, selectors, comparer);
  // As for rows, a right join comes in the order of the right side.
  const [probe, build] = kind === 'right' ? [1, 0] : [0, 1];
  const inputs = [sides[probe].relation, sides[build].relation];
  const relation: WrittenJoin = {
    type: 'join',
    operator,
    inputs,
    kind: kind === 'right' ? 'left' : kind,
    keys: [keys[probe], keys[build]],
  };
  const outer = through(relation, sides[0], probe);
  if (kind === 'semi' || kind === 'anti') return outer;
  const rows = [outer, through(relation, sides[1], build)];
  const mayLack = [kind === 'right' || kind === 'full', kind === 'left' || kind === 'full'];
  return joinedRow(relation, result, rows, mayLack, [probe, build]);
}

function firsts(relation: Summary, terms: Iterable<readonly [string, WrittenTerm]>): Map<string, WrittenTerm> {
  return new Map(
    [...terms].map(([name, term]) => [name, columnOf(relation, name, term.nature, [term], { name: 'first' })]),
  );
}

export function distinct(input: Columns, comparer: unknown): Columns {
  const key = keyOf('distinct', { terms: [...input.terms.values()], shape: [...input.terms.keys()] }, comparer);
  const relation: Summary = { type: 'summary', operator: 'distinct', inputs: [input.relation], key };
  return { relation, terms: firsts(relation, input.terms), isOpen: input.isOpen };
}

export function summarizeBy(input: Columns, selector: unknown, fields: unknown, comparer: unknown): Columns {
  const operator = 'summarizeBy';
  const parts = ask(operator, 'keySelector', selector, 'any', input);
  const { terms, shape, isOpen } = parts;
  if (shape === 'array') {
    throw new TypeError(
      `${operator}: the rows of a table are flat, so a key of several parts must be a record, as in (r) => ({ a: r.a, b: r.b })`,
    );
  }
  const relation: Summary = {
    type: 'summary',
    operator,
    inputs: [input.relation],
    key: keyOf(operator, parts, comparer),
  };
  const keys = firsts(
    relation,
    terms.map((term, i) => [shape === 'value' ? 'key' : shape[i], term]),
  );
  const summary = summaryOf(relation, input, fields);
  const clash = [...summary.terms.keys()].find((name) => keys.has(name));
  if (clash !== undefined)
    throw new TypeError(`${operator}: both the key and the summary have the name "${clash}". Rename one`);
  return { relation, terms: new Map([...keys, ...summary.terms]), isOpen };
}

export function summarize(input: Columns, fields: unknown): Columns {
  return summaryOf({ type: 'summary', operator: 'summarize', inputs: [input.relation], key: null }, input, fields);
}

function summaryOf(relation: Summary, input: Columns, fields: unknown): Columns {
  const { operator } = relation;
  checkSynchronous(operator, 'fields', fields);
  const call = (): unknown => (fields as (g: unknown) => unknown)(new TableAggregates(input, relation));
  return expressionsOf(operator, fields, call, (value) =>
    columnsOf(relation, { ...readResult(operator, 'fields', value, 'record', relation), isOpen: false }),
  );
}
