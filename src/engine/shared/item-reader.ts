import type { Kernel } from '../kernel/kernel.js';
import {
  BIGINT64,
  CONSTANT,
  DATE,
  FLOAT64,
  HUGE_BIGINT,
  INT32,
  LIST,
  PAYLOAD_SHIFT,
  RECORD,
  STRING,
  TAG_MASK,
  WIDE_STRING,
} from '../kernel/protocol.js';
import { CONSTANTS } from './parcel.js';
import { BLOCK_BOX, BODY, CONSTANT_BOX, INT_BOX, MISSING_BOX, STAMP } from './protocol.js';
import { typedArrayOf } from './typed-arrays.js';

const float = /* @__PURE__ */ new Float64Array(1);
const floatWords = /* @__PURE__ */ (() => new Int32Array(float.buffer))();

/** Up to this length, joining a few characters at a time beats one call of the host. */
const SHORT_TEXT = 24;
/** `String.fromCharCode` takes its units as arguments, and so on the stack. */
const UNITS_PER_CALL = 4096;
const NAME_CACHE_SIZE = 256;

/** Makes values of the items on a stage, which parcel.ts has written. It runs no code of the user's. */
export class ItemReader {
  /** The address of the next item. */
  next = 0;
  /** The index of the next word of a body. */
  private at = 0;
  /** Field names met before. A new string would have to be interned for every object. */
  private readonly names: string[] = new Array<string>(NAME_CACHE_SIZE).fill('');
  private decoder: TextDecoder | undefined;

  constructor(private readonly memory: Kernel) {}

  /** The next item. MISSING_BOX gives `absent`. */
  item(absent?: unknown): unknown {
    const words = this.memory.words;
    const at = this.next >> 2;
    const tag = words[at + 1];
    if (tag === BLOCK_BOX) return this.block(0);
    this.next += 8;
    if (tag === INT_BOX) return words[at];
    if (tag === MISSING_BOX) return absent;
    return tag === CONSTANT_BOX ? CONSTANTS[words[at]] : this.float(at);
  }

  /** The next item, which is a key. */
  key(): unknown {
    const words = this.memory.words;
    return words[(this.next >> 2) + 1] === BLOCK_BOX ? this.block(words[(this.next + STAMP) >> 2]) : this.item();
  }

  private block(offset: number): unknown {
    this.at = (this.next + BODY + offset) >> 2;
    this.next += this.memory.words[this.next >> 2];
    return this.value();
  }

  private float(at: number): number {
    floatWords[0] = this.memory.words[at];
    floatWords[1] = this.memory.words[at + 1];
    return float[0];
  }

  private value(): unknown {
    const words = this.memory.words;
    const token = words[this.at++];
    if (token & 1) return token >> 1;
    const tag = token & TAG_MASK;
    const payload = token >>> PAYLOAD_SHIFT;
    const at = this.at;
    if (tag >= INT32) this.at += payload;
    switch (tag) {
      case STRING:
        this.at += (payload + 3) >> 2;
        return this.ascii(at, payload);
      case WIDE_STRING:
        this.at += (payload + 1) >> 1;
        return textOf(this.memory.units, at * 2, payload);
      case CONSTANT:
        return CONSTANTS[payload];
      case LIST: {
        const items: unknown[] = [];
        for (let i = 0; i < payload; i++) items.push(this.value());
        return items;
      }
      case RECORD:
        return this.record(payload >> 1);
      case INT32:
        return words[at];
      case FLOAT64:
        return this.float(at);
      case DATE:
        return new Date(this.float(at));
      case BIGINT64:
        return (BigInt(words[at + 1]) << 32n) | BigInt(words[at] >>> 0);
      case HUGE_BIGINT: {
        const digits = this.value() as string;
        return digits[0] === '-' ? -BigInt(`0x${digits.slice(1)}`) : BigInt(`0x${digits}`);
      }
      default: {
        const start = (at + 2) * 4;
        this.at += 2 + ((words[at + 1] + 3) >> 2);
        return typedArrayOf(words[at], this.memory.bytes.buffer.slice(start, start + words[at + 1]));
      }
    }
  }

  private record(fields: number): object {
    const record: Record<string, unknown> = {};
    for (let i = 0; i < fields; i++) {
      const name = this.name();
      const value = this.value();
      if (name !== '__proto__') record[name] = value;
      else Object.defineProperty(record, name, { value, enumerable: true, writable: true, configurable: true });
    }
    return record;
  }

  private name(): string {
    const { words, bytes } = this.memory;
    const token = words[this.at];
    const length = token >>> PAYLOAD_SHIFT;
    if ((token & TAG_MASK) !== STRING || length === 0 || length > 64) return this.value() as string;
    const last = this.at + ((length + 3) >> 2);
    const cell = Math.imul(words[this.at + 1] + words[last] * 2 + length, 0x9e3779b1) >>> 24;
    const known = this.names[cell];
    const start = (this.at + 1) * 4;
    let same = known.length === length;
    for (let i = 0; same && i < length; i++) same = known.charCodeAt(i) === bytes[start + i];
    if (same) this.at = last + 1;
    else this.names[cell] = this.value() as string;
    return this.names[cell];
  }

  private ascii(at: number, length: number): string {
    const bytes = this.memory.bytes;
    const end = at * 4 + length;
    let i = at * 4;
    if (length > SHORT_TEXT) {
      if (typeof TextDecoder === 'undefined') return textOf(bytes, i, length);
      this.decoder ??= new TextDecoder();
      return this.decoder.decode(bytes.subarray(i, end));
    }
    let text = '';
    for (; i + 4 <= end; i += 4) text += String.fromCharCode(bytes[i], bytes[i + 1], bytes[i + 2], bytes[i + 3]);
    for (; i < end; i++) text += String.fromCharCode(bytes[i]);
    return text;
  }
}

/** Keeps lone surrogates, which a `TextDecoder` would replace. */
function textOf(units: Uint8Array | Uint16Array, start: number, length: number): string {
  let text = '';
  for (let done = 0; done < length; done += UNITS_PER_CALL) {
    const part = units.subarray(start + done, start + Math.min(done + UNITS_PER_CALL, length));
    text += String.fromCharCode.apply(null, part as unknown as number[]);
  }
  return text;
}
