import { Chunk, type Decoding, type Validity } from './chunk.js';

let strictDecoder: TextDecoder | undefined;
let lenientDecoder: TextDecoder | undefined;

/** Rows of more bytes than this, taken together, are decoded one by one. */
const MAX_DECODED_BYTES = 2 ** 22;

/** Binary values, end to end: row `i` is `bytes[offsets[i] … offsets[i + 1] - 1]`. */
export class BytesChunk extends Chunk {
  constructor(
    readonly bytes: Uint8Array,
    readonly offsets: Int32Array | Float64Array,
    valid: Validity | null,
  ) {
    super(offsets.length - 1, valid);
  }

  /** The bytes of all the rows. */
  get span(): Uint8Array {
    return this.bytes.subarray(this.offsets[0], this.offsets[this.length]);
  }

  slice(start: number, end: number): Chunk {
    return new BytesChunk(this.bytes, this.offsets.subarray(start, end + 1), this.validFrom(start));
  }

  protected valueAt(row: number, decoding: Decoding): unknown {
    const bytes = this.bytes.subarray(this.offsets[row], this.offsets[row + 1]);
    if (decoding !== 'ranks') return bytes;
    let text = '';
    for (const byte of bytes) text += String.fromCharCode(byte);
    return text;
  }
}

/** The same for strings, as UTF-8. */
export class TextChunk extends BytesChunk {
  override slice(start: number, end: number): Chunk {
    return new TextChunk(this.bytes, this.offsets.subarray(start, end + 1), this.validFrom(start));
  }

  protected override valueAt(row: number): string {
    const short = shortAscii(this.bytes, this.offsets[row], this.offsets[row + 1]);
    if (short !== null) return short;
    lenientDecoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
    // A copy, since browsers decode no shared memory.
    return lenientDecoder.decode(new Uint8Array(this.bytes.subarray(this.offsets[row], this.offsets[row + 1])));
  }

  override read(decoding: Decoding): unknown[] {
    const ends = new Int32Array(this.length);
    const text = this.decode(ends);
    if (text === null) return super.read(decoding);
    const values = new Array<unknown>(this.length);
    for (let row = 0, start = 0; row < ends.length; start = ends[row++]) {
      values[row] = this.valid?.bitAt(row) === 0 ? null : text.slice(start, ends[row]);
    }
    return values;
  }

  /**
   * Decodes the rows with one call, and writes where each ends in the text. Returns `null` if they are too long or
   * not each valid UTF-8.
   */
  decode(ends: Int32Array): string | null {
    const { bytes, offsets, span } = this;
    if (span.length > MAX_DECODED_BYTES) return null;
    let text: string;
    try {
      strictDecoder ??= new TextDecoder('utf-8', { ignoreBOM: true, fatal: true });
      text = strictDecoder.decode(span);
    } catch {
      return null;
    }
    const isAscii = text.length === span.length;
    for (let row = 0, end = 0; row < this.length; row++) {
      const units = isAscii ? offsets[row + 1] - offsets[row] : countUnits(bytes, offsets[row], offsets[row + 1]);
      if (units < 0) return null;
      end += units;
      ends[row] = end;
    }
    return text;
  }
}

/** A call to the decoder costs as much as this many bytes by hand. */
const SHORT_BYTES = 32;

function shortAscii(bytes: Uint8Array, start: number, end: number): string | null {
  if (!(end >= start && end - start <= SHORT_BYTES)) return null;
  const codes = new Array<number>(end - start);
  let all = 0;
  for (let i = 0; i < codes.length; i++) {
    codes[i] = bytes[start + i];
    all |= codes[i];
  }
  return all < 128 ? String.fromCharCode(...codes) : null;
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
