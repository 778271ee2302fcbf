import type { Selector } from '../operators/select.js';
import type { Query } from '../pipeline.js';
import { ArraySource } from '../sources.js';
import { Steps } from './steps.js';

// Shortcuts look through fused `where` and `select` steps, to reach an element without computing the others.

export function isFused(query: Query<unknown>): query is Steps<unknown> {
  return query instanceof Steps;
}

/** Whether a query is an array behind one step, or behind a `where` and then a `select`. */
export function isShortChain(
  query: Query<unknown>,
): query is Steps<unknown> & { readonly source: ArraySource<unknown> } {
  if (!isFused(query) || !(query.source instanceof ArraySource)) return false;
  const previous = query.previous;
  return previous === null || (previous.previous === null && previous.filters && !query.filters);
}

/** What the last step reads from. */
export function inputOf(steps: Steps<unknown>): Query<unknown> {
  return steps.previous ?? steps.source;
}

/** How many rows a query starts from, or -1 if a stream may lie behind it, which no hash operator may read ahead. */
export function rowsInMemory(query: Query<unknown>): number {
  return (isFused(query) ? query.source : query).knownCount();
}

export interface Projection<T> {
  readonly input: Query<unknown>;
  readonly project: Selector<unknown, T>;
}

/** Splits the selectors at the end of a query from what they read; `null` if it does not end in one. */
export function splitProjection<T>(query: Query<T>): Projection<T> | null {
  let input: Query<unknown> = query;
  if (!isFused(input) || input.filters) return null;
  const lastToFirst: Selector<unknown, unknown>[] = [];
  while (isFused(input) && !input.filters) {
    lastToFirst.push(input.callback);
    input = inputOf(input);
  }
  const project = (item: unknown, index: number): T => {
    let value = item;
    for (let i = lastToFirst.length - 1; i >= 0; i--) {
      const selector = lastToFirst[i];
      value = selector(value, index);
    }
    return value as T;
  };
  return { input, project };
}
