import { Chunk } from './chunk.js';

let strictDecoder: TextDecoder | undefined;
let lenientDecoder: TextDecoder | undefined;

/** Rows of more bytes than this, taken together, are decoded one by one. */
export const MAX_BLOCK_BYTES = 2 ** 22;

/** Strings as UTF-8, end to end: row `i` is `bytes[offsets[i] … offsets[i + 1] - 1]`. */
export class TextChunk extends Chunk {
  constructor(
    readonly bytes: Uint8Array,
    readonly offsets: Int32Array | Float64Array,
    valid: Uint8Array | null,
  ) {
    super(offsets.length - 1, valid);
  }

  protected valueAt(row: number): string {
    lenientDecoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
    // A copy, since browsers decode no shared memory.
    return lenientDecoder.decode(new Uint8Array(this.bytes.subarray(this.offsets[row], this.offsets[row + 1])));
  }

  override values(start: number, end: number): unknown[] {
    const lengths = new Int32Array(end - start);
    const text = this.decode(start, end, lengths);
    if (text === null) return super.values(start, end);
    const values = new Array<unknown>(end - start);
    for (let i = 0, position = 0; i < lengths.length; position += lengths[i++]) {
      values[i] = this.valid?.[start + i] === 0 ? null : text.slice(position, position + lengths[i]);
    }
    return values;
  }

  /**
   * Decodes some rows with one call, and writes the length of each in UTF-16 units. Returns `null` if they are too
   * long or not each valid UTF-8.
   */
  decode(start: number, end: number, lengths: Int32Array): string | null {
    const { bytes, offsets } = this;
    const size = offsets[end] - offsets[start];
    if (size > MAX_BLOCK_BYTES) return null;
    let text: string;
    try {
      strictDecoder ??= new TextDecoder('utf-8', { ignoreBOM: true, fatal: true });
      text = strictDecoder.decode(bytes.subarray(offsets[start], offsets[end]));
    } catch {
      return null;
    }
    for (let row = start; row < end; row++) {
      const units =
        text.length === size ? offsets[row + 1] - offsets[row] : countUnits(bytes, offsets[row], offsets[row + 1]);
      if (units < 0) return null;
      lengths[row - start] = units;
    }
    return text;
  }
}

/** Returns -1 if the bytes begin in the middle of a character. */
function countUnits(bytes: Uint8Array, start: number, end: number): number {
  if (start < end && (bytes[start] & 0xc0) === 0x80) return -1;
  let units = 0;
  for (let i = start; i < end; i++) {
    const byte = bytes[i];
    if ((byte & 0xc0) !== 0x80) units += byte >= 0xf0 ? 2 : 1;
  }
  return units;
}
