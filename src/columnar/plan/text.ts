import { describe } from '../../checks/describe.js';
import { dateOf, type Instant } from '../storage/exact-dates.js';
import { inputsOf, type Key, type Leaf, leavesOf, type Relation, type Term } from './plan.js';

/** A term may share its parts, and so be exponentially long when it is written out. */
const MAX_DEPTH = 8;

/** A term as a user would write it. */
export function textOf(term: Term, depth = MAX_DEPTH): string {
  const { operation, args, value, kind } = term;
  if (operation === 'column') return value as string;
  if (operation === 'constant') return describe(kind === 'date' ? dateOf(value as Instant) : value);
  if (depth === 0) return '…';
  const [first, ...others] = args.map((arg) => textOf(arg, depth - 1));
  if (value !== undefined) others[0] = operation === 'map' ? '…' : describe(value);
  return `${first}.${operation}(${others.join(', ')})`;
}

const listOf = (terms: readonly Term[]): string => terms.map((term) => textOf(term)).join(', ');

/** The terms of an input that a relation reads to choose its rows. */
export function ownTerms(relation: Relation, side: number): readonly Term[] {
  switch (relation.type) {
    case 'filter':
      return [relation.condition];
    case 'join':
      return relation.keys[side].terms;
    case 'summary':
      return relation.key?.terms ?? [];
    case 'order':
      return relation.levels.map(({ term }) => term);
    case 'memo':
      return relation.terms;
    default:
      return [];
  }
}

function detailsOf(relation: Relation, leaves: readonly Leaf[]): string {
  const keyOf = ({ terms, plan }: Key): string => listOf(terms) + (plan.kind === 'default' ? '' : ' with a comparer');
  switch (relation.type) {
    case 'source':
      return `of ${relation.length} rows, reads ${listOf(leaves) || 'no column'}`;
    case 'filter':
      return textOf(relation.condition);
    case 'join':
      return `${listOf(relation.keys[0].terms)} to a hash table of ${keyOf(relation.keys[1])}`;
    case 'summary':
      return relation.key === null ? '' : keyOf(relation.key);
    case 'order':
      return relation.levels
        .map(({ term, ordering }) => textOf(term) + (ordering.descending ? ' descending' : ''))
        .join(', ');
    case 'slice':
      return `from row ${relation.start}${relation.end === Infinity ? '' : ` up to ${relation.end}`}`;
    default:
      return '';
  }
}

/** A line for each relation, with its inputs indented below it. A column that is computed gets a line where it is. */
export function explain(relation: Relation, columns: readonly (readonly [name: string, Term])[], indent = ''): string {
  const computed = columns.filter(([name, term]) => name !== textOf(term));
  const leaves = leavesOf(columns.map(([, term]) => term));
  const lines = [...new Set(computed.map(([name, term]) => `${indent}select ${name}: ${textOf(term)}`))];
  lines.push(`${indent}${relation.operator} ${detailsOf(relation, leaves)}`.trimEnd());
  for (const [side, input] of relation.inputs.entries()) {
    const named = leaves.flatMap((leaf) =>
      inputsOf([leaf], side).map((term) => [leaf.measure ? textOf(term) : textOf(leaf), term] as const),
    );
    const own = ownTerms(relation, side).map((term) => [textOf(term), term] as const);
    lines.push(explain(input, [...named, ...own], `${indent}  `));
  }
  return lines.join('\n');
}
