import type { Plan as Equality } from '../../comparers/plan.js';
import type { Ordering } from '../../engine/sort/level.js';
import { textOf } from '../expressions/spelling.js';
import type { PlannedTerm } from '../expressions/term.js';
import { columnsOf, type Key, type Level, type Node } from './plan.js';
import type { Planned } from './writer.js';

/** Deeper nodes are indented no further, or the text of a long chain would grow with its square. */
const MAX_INDENT = 40;

const listOf = (terms: readonly PlannedTerm[]): string => terms.map((term) => textOf(term)).join(', ');

function detailsOf(node: Node, columns: readonly PlannedTerm[], externals: readonly unknown[]): string {
  const keyOf = ({ terms, comparer }: Key): string =>
    listOf(terms) + ((externals[comparer] as Equality).kind === 'default' ? '' : ' with a comparer');
  const orderOf = (levels: readonly Level[]): string =>
    levels
      .map(({ term, ordering }) => textOf(term) + ((externals[ordering] as Ordering).descending ? ' descending' : ''))
      .join(', ');
  switch (node.type) {
    case 'table': {
      const length = Number.isNaN(node.length) ? '' : ` of ${node.length} rows`;
      const index = node.lookup ? `, finds rows by the index on ${listOf(node.lookup.key)}` : '';
      return `${node.operator}${length}${index}, reads ${listOf(columns) || 'no column'}`;
    }
    case 'join':
      return `${node.kind === 'inner' ? 'join' : node.operator} ${listOf(node.keys[0].terms)} to a hash table of ${keyOf(node.keys[1])}`;
    case 'summary':
      return `${node.operator} ${node.key === null ? '' : keyOf(node.key)}`;
    case 'order':
      return `${node.operator} ${orderOf(node.levels)}`;
    case 'window': {
      const parts = [
        node.key && `by ${keyOf(node.key)}`,
        node.levels.length > 0 && `in the order of ${orderOf(node.levels)}`,
      ];
      return [node.operator, ...parts, node.top && `up to rank ${node.top.ranks}`].filter(Boolean).join(' ');
    }
    case 'slice':
      return `${node.operator} from row ${node.start}${node.end === Infinity ? '' : ` up to ${node.end}`}`;
    case 'scan':
      return `shared rows #${node.inputs[0]}`;
    default:
      return node.operator;
  }
}

/** A line for each column of the result that is computed, and then one for each node, with its inputs indented below it. */
export function explain({ plan, externals }: Planned, names: readonly string[]): string {
  const { nodes, conditions, passes, outputs } = plan;
  const columns = columnsOf(plan);
  const lines = outputs.flatMap((term, i) => (textOf(term) === names[i] ? [] : `select ${names[i]}: ${textOf(term)}`));
  const shown = new Set<number>();
  for (const pending = [[nodes.length - 1, 0]]; pending.length > 0; ) {
    const [id, depth] = pending.pop()!;
    const node = nodes[id];
    if (shown.has(id)) continue;
    shown.add(id);
    const keys = new Set(
      passes.filter(({ to }) => to.node === id).map(({ from, to }) => `${textOf(to.term)} among ${textOf(from.term)}`),
    );
    const steps = [
      keys.size > 0 ? `if it pays, keep only ${[...keys].join(', ')}` : '',
      conditions[id].length > 0 ? `where ${conditions[id].map((term) => textOf(term)).join(' and ')}` : '',
      node.type === 'hold' ? '' : detailsOf(node, columns[id], externals).trimEnd(),
    ].filter((step) => step !== '');
    for (const [i, step] of steps.entries()) lines.push('  '.repeat(Math.min(depth + i, MAX_INDENT)) + step);
    for (const input of [...node.inputs].reverse()) pending.push([input, depth + steps.length]);
  }
  return lines.join('\n');
}
