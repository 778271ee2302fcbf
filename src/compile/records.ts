import type { MakeRecord, Values } from '../query/plug-in.js';
import { loopFor } from './cache.js';
import { canCompile } from './generate.js';
import { limits } from './limits.js';

// The records of a summary or a window, as one literal. V8 learns that what a literal makes lives long, and then makes
// it in the old generation. A record that is filled field by field gets copied there, which takes three times as long.

const MAX_FIELDS = 32;
/** A literal has no plan to be read, so it pays on this many times fewer rows than a loop. */
const LITERAL_WORTH = 16;

type Literal = (names: readonly string[], sources: readonly Values[], position: number, key: unknown) => object;

export function records(
  names: readonly string[],
  sources: readonly Values[],
  hasKey: boolean,
  count: number,
): MakeRecord | null {
  if (count * LITERAL_WORTH < limits.runRows || names.length > MAX_FIELDS || !canCompile()) return null;
  const source = (): string => {
    const fields = names.map((_, i) => `[names[${i}]]: sources[${i}].finish(position)`);
    return `(names, sources, position, key) => ({ ${hasKey ? 'key, ' : ''}${fields} })`;
  };
  const literal = loopFor(JSON.stringify([hasKey, names]), count, source) as Literal | null;
  return literal && ((position, key) => literal(names, sources, position, key));
}

/** The way back, from records to the blocks of a table. A loop that has seen records of other shapes is three times as slow. */
export function copier<Copy>(names: readonly string[], count: number): Copy | null {
  if (count < limits.runRows || names.length > MAX_FIELDS || !canCompile()) return null;
  const source = (): string => `(records, start, end, names, [${names.map((_, i) => `block${i}`)}], shift) => {
    for (let row = start; row < end; row++) {
      const record = records[row];
      if (typeof record !== 'object' || record === null) return row;
      let place = 0;
      for (const name in record) if (place === ${names.length} || names[place++] !== name) return row;
      if (place < ${names.length}) return row;
      ${names.map((_, i) => `block${i}[row + shift] = record[names[${i}]];`).join(' ')}
    }
    return end;
  }`;
  return loopFor(JSON.stringify(['copy', names]), count, source) as Copy | null;
}
