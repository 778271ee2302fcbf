import type { Kind } from '../../columnar/storage/form.js';

// Arrow's type ids.
export const DICTIONARY = -1;
export const NULL = 1;
export const INT = 2;
export const FLOAT = 3;
export const BINARY = 4;
export const UTF8 = 5;
export const BOOL = 6;
export const DECIMAL = 7;
export const DATE = 8;
export const TIMESTAMP = 10;
export const FIXED_SIZE_BINARY = 15;
export const DURATION = 18;
export const LARGE_BINARY = 19;
export const LARGE_UTF8 = 20;
export const BINARY_VIEW = 23;
export const UTF8_VIEW = 24;

export const HALF_PRECISION = 0;
export const DAYS = 0;
export const SECONDS = 0;

const TEXT: readonly number[] = [UTF8, LARGE_UTF8, UTF8_VIEW];
const BYTES: readonly number[] = [BINARY, LARGE_BINARY, BINARY_VIEW, FIXED_SIZE_BINARY];

/** Flechette's types do not print their names. */
const UNREADABLE_NAMES: Readonly<Record<number, string>> = {
  9: 'Time',
  11: 'Interval',
  12: 'List',
  13: 'Struct',
  14: 'Union',
  16: 'FixedSizeList',
  17: 'Map',
  18: 'Duration',
  21: 'LargeList',
  22: 'RunEndEncoded',
  25: 'ListView',
  26: 'LargeListView',
};

export interface ArrowType {
  readonly typeId: number;
  readonly unit?: number;
  readonly timezone?: string | null;
  readonly precision?: number;
  readonly scale?: number;
  readonly bitWidth?: number;
  /** Whether an `Int` has a sign, as apache-arrow and as Flechette call it. */
  readonly isSigned?: boolean;
  readonly signed?: boolean;
  /** The size of a `FixedSizeBinary`, as apache-arrow and as Flechette call it. */
  readonly byteWidth?: number;
  readonly stride?: number;
  readonly dictionary?: ArrowType;
}

export function valueType(type: ArrowType): ArrowType {
  return type.typeId === DICTIONARY ? valueType(type.dictionary!) : type;
}

export function nameOfUnreadable(type: ArrowType): string {
  const { typeId } = valueType(type);
  return UNREADABLE_NAMES[typeId] ?? `with the id ${typeId}`;
}

export function kindOfType(type: ArrowType): Kind {
  const { typeId, bitWidth } = valueType(type);
  if (typeId === DATE || typeId === TIMESTAMP) return 'date';
  if (typeId === INT || typeId === FLOAT) return typeId === INT && bitWidth === 64 ? 'bigint' : 'number';
  if (TEXT.includes(typeId) || BYTES.includes(typeId)) return TEXT.includes(typeId) ? 'string' : 'binary';
  return typeId === DECIMAL ? 'decimal' : typeId === BOOL ? 'boolean' : typeId === NULL ? 'null' : 'other';
}
