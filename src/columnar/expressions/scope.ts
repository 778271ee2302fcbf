import type { Machine } from '../machine/machine.js';
import type { Vector } from '../machine/vector.js';
import type { Chunk } from '../storage/chunk.js';
import type { PlannedTerm } from './term.js';

/** What the terms of one run of a plan share. */
export interface Context {
  readonly machine: Machine;
  /** What lies beside the plan. */
  readonly externals: readonly unknown[];
  /** What each term keeps from block to block, by id. */
  readonly states: unknown[];
}

/** The rows on which a term is computed. */
export interface TermScope {
  readonly context: Context;
  readonly count: number;
  /** A guess at how many rows will come in all. */
  readonly expected: number;
  /** Flags for the rows whose results will be used. What may fail is not computed on the others. */
  readonly needed: number;
  /** An operand, which has been computed unless it is a column or a constant. */
  get(term: PlannedTerm): Vector;
  /** The chunk in which a column's rows lie, if they do. Its statistics may spare reading them. */
  chunkOf(term: PlannedTerm): Chunk | null;
}

export function stateOf<S>({ states }: Context, { id }: PlannedTerm, make: () => S): S {
  states[id] ??= make();
  return states[id] as S;
}
