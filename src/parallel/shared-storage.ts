import { Chunk } from '../columnar/storage/chunk.js';
import type { StoredColumn } from '../columnar/storage/column.js';
import type { Page } from '../columnar/storage/page.js';
import { encode, isBasic, type Spans } from '../columnar/storage/text.js';

// Other threads see a column once it lies in shared buffers. Its own chunks move there for good, so that it is still held once.
// The typed array of a user stays where it is, and has a mirror that each query brings up to date.

export type TypedArray = NonNullable<Chunk['items']>;
export type ArrayClass = new (buffer: ArrayBufferLike, offset: number, length: number) => TypedArray;

const LINE = 64;
const MAX_OUTBOX = 2 ** 30;
const MAX_SLAB = 2 ** 24;
const MAX_TEXT = 2 ** 28;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** The chunks that other threads see, and the query that made them so. */
const shared = new WeakMap<StoredColumn, { readonly chunks: readonly Chunk[]; readonly query: object }>();
const texts = new WeakMap<Page, SharedText | null>();

/** The entries of a page as UTF-8. */
export interface SharedText extends Spans {
  readonly isChecked: boolean;
}

export function isShared({ buffer }: ArrayBufferView): boolean {
  return (buffer as SharedArrayBuffer)[Symbol.toStringTag] === 'SharedArrayBuffer';
}

export function classOf(name: string): ArrayClass {
  return (globalThis as unknown as Record<string, ArrayClass>)[name];
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Gives out shared memory from buffers that are few, and yet so small that a dropped table frees nearly all of its own. */
export class SharedStorage {
  private slab = new SharedArrayBuffer(0);
  private used = 0;

  copy<A extends TypedArray>(array: A): A {
    if (isShared(array)) return array;
    const size = Math.ceil(array.byteLength / LINE) * LINE;
    if (this.used + size > this.slab.byteLength) {
      this.slab = new SharedArrayBuffer(Math.max(size, Math.min(this.slab.byteLength * 4, MAX_SLAB)));
      this.used = 0;
    }
    this.used += size;
    return copyTo(this.slab, this.used - size, array);
  }

  /** @param query Stands for the present query. */
  chunksOf(column: StoredColumn, query: object): readonly Chunk[] {
    const known = shared.get(column);
    if (known !== undefined && (known.query === query || !column.traits.isBorrowed)) return known.chunks;
    const chunks = column.parts.map((_, i) => {
      const chunk = column.chunk(i);
      return column.traits.isBorrowed
        ? this.mirrored(chunk, known?.chunks[i])
        : Object.assign(chunk, this.arraysOf(chunk));
    });
    shared.set(column, { chunks, query });
    return chunks;
  }

  /** For a page of text. Gives `null` if UTF-8 cannot spell it. */
  textOf(page: Page): SharedText | null {
    if (page.values === null) {
      page.spans = this.spansOf(page.spans!);
      return { ...page.spans, isChecked: page.isChecked };
    }
    const known = texts.get(page);
    if (known === null || known?.offsets.length === page.length + 1) return known;
    const text = this.encoded(page.values as string[]);
    if (text?.isChecked && page.spans !== null) page.spans = text;
    texts.set(page, text);
    return text;
  }

  private mirrored(chunk: Chunk, mirror: Chunk | undefined): Chunk {
    const { form, length, items, low, high } = chunk;
    if (mirror?.form === form && items !== null && !isShared(items)) {
      bytesOf(mirror.items!).set(bytesOf(items));
      return mirror;
    }
    const copies = this.arraysOf(chunk);
    return new Chunk(form, length, copies.items, copies.valid, low, high);
  }

  private arraysOf({ items, valid }: Chunk): Pick<Chunk, 'items' | 'valid'> {
    return { items: items && this.copy(items), valid: valid && this.copy(valid) };
  }

  private spansOf(spans: Spans): Spans {
    const { bytes, offsets } = spans;
    if (isShared(bytes) && isShared(offsets)) return spans;
    const [first, end] = [offsets[0], offsets[offsets.length - 1]];
    return {
      bytes: this.copy(bytes.subarray(first, end)),
      offsets: this.copy(first === 0 ? offsets : offsets.map((offset) => offset - first)),
    };
  }

  private encoded(strings: readonly string[]): SharedText | null {
    const spans = encode(strings, 0, strings.length, MAX_TEXT);
    if (spans.offsets.length <= strings.length) return null;
    if (isBasic(spans)) return { ...this.spansOf(spans), isChecked: true };
    if (strings.some((text) => LONE_SURROGATE.test(text))) return null;
    // A pair takes fewer bytes in UTF-8, so they fit where they lie.
    const [{ bytes, offsets }, encoder] = [spans, new TextEncoder()];
    for (const [i, text] of strings.entries())
      offsets[i + 1] = offsets[i] + encoder.encodeInto(text, bytes.subarray(offsets[i])).written;
    return { ...this.spansOf(spans), isChecked: false };
  }
}

/** What `chunksOf` will copy of a column in every query. */
export function mirroredBytes(column: StoredColumn, query: object): number {
  if (!column.traits.isBorrowed || column.length === 0 || shared.get(column)?.query === query) return 0;
  const { items } = column.chunk(0);
  return items === null || isShared(items) ? 0 : column.length * items.BYTES_PER_ELEMENT;
}

/** A buffer for the chunks that workers make, which the calling thread then need not copy. Its first int32 counts its used lines. */
export function newOutbox(bytes: number): SharedArrayBuffer {
  return new SharedArrayBuffer(Math.ceil(Math.min(bytes, MAX_OUTBOX) / LINE + 1) * LINE);
}

/** Gives `null` if it has no room. */
export function post(outbox: SharedArrayBuffer, array: TypedArray): TypedArray | null {
  const lines = Math.ceil(array.byteLength / LINE);
  const start = (Atomics.add(new Int32Array(outbox), 0, lines) + 1) * LINE;
  return start + array.byteLength > outbox.byteLength ? null : copyTo(outbox, start, array);
}

function copyTo<A extends TypedArray>(buffer: SharedArrayBuffer, start: number, array: A): A {
  const copy = new (classOf(array[Symbol.toStringTag]))(buffer, start, array.length);
  bytesOf(copy).set(bytesOf(array));
  return copy as A;
}
