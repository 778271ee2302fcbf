import { Page } from './page.js';
import type { Spans } from './text.js';

/** To decode a whole page costs about as much as to pick one in this many of its entries. */
export const WHOLE_SHARE = 8;

/** Which of some stretches, given where each starts, has a position. */
export function stretchOf(starts: ArrayLike<number>, position: number): number {
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= position) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The values that codes stand for: those of a dictionary, or just the rows of a chunk. */
export class Entries {
  readonly pages: Page[] = [];
  /** The code of the first entry of each page. */
  readonly starts: number[] = [];
  /** Whether it is known that no two are equal. */
  isDistinct = false;
  private picked = 0;

  /** @param isDictionary Whether many rows share an entry, so that it pays to keep them decoded. */
  constructor(
    pages: readonly Page[],
    readonly isDictionary = false,
  ) {
    for (const page of pages) this.add(page);
  }

  get length(): number {
    const last = this.pages.length - 1;
    return last < 0 ? 0 : this.starts[last] + this.pages[last].length;
  }

  add(page: Page): void {
    this.starts.push(this.length);
    this.pages.push(page);
  }

  /** Shows the codes `start … end - 1` page by page, and says where among them each stretch lies. */
  forEachPage(start: number, end: number, visit: (page: Page, start: number, end: number, at: number) => void): void {
    for (let index = stretchOf(this.starts, start), code = start; code < end; index++) {
      const first = this.starts[index];
      const stop = Math.min(end, this.starts[index + 1] ?? end);
      if (stop > code) visit(this.pages[index], code - first, stop - first, code - start);
      code = Math.max(code, stop);
    }
  }

  /** Decodes some entries. */
  read(codes: Int32Array): unknown[] {
    const page = this.take(codes);
    return (page.values as unknown[] | null) ?? page.read(0, codes.length);
  }

  /** Copies some entries. */
  take(codes: Int32Array): Page {
    const { pages, starts } = this;
    this.picked += codes.length;
    const decodes = this.isDictionary && this.picked * WHOLE_SHARE >= this.length;
    if (decodes) for (const page of pages) page.values ??= page.read(0, page.length);
    const homes = new Int32Array(codes.length);
    for (let i = 0; pages.length > 1 && i < codes.length; i++) homes[i] = stretchOf(starts, codes[i]);
    const undecoded = pages.filter((page) => page.values === null);
    const copy = undecoded.length === 0 ? null : new Page(null, this.copyBytes(codes, homes), undecoded[0].isBinary);
    if (undecoded.length === pages.length && copy !== null) return copy;
    const values = copy?.read(0, codes.length) ?? new Array<unknown>(codes.length);
    for (let i = 0; i < codes.length; i++) {
      const own = pages[homes[i]].values;
      if (own !== null) values[i] = own[codes[i] - starts[homes[i]]];
    }
    return new Page(values);
  }

  /** An entry that has a value gets no bytes. Each pass does little besides its reads, so that their cache misses overlap. */
  private copyBytes(codes: Int32Array, homes: Int32Array): Spans {
    const { pages, starts } = this;
    const firsts = new Int32Array(codes.length);
    const offsets = new Int32Array(codes.length + 1);
    let size = 0;
    for (let i = 0; i < codes.length; offsets[++i] = size) {
      if (pages[homes[i]].values !== null) continue;
      const ends = pages[homes[i]].spans!.offsets;
      const entry = codes[i] - starts[homes[i]];
      firsts[i] = ends[entry];
      size += ends[entry + 1] - ends[entry];
    }
    const bytes = new Uint8Array(size);
    for (let i = 0; i < codes.length; i++) {
      if (offsets[i + 1] > offsets[i]) bytes[offsets[i]] = pages[homes[i]].spans!.bytes[firsts[i]];
    }
    for (let i = 0; i < codes.length; i++) {
      const source = pages[homes[i]].spans?.bytes as Uint8Array;
      const from = firsts[i];
      const to = offsets[i];
      const count = offsets[i + 1] - to;
      if (count > 40) bytes.set(source.subarray(from, from + count), to);
      else for (let at = 0; at < count; at++) bytes[to + at] = source[from + at];
    }
    return { bytes, offsets };
  }
}

export function entriesOf(values: readonly unknown[], isDictionary = false): Entries {
  return new Entries([new Page(values)], isDictionary);
}
