import { decimalText, integerOf } from '../../engine/aggregates/decimal.js';
import { byValue, Chunk, type Decoding, type Validity } from './chunk.js';

/** A float keeps any 15 digits, and holds the powers of ten up to the 22nd exactly. */
const MAX_PLAIN = 1e15;
const POWERS_OF_TEN = /* @__PURE__ */ Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** A decimal with more digits than a number keeps. It is a record, so it compares by its text. */
export interface LongDecimal {
  readonly decimal: string;
}

/**
 * Integers of `width` words each, lowest first, that stand for themselves over `10 ** scale`. Equal decimals are
 * equal values whatever their scales: the integer, or the number that prints as the decimal, or a `LongDecimal`.
 */
export class DecimalChunk extends Chunk {
  constructor(
    readonly words: Int32Array,
    readonly width: number,
    readonly scale: number,
    valid: Validity | null,
  ) {
    super(words.length / width, valid);
  }

  slice(start: number, end: number): Chunk {
    const { words, width, scale } = this;
    return new DecimalChunk(words.subarray(start * width, end * width), width, scale, this.validFrom(start));
  }

  protected valueAt(row: number, decoding: Decoding): unknown {
    const { words, width, scale } = this;
    const first = row * width;
    let rough = words[first + width - 1];
    for (let i = width - 2; i >= 0; i--) rough = rough * 2 ** 32 + (words[first + i] >>> 0);
    if (Math.abs(rough) < MAX_PLAIN) {
      if (decoding === 'ranks') return rough;
      if (scale >= 0 && scale < POWERS_OF_TEN.length) return rough / POWERS_OF_TEN[scale];
    }
    const digits = integerOf(words.subarray(first, first + width));
    return decoding === 'ranks' ? digits : decimalValue(digits, scale);
  }
}

export function decimalValue(unscaled: bigint, fullScale: number): number | bigint | LongDecimal {
  let digits = unscaled;
  let scale = fullScale;
  for (; scale > 0 && digits % 10n === 0n; scale--) digits /= 10n;
  if (scale <= 0) return byValue(digits * 10n ** BigInt(-scale));
  const number = Number(`${digits}e-${scale}`);
  if (number.toExponential().replace(/\.|e.*/g, '') === String(digits)) return number;
  return { decimal: decimalText([digits, scale]) };
}
