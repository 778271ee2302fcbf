import { InvalidOperationError } from '../../checks/errors.js';
import type { Inspect, InspectOptions } from '../../collections/collection.js';
import type { Query } from '../pipeline.js';
import { ArraySource } from '../sources.js';

// Logging a query must not run it: it may be endless, or use up a generator. Only stored elements are shown.

export function storedElements<T>(query: Query<T>): T[] {
  if (query instanceof ArraySource) return query.items.slice(query.start, query.end);
  throw new InvalidOperationError('toJSON: a deferred query has no JSON form; call toArray() first');
}

export function print(
  name: string,
  query: Query<unknown>,
  depth: number | null,
  options: InspectOptions,
  inspect: Inspect,
): string {
  if (!(query instanceof ArraySource)) return `${name} { <deferred> }`;
  if (depth !== null && depth < 0) return `[${name}]`;
  // The array may hold the query itself, and the host cannot see that cycle through a fresh copy.
  return `${name} ${inspect(storedElements(query), { ...options, depth: Math.min(depth ?? 8, 8) })}`;
}
