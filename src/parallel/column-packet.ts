import { Chunk } from '../columnar/storage/chunk.js';
import { Form } from '../columnar/storage/form.js';
import { classOf, type TypedArray } from './shared-storage.js';

/** The chunks of a column, which are too many for each to cross as several objects in every request. */
export interface Packet {
  readonly text: string;
  /** The buffers and entries that the text refers to. */
  readonly objects: readonly unknown[];
}

type View = [name: string, buffer: number, offset: number, length: number];
type Row = [
  form: [Form['kind'], Form['lane'], width: number, base: number, step: number, scale: number],
  entries: number,
  length: number,
  items: View | null,
  valid: View | null,
  low: number | null,
  high: number | null,
];

const packets = new WeakMap<readonly Chunk[], Packet>();

/** For chunks that lie in shared buffers. */
export function pack(chunks: readonly Chunk[]): Packet {
  if (packets.has(chunks)) return packets.get(chunks)!;
  const places = new Map<unknown, number>();
  const placeOf = (object: unknown): number => places.get(object) ?? places.set(object, places.size).size - 1;
  const viewOf = (array: TypedArray | null): View | null =>
    array && [array[Symbol.toStringTag], placeOf(array.buffer), array.byteOffset, array.length];
  const rows = chunks.map(({ form, length, items, valid, low, high }): Row => {
    const { kind, lane, width, base, step, scale, entries } = form;
    return [[kind, lane, width, base, step, scale], placeOf(entries), length, viewOf(items), viewOf(valid), low, high];
  });
  packets.set(chunks, { text: JSON.stringify(rows), objects: [...places.keys()] });
  return packets.get(chunks)!;
}

export function unpack({ text, objects }: Packet): Chunk[] {
  const arrayOf = (view: View | null): TypedArray | null =>
    view && new (classOf(view[0]))(objects[view[1]] as SharedArrayBuffer, view[2], view[3]);
  return (JSON.parse(text) as Row[]).map(([fields, entries, length, items, valid, low, high]) => {
    const form = new Form(...fields, objects[entries] as Form['entries']);
    // JSON spells NaN as null.
    return new Chunk(
      form,
      length,
      arrayOf(items),
      arrayOf(valid) as Uint8Array | null,
      low ?? undefined,
      high ?? undefined,
    );
  });
}
