import { describe } from '../../checks/describe.js';
import { CapacityError } from '../../checks/errors.js';
import { kindOf, MAX_KEY_DEPTH, type TypedArray, timeOf } from '../../comparers/key-kind.js';
import { Tape } from '../encoding/tape.js';
import {
  CONSTANT,
  DATE,
  FLOAT64,
  LIST,
  MAX_PAYLOAD,
  PAYLOAD_SHIFT,
  RECORD,
  STRING,
  TYPED_ARRAY,
  WIDE_STRING,
} from '../kernel/protocol.js';
import { BLOCK_BOX, CONSTANT_BOX, INT_BOX } from './protocol.js';
import { typeNumberOf } from './typed-arrays.js';

// The body of a value is a tape with its text set in, as assembly/canonical.ts draws it, so one reader serves for
// values and for the canonical form of a primitive key. Unlike a key, a value keeps -0, its case and its order:
//
//   | RECORD, 2 × fields | name | value | name | value | …
//   | TYPED_ARRAY, 0     | the element type's number | bytes | the elements, to a whole word |

/** By the payloads that the key encoder gives them. */
export const CONSTANTS = [false, true, null, undefined] as const;

const float = /* @__PURE__ */ new Float64Array(1);
const floatWords = /* @__PURE__ */ (() => new Int32Array(float.buffer))();

/** Values on their way to a stage. Reading one can run getters that use the stage, so they wait on the JS heap. */
export class Parcel extends Tape {
  operation = '';
  maxWords = 0;

  /** Appends a value as an item. */
  item(value: unknown): void {
    if (typeof value === 'number') {
      if ((value | 0) === value && (value !== 0 || 1 / value > 0)) this.box(value, INT_BOX);
      else this.float(value);
    } else if (typeof value === 'boolean' || value === null || value === undefined) {
      this.box(CONSTANTS.indexOf(value), CONSTANT_BOX);
    } else {
      const start = this.length;
      this.box(0, BLOCK_BOX);
      this.box(0, 0);
      this.body(value);
      this.words[start] = (this.length - start) * 4;
    }
  }

  /** Appends a value, and zeros up to a multiple of 16 bytes. */
  body(value: unknown): void {
    const start = this.length;
    this.value(value, 0);
    while ((this.length - start) & 3) this.word(0);
  }

  override float(value: number): void {
    // A NaN may have any bits, a tag's among them.
    float[0] = value;
    if (Number.isNaN(value)) this.box(-1, -1);
    else this.box(floatWords[0], floatWords[1]);
  }

  override string(_tag: number, text: string): void {
    const units = text.length;
    this.claim(units, units >> 2);
    this.reserve((units >> 1) + 2);
    const words = this.words;
    const start = this.length;
    let at = start + 1;
    let bits = 0;
    for (let i = 0; i < units; i += 4) {
      let word = 0;
      for (let next = Math.min(i + 4, units) - 1; next >= i; next--) {
        const unit = text.charCodeAt(next);
        bits |= unit;
        word = (word << 8) | unit;
      }
      words[at++] = word;
    }
    if (bits > 127) {
      at = start + 1;
      for (let i = 0; i < units; i += 2) {
        words[at++] = text.charCodeAt(i) | (i + 1 < units ? text.charCodeAt(i + 1) << 16 : 0);
      }
    }
    words[start] = (units << PAYLOAD_SHIFT) | (bits > 127 ? WIDE_STRING : STRING);
    this.length = at;
  }

  private box(low: number, high: number): void {
    this.word(low);
    this.word(high);
  }

  /** Refuses early what can never fit, which also ends a walk over parts that are shared exponentially. */
  private claim(payload: number, words: number): void {
    if (payload <= MAX_PAYLOAD && this.length + words <= this.maxWords) return;
    const limit = payload > MAX_PAYLOAD ? `${MAX_PAYLOAD} elements or characters` : `maxBytes (${this.maxWords * 4})`;
    throw new CapacityError(`${this.operation}: the data takes more than ${limit}`);
  }

  private value(value: unknown, depth: number): void {
    if (typeof value === 'string') {
      this.string(STRING, value);
    } else if (Object.is(value, -0)) {
      this.token(FLOAT64, 2);
      this.float(-0);
    } else if (typeof value === 'number') {
      this.number(value);
    } else if (typeof value === 'bigint') {
      this.bigint(value);
    } else if (typeof value === 'boolean' || value === null || value === undefined) {
      this.token(CONSTANT, CONSTANTS.indexOf(value));
    } else if (depth < MAX_KEY_DEPTH) {
      this.object(value, depth + 1);
    } else {
      throw new TypeError(`${this.operation}: cannot share data that is cyclic or nested deeper than ${MAX_KEY_DEPTH}`);
    }
  }

  private object(value: NonNullable<unknown>, depth: number): void {
    const kind = typeof value === 'object' ? kindOf(value) : undefined;
    if (kind === 'array') {
      const count = (value as unknown[]).length;
      this.claim(count, count);
      this.token(LIST, count);
      for (let i = 0; i < count; i++) this.value((value as unknown[])[i], depth);
    } else if (kind === 'record') {
      const names = Object.keys(value);
      this.claim(names.length * 2, names.length * 2);
      this.token(RECORD, names.length * 2);
      for (let i = 0; i < names.length; i++) {
        this.string(STRING, names[i]);
        this.value((value as Record<string, unknown>)[names[i]], depth);
      }
    } else if (kind === 'date') {
      this.token(DATE, 2);
      this.float(timeOf(value as Date));
    } else if (kind === 'typedArray') {
      this.bytes(value as TypedArray);
    } else {
      throw new TypeError(
        `${this.operation}: cannot share ${describe(value)}. Only primitives other than symbols, dates, ` +
          'typed arrays, and arrays and plain objects of those can be copied to other threads',
      );
    }
  }

  private bytes(items: TypedArray): void {
    const words = Math.ceil(items.byteLength / 4);
    this.claim(0, words);
    this.token(TYPED_ARRAY, 0);
    this.box(typeNumberOf(items), items.byteLength);
    if (words === 0) return;
    this.reserve(words);
    this.words[this.length + words - 1] = 0;
    new Uint8Array(this.words.buffer).set(
      new Uint8Array(items.buffer, items.byteOffset, items.byteLength),
      this.length * 4,
    );
    this.length += words;
  }
}

let spare: Parcel | null = null;

/** An empty parcel. One that is not given back, say after an error, is simply collected. */
export function borrowParcel(operation: string, maxBytes: number): Parcel {
  const parcel = spare ?? new Parcel();
  spare = null;
  parcel.operation = operation;
  parcel.maxWords = maxBytes >> 2;
  return parcel;
}

export function returnParcel(parcel: Parcel): void {
  parcel.clear();
  spare = parcel;
}
