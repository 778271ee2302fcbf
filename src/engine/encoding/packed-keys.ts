import { PAYLOAD_SHIFT } from '../kernel/protocol.js';

/**
 * Keeps a run of flat arrays or records as their tape, for a table that needs them only if it has to be rebuilt. The
 * result makes equal keys again, and stores each under its id.
 *
 * Keeping the objects would have the collector copy each one twice, and then teach V8 to allocate all that their
 * selector makes in the old generation, which doubles the cost of probing too.
 *
 * @param names The fields of the records, or `null` for arrays.
 */
export function restorer(
  words: Int32Array,
  text: string,
  names: readonly string[] | null,
): (ids: Int32Array, keys: unknown[]) => void {
  return (ids, keys) => {
    for (let at = 0, units = 0, key = 0; at < words.length; key++) {
      const end = at + 1 + (words[at] >> PAYLOAD_SHIFT);
      const parts: unknown[] = [];
      for (at += names === null ? 1 : 2; at < end; at++) {
        const start = units;
        if ((words[at] & 1) === 0) units += words[at] >> PAYLOAD_SHIFT;
        parts.push(words[at] & 1 ? words[at] >> 1 : text.slice(start, units));
      }
      keys[ids[key]] = names === null ? parts : Object.fromEntries(names.map((name, i) => [name, parts[i]]));
    }
  };
}
