import type { MakeRecord, Values } from '../query/plug-in.js';
import { loopFor } from './cache.js';
import { canCompile } from './generate.js';
import { limits } from './limits.js';

// The records of a summary or a window, as one literal. V8 learns that what a literal makes lives long, and then makes
// it in the old generation. A record that is filled field by field gets copied there, which takes three times as long.

const MAX_FIELDS = 32;

type Literal = (names: readonly string[], sources: readonly Values[], position: number, key: unknown) => object;

export function records(
  names: readonly string[],
  sources: readonly Values[],
  hasKey: boolean,
  count: number,
): MakeRecord | null {
  if (count < limits.runRows || names.length > MAX_FIELDS || !canCompile()) return null;
  const source = (): string => {
    const fields = names.map((_, i) => `[names[${i}]]: sources[${i}].finish(position)`);
    return `(names, sources, position, key) => ({ ${hasKey ? 'key, ' : ''}${fields} })`;
  };
  const literal = loopFor(JSON.stringify([hasKey, names]), count, source) as Literal | null;
  return literal && ((position, key) => literal(names, sources, position, key));
}
