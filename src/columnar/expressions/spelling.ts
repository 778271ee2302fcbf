import { describe } from '../../checks/describe.js';
import { dateOf, type Instant } from '../storage/exact-dates.js';
import type { Term } from './term.js';

/** A term may share its parts, and so be exponentially long when it is written out. */
const MAX_DEPTH = 8;
const MAX_LENGTH = 400;

/** A term as a user would write it. */
export function textOf(term: Term, depth = MAX_DEPTH): string {
  const { operation, args, value, nature } = term;
  if (operation === 'column') return value as string;
  if (operation === 'constant') return describe(nature.kind === 'date' ? dateOf(value as Instant) : value);
  if (depth === 0) return '…';
  const [first, ...others] = args.map((arg) => textOf(arg, depth - 1));
  if (operation === 'map') others[0] = '…';
  else if (operation === 'matches') others[0] = String(value);
  else if (operation === 'isIn') others[0] = describe(value);
  else if (Array.isArray(value)) others.push(...value.map((setting) => describe(setting)));
  const text = `${first}.${operation}(${others.join(', ')})`;
  return text.length > MAX_LENGTH ? `….${operation}(…)` : text;
}
