import { Chunk, nullChunk } from './chunk.js';
import type { StoredColumn } from './column.js';
import { chunkOf, encodeFloats } from './encode.js';
import { Entries } from './entries.js';
import { codesIn, POWERS_OF_TEN } from './form.js';

const NO_ROW = /* @__PURE__ */ nullChunk(1);

/** Copies any rows of a column. One below 0 gives a null. */
export function take(column: StoredColumn, rows: Int32Array): Chunk {
  const { kind, starts } = column;
  const { length } = rows;
  const isText = kind === 'string' || kind === 'binary';
  const chunks: Chunk[] = [];
  const homes = new Array<Chunk>(length).fill(NO_ROW);
  const places = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    if (rows[i] < 0) continue;
    const index = column.indexOf(rows[i]);
    chunks[index] ??= column.chunk(index);
    homes[i] = chunks[index];
    places[i] = rows[i] - starts[index];
  }
  const numbers = itemsAt(homes, places);
  const valid = new Uint8Array(length);
  // Text gets codes among the entries of all its chunks.
  const firstCodes = new Map<Entries | null, number>();
  const joined = new Entries([]);
  let arePlain = true;
  for (let i = 0, known = null, first = 0; i < length; i++) {
    const { form, valid: flags } = homes[i];
    const { entries } = form;
    if (form.kind === 'null') {
      numbers[i] = 0;
      continue;
    }
    valid[i] = flags === null ? 1 : flags[places[i]];
    if (isText && entries !== known) {
      if (!firstCodes.has(entries)) {
        firstCodes.set(entries, joined.length);
        for (const page of entries!.pages) joined.add(page);
      }
      known = entries;
      first = firstCodes.get(entries)!;
    }
    arePlain &&= entries === null && form.lane !== 'longs';
    if (form.lane === 'ints') numbers[i] = ((numbers[i] + form.base + first) * form.step) / POWERS_OF_TEN[form.scale];
  }
  if (!valid.includes(1)) return nullChunk(length);
  const flags = valid.includes(0) ? valid : null;
  if (arePlain) return encodeFloats(numbers, length, flags, kind);
  if (!isText)
    return chunkOf(
      homes.map((chunk, i) => chunk.read(places[i], places[i] + 1)[0]),
      kind,
    );
  const [[entries], codes] = [firstCodes.keys(), new Int32Array(numbers)];
  if (firstCodes.size === 1 && entries!.isDictionary) return new Chunk(codesIn(kind, entries!), length, codes, flags);
  return new Chunk(codesIn(kind, new Entries([joined.take(codes)])), length, null, flags, 0, length - 1);
}

/** It does little but read, so that its cache misses overlap. */
function itemsAt(chunks: readonly Chunk[], places: Int32Array): Float64Array {
  const numbers = new Float64Array(places.length);
  for (let i = 0; i < places.length; i++) {
    const { items, form } = chunks[i];
    numbers[i] = items === null || form.lane === 'longs' ? places[i] : (items[places[i]] as number);
  }
  return numbers;
}
