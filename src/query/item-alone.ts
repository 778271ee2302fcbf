import { FEW_ROWS, textOf } from '../engine/loops/inlining.js';
import { rowsInMemory } from './cursors/fused.js';
import type { Query } from './pipeline.js';

/** The text of a function with just one parameter, which may be a flat pattern. */
const ONE_PARAMETER = /^[\w$ ]*(=>|\(([\w$]+|[[{][\w$\s,:]*[\]}])\))/;

/**
 * Hides the index that a step passes from a callback that is to get the item alone. A wrapper keeps a callback from being
 * inlined, so over more than a few rows, one that cannot see a second argument goes without.
 */
export function withItemAlone<T>(source: Query<T>, callback: (item: T) => unknown): (item: T) => unknown {
  const rows = rowsInMemory(source);
  const text = rows >= 0 && rows < FEW_ROWS ? null : textOf(callback);
  return text !== null && ONE_PARAMETER.test(text) && !text.includes('arguments') ? callback : (item) => callback(item);
}
