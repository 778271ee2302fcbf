import type { TypedArray } from '../../comparers/key-kind.js';
import { BLOCK_SIZE } from '../block-size.js';
import { BIGINT64, FLOAT64, HUGE_BIGINT, INT32, PAYLOAD_SHIFT, STRING, TYPED_ARRAY } from '../kernel/protocol.js';

const float = /* @__PURE__ */ new Float64Array(1);
const floatWords = /* @__PURE__ */ (() => new Int32Array(float.buffer))();

/** A tape with this many words and text units is sent before it takes another key. */
export const LONG_TAPE = 2 ** 20;

const INITIAL_WORDS = BLOCK_SIZE * 8;

/**
 * Keys in the form that protocol.ts draws. Reading a key can run its getters, and those can run other queries,
 * so a tape lives on the JS heap and crosses into linear memory only when it is complete.
 */
export class Tape {
  words: Int32Array = new Int32Array(INITIAL_WORDS);
  length = 0;
  /** Concatenating costs less than copying each string, and the whole then crosses in one native call. */
  text = '';

  /** Empties the tape, and lets go of what a huge key took. */
  clear(): void {
    this.length = 0;
    this.text = '';
    if (this.words.length > INITIAL_WORDS * 8) this.words = new Int32Array(INITIAL_WORDS);
  }

  reserve(words: number): void {
    if (this.length + words <= this.words.length) return;
    const larger = new Int32Array(Math.max(this.length + words, this.words.length * 2));
    larger.set(this.words);
    this.words = larger;
  }

  word(word: number): void {
    if (this.length === this.words.length) this.reserve(1);
    this.words[this.length++] = word;
  }

  token(tag: number, payload: number): void {
    this.word((payload << PAYLOAD_SHIFT) | tag);
  }

  string(tag: number, text: string): void {
    this.token(tag, text.length);
    this.text += text;
  }

  number(value: number): void {
    if ((value << 1) >> 1 === value) this.word((value << 1) | 1);
    else this.wideNumber(value);
  }

  private wideNumber(value: number): void {
    if ((value | 0) === value) {
      this.token(INT32, 1);
      this.word(value);
    } else {
      this.token(FLOAT64, 2);
      this.float(value);
    }
  }

  /** The bits of a number, with one spelling for all NaNs and one for both zeros. */
  float(value: number): void {
    float[0] = value + 0;
    const isNumber = !Number.isNaN(value);
    this.word(isNumber ? floatWords[0] : -1);
    this.word(isNumber ? floatWords[1] : -1);
  }

  bigint(value: bigint): void {
    if (BigInt.asIntN(64, value) === value) {
      this.token(BIGINT64, 2);
      this.word(Number(BigInt.asIntN(32, value)));
      this.word(Number(value >> 32n));
    } else {
      this.token(HUGE_BIGINT, 1);
      this.string(STRING, value.toString(16));
    }
  }

  /** | TYPED_ARRAY, words | the element type's number | length | the elements, to a whole word | */
  typedArray(items: TypedArray, type: number): void {
    const floats = items[Symbol.toStringTag].startsWith('Float');
    const words = floats ? items.length * 2 : Math.ceil(items.byteLength / 4);
    this.token(TYPED_ARRAY, words + 2);
    this.word(type);
    this.word(items.length);
    if (floats) {
      for (let i = 0; i < items.length; i++) this.float(items[i] as number);
    } else if (words > 0) {
      this.reserve(words);
      this.words[this.length + words - 1] = 0;
      const bytes = new Uint8Array(items.buffer, items.byteOffset, items.byteLength);
      new Uint8Array(this.words.buffer).set(bytes, this.length * 4);
      this.length += words;
    }
  }
}

let spare: Tape | null = null;

/** An empty tape. A nested query, which finds the spare one taken, gets another. */
export function borrowTape(): Tape {
  const tape = spare ?? new Tape();
  spare = null;
  return tape;
}

export function returnTape(tape: Tape): void {
  tape.clear();
  spare = tape;
}
