/** An integer over `10 ** places`. */
export type Decimal = readonly [units: bigint, places: number];

/** A decimal with more digits than a number keeps, as a column gives it. It is a record, so it compares by its text. */
export interface LongDecimal {
  readonly decimal: string;
}

/** Where `gather` notes the scale of a decimal of apache-arrow, which is just the words of its units. */
export const SCALE: unique symbol = /* @__PURE__ */ Symbol('scale');

const MAX_DIGITS = 1000;
const SPELLING = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** Gives `null` for text that is no decimal. An exponent moves the point, and no zero at the end is dropped. */
export function parseDecimal(operation: string, text: string): Decimal | null {
  const parts = SPELLING.exec(text);
  if (parts === null) return null;
  const [, sign, whole, fraction = '', exponent = 0] = parts;
  const places = fraction.length - Number(exponent);
  const digits = (whole + fraction).replace(/^0+/, '');
  if (Math.max(digits.length, places, digits.length - places) > MAX_DIGITS) {
    throw new RangeError(`${operation}: the decimal ${text.slice(0, 30)} has more than ${MAX_DIGITS} digits`);
  }
  return [BigInt(`${sign}0${digits}`) * 10n ** BigInt(Math.max(-places, 0)), Math.max(places, 0)];
}

/** The signed integer that some words of 32 bits make, lowest first. */
export function integerOf(words: Int32Array | Uint32Array): bigint {
  let integer = 0n;
  for (let i = words.length - 1; i >= 0; i--) integer = (integer << 32n) + BigInt(words[i] >>> 0);
  return BigInt.asIntN(words.length * 32, integer);
}

/** What a `LongDecimal` or a gathered decimal of apache-arrow stands for. Any other object gives `null`. */
export function decimalOfObject(operation: string, value: object): Decimal | null {
  const { decimal, [SCALE]: scale } = value as Partial<LongDecimal> & { [SCALE]?: number };
  if (scale !== undefined) return parseDecimal(operation, `${integerOf(value as Uint32Array)}e${-scale}`);
  return typeof decimal === 'string' && Object.keys(value).length === 1 ? parseDecimal(operation, decimal) : null;
}

export function addDecimals([a, aPlaces]: Decimal, [b, bPlaces]: Decimal): Decimal {
  const shift = 10n ** BigInt(Math.abs(aPlaces - bPlaces));
  return aPlaces < bPlaces ? [a * shift + b, bPlaces] : [a + b * shift, aPlaces];
}

export function decimalText([units, places]: Decimal): string {
  const digits = String(units < 0n ? -units : units).padStart(places + 1, '0');
  const point = digits.length - places;
  return `${units < 0n ? '-' : ''}${digits.slice(0, point)}${places > 0 ? '.' : ''}${digits.slice(point)}`;
}
