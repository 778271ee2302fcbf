import type { Equatable } from '../../comparers/key-kind.js';
import type { Plan } from '../../comparers/plan.js';
import { FOLDED_STRING, LIST, PAYLOAD_SHIFT, RECORD, STRING } from '../kernel/protocol.js';
import type { Shape } from './shapes.js';
import { LONG_TAPE, type Tape } from './tape.js';

// Short cuts of the key encoder for the usual composite keys, whose parts are strings and small integers. Each writes
// just what the encoder would, with the tape's state in local variables, and returns the position of the first key
// that it leaves to the encoder.

/** Marks a part that may be a number as well as an ordinal string. */
const ANY = -1;

/** For a `tuple` comparer, how each part is written. `null` for default equality, under which every part is `ANY`. */
export type PartTags = readonly number[] | null;

/** `undefined` if the comparer's arrays have no short cut. */
export function partTagsOf(plan: Plan): PartTags | undefined {
  if (plan.kind === 'default') return null;
  const tags: Partial<Record<Plan['kind'], number>> = { default: ANY, ordinal: STRING, ignoreCase: FOLDED_STRING };
  const parts = plan.parts.map((part) => tags[part.kind]);
  return plan.kind === 'tuple' && !parts.includes(undefined) ? (parts as number[]) : undefined;
}

export function writeFlatArrays(
  tape: Tape,
  keys: readonly unknown[],
  start: number,
  end: number,
  tags: PartTags,
): number {
  const words = tape.words;
  let { length, text } = tape;
  let position = start;
  arrays: for (; position < end; position++) {
    const key = keys[position];
    if (!Array.isArray(key) || (key as Partial<Equatable>).hashCode !== undefined) break;
    const count = key.length;
    if (length + count >= words.length || (tags !== null && count !== tags.length)) break;
    let longer = text;
    for (let i = 0; i < count; i++) {
      const part: unknown = key[i];
      const tag = tags === null ? ANY : tags[i];
      if (typeof part === 'number') {
        if ((part << 1) >> 1 !== part || tag !== ANY) break arrays;
        words[length + 1 + i] = (part << 1) | 1;
      } else {
        if (typeof part !== 'string' || longer.length + part.length > LONG_TAPE) break arrays;
        words[length + 1 + i] = (part.length << PAYLOAD_SHIFT) | (tag === ANY ? STRING : tag);
        longer += part;
      }
    }
    words[length] = (count << PAYLOAD_SHIFT) | LIST;
    length += count + 1;
    text = longer;
  }
  tape.length = length;
  tape.text = text;
  return position;
}

/** For plain objects that have the fields of `shape`, in its order. */
export function writeFlatRecords(
  tape: Tape,
  keys: readonly unknown[],
  start: number,
  end: number,
  shape: Shape,
): number {
  const words = tape.words;
  const names = shape.names;
  const count = names.length;
  let { length, text } = tape;
  let position = start;
  records: for (; position < end && length + count + 1 < words.length; position++) {
    const key = keys[position] as Record<string, unknown>;
    if (typeof key !== 'object' || key === null || key.equals !== undefined) break;
    if (Object.getPrototypeOf(key) !== Object.prototype || Array.isArray(key)) break;
    let longer = text;
    let field = 0;
    // `for…in` reads fields by position, without a lookup or an array of names.
    for (const name in key) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 removes this spelling of the check inside for…in
      if (!Object.prototype.hasOwnProperty.call(key, name) || field === count || name !== names[field]) break records;
      const part: unknown = key[name];
      if (typeof part === 'number') {
        if ((part << 1) >> 1 !== part) break records;
        words[length + 2 + field++] = (part << 1) | 1;
      } else {
        if (typeof part !== 'string' || longer.length + part.length > LONG_TAPE) break records;
        words[length + 2 + field++] = (part.length << PAYLOAD_SHIFT) | STRING;
        longer += part;
      }
    }
    if (field < count) break;
    words[length] = ((count + 1) << PAYLOAD_SHIFT) | RECORD;
    words[length + 1] = (shape.id << 1) | 1;
    length += count + 2;
    text = longer;
  }
  tape.length = length;
  tape.text = text;
  return position;
}
