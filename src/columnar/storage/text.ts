// Between strings and bytes. The kernel gets each UTF-16 unit as one to three bytes of UTF-8, which is called CESU-8. So a
// lone surrogate survives, and bytes are equal, ordered and found within others just as units are. Text with no surrogate,
// paired or not, is the same in UTF-8.

/** Values end to end: the value `i` is `bytes[offsets[i] … offsets[i + 1] - 1]`. */
export interface Spans {
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
}

/** More bytes than this are not made into one string. */
const MAX_JOINED = 2 ** 24;
const CHECKED_VALUES = 2048;
const MAX_KEPT_BYTES = 2 ** 20;
/** A call of the encoder or the decoder costs as much as this many bytes by hand. */
const SHORT_BYTES = 64;

let encoder: TextEncoder | undefined;
let strictDecoder: TextDecoder | undefined;
let lenientDecoder: TextDecoder | undefined;
let spareBytes = /* @__PURE__ */ new Uint8Array(0);
let spareOffsets = /* @__PURE__ */ new Int32Array(0);

/** Encodes some strings or binary values, until those have `most` units. The result holds until the next call. */
export function encode(values: readonly (string | Uint8Array)[], start: number, limit: number, most: number): Spans {
  if (spareOffsets.length <= limit - start) spareOffsets = new Int32Array(limit - start + 256);
  const ends = spareOffsets;
  let [units, end, text] = [0, start, ''];
  while (end < limit && units < most) {
    const value = values[end++];
    units += value.length;
    ends[end - start] = units;
    if (typeof value === 'string' && units < MAX_JOINED) text += value;
  }
  const offsets = ends.subarray(0, end - start + 1);
  const bytes = spareBytes.length >= units * 3 ? spareBytes : new Uint8Array(units * 3 + 1024);
  if (bytes.length <= MAX_KEPT_BYTES) spareBytes = bytes;
  const isJoined = units > SHORT_BYTES && text.length === units;
  if (isJoined && typeof TextEncoder !== 'undefined' && typeof TextEncoder.prototype.encodeInto === 'function') {
    encoder ??= new TextEncoder();
    // Any character beyond ASCII takes more bytes than units, so the text would not fit.
    if (encoder.encodeInto(text, bytes.subarray(0, units)).read === units) return { bytes, offsets };
  }
  for (let i = start, size = 0; i < end; i++) {
    const value = values[i];
    if (typeof value === 'string') size = writeUnits(value, bytes, size);
    else {
      bytes.set(value, size);
      size += value.length;
    }
    offsets[i - start + 1] = size;
  }
  return { bytes, offsets };
}

function writeUnits(text: string, bytes: Uint8Array, start: number): number {
  let at = start;
  for (let i = 0; i < text.length; i++) at = writeUnit(text.charCodeAt(i), bytes, at);
  return at;
}

/** Returns where it ends. */
function writeUnit(unit: number, bytes: Uint8Array, start: number): number {
  let at = start;
  if (unit >= 0x800) {
    bytes[at++] = 0xe0 | (unit >> 12);
    bytes[at++] = 0x80 | ((unit >> 6) & 63);
  } else if (unit >= 0x80) bytes[at++] = 0xc0 | (unit >> 6);
  bytes[at++] = unit < 0x80 ? unit : 0x80 | (unit & 63);
  return at;
}

/** Decodes UTF-8. What is invalid is replaced value by value. */
export function decode(spans: Spans, start: number, end: number): string[] {
  const { bytes, offsets } = spans;
  const strings = new Array<string>(end - start);
  const text = decodeWhole(spans, start, end);
  const isAscii = text?.length === offsets[end] - offsets[start];
  for (let i = start, at = 0; i < end; i++) {
    if (text === null) strings[i - start] = decodeOne(bytes.subarray(offsets[i], offsets[i + 1]));
    else {
      const from = at;
      at += isAscii ? offsets[i + 1] - offsets[i] : countUnits(bytes, offsets[i], offsets[i + 1]);
      strings[i - start] = text.slice(from, at);
    }
  }
  return strings;
}

/** A string that is equal and ordered as a binary value is. */
export function asLatin1(bytes: Uint8Array): string {
  let text = '';
  for (let i = 0; i < bytes.length; i++) text += String.fromCharCode(bytes[i]);
  return text;
}

/** Whether UTF-8 is valid, and the same as CESU-8. */
export function isBasic(spans: Spans): boolean {
  const count = spans.offsets.length - 1;
  for (let start = 0; start < count; start += CHECKED_VALUES) {
    const text = decodeWhole(spans, start, Math.min(start + CHECKED_VALUES, count));
    if (text === null || /[\ud800-\udfff]/.test(text)) return false;
  }
  return true;
}

/** Gives `null` if the values are too long together, or not each valid. */
function decodeWhole({ bytes, offsets }: Spans, start: number, end: number): string | null {
  const span = bytes.subarray(offsets[start], offsets[end]);
  if (span.length > MAX_JOINED) return null;
  try {
    strictDecoder ??= new TextDecoder('utf-8', { ignoreBOM: true, fatal: true });
    const text = strictDecoder.decode(unshared(span));
    for (let i = start; i < end && text.length < span.length; i++) {
      if (offsets[i] < offsets[i + 1] && (bytes[offsets[i]] & 0xc0) === 0x80) return null;
    }
    return text;
  } catch {
    return null;
  }
}

function decodeOne(bytes: Uint8Array): string {
  lenientDecoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
  return lenientDecoder.decode(unshared(bytes));
}

/** Browsers decode no shared memory. */
function unshared(bytes: Uint8Array): Uint8Array {
  return bytes.buffer instanceof ArrayBuffer ? bytes : new Uint8Array(bytes);
}

function countUnits(bytes: Uint8Array, start: number, end: number): number {
  let units = 0;
  for (let i = start; i < end; i++) if ((bytes[i] & 0xc0) !== 0x80) units += bytes[i] >= 0xf0 ? 2 : 1;
  return units;
}
