import type { PlannedTerm } from '../columnar/expressions/term.js';
import { natureOf } from '../columnar/expressions/term.js';
import { type KeyShape, partPlansOf } from '../columnar/keys/keys.js';
import { isOrdinal } from '../columnar/keys/vector-index.js';
import type { Key } from '../columnar/plan/plan.js';
import type { PlanWriter } from '../columnar/plan/writer.js';
import { Chunk } from '../columnar/storage/chunk.js';
import { columnOfArray, lazily, StoredColumn } from '../columnar/storage/column.js';
import { boxed, chunkOf, encodeInts } from '../columnar/storage/encode.js';
import { type Exact, toNumber } from '../columnar/storage/exact.js';
import { codesIn, type Kind } from '../columnar/storage/form.js';
import { StringCodes } from '../columnar/storage/string-codes.js';
import { asDecimal, fromUserValues, kindOfValue } from '../columnar/storage/values.js';
import type { Plan as Equality } from '../comparers/plan.js';
import { engineChoice } from '../engine/configuration.js';
import { LONG_TEXT, meanLength } from '../engine/keys/policy.js';
import { kindOfType } from './arrow/arrow-type.js';
import { isArrowVector, readVectors } from './arrow/vector.js';
import { type Argument, isBigNum, isTypedArray, type KeyArgument } from './read.js';

// The keys of the column functions, as the engine's columns. An array may hold anything, so each chunk has its own kind.

/** So many values of an array stay in the cache while they are converted. */
export const ARRAY_ROWS = 2 ** 13;

/** How to read the values of a key. */
export interface KeyReading {
  /** Whether a comparer of the user's will see them, and so must get them as they were given. */
  readonly isShown?: boolean;
  /** For a join, which matches no missing key. */
  readonly isUndefinedNull?: boolean;
  /** To meet Arrow's instants, which are numbers of milliseconds. */
  readonly areDatesNumbers?: boolean;
  /** To meet decimals that have lost their scale. */
  readonly areDecimalsWords?: boolean;
}

export const isOfKind = ({ column }: Argument, kind: Kind): boolean =>
  isArrowVector(column) && kindOfType(column.type) === kind;

/** The same values under another kind. */
export function relabelled({ form, length, items, valid, low, high }: Chunk, kind: Kind): Chunk {
  return new Chunk(form.kind === 'null' ? form : form.ofKind(kind), length, items, valid, low, high);
}

export function keyColumnOf({ operation, name, column }: Argument, reading: KeyReading): StoredColumn {
  if (isTypedArray(column)) return columnOfArray(column);
  if (!isArrowVector(column)) return arrayColumn(column, reading);
  const read = readVectors(`${operation}: ${name}`, [column], true);
  if (read.kind !== 'date') return read;
  const rounded = (chunk: Chunk): Chunk =>
    chunkOf(
      chunk.read().map((time) => time && toNumber(time as Exact)),
      'number',
    );
  return read.map('decimal', reading.isShown ? rounded : (chunk) => relabelled(chunk, 'decimal'));
}

function arrayColumn(items: readonly unknown[], reading: KeyReading): StoredColumn {
  // A `Map` reads the hash that the runtime keeps in a string, while the kernel needs a copy of the text.
  const strings = engineChoice() === 'auto' && meanLength(items, items.length) > LONG_TEXT ? new StringCodes(1) : null;
  const read = (start: number, end: number): Chunk => {
    const values = items.slice(start, end);
    const codes = strings && new Int32Array(values.length);
    const isCoded = strings?.write(values, codes!, 0);
    return isCoded
      ? encodeInts(codes!, values.length, null, codesIn('string', strings!.entries))
      : chunkOfValues(values, reading);
  };
  return new StoredColumn('other', lazily(items.length, read, ARRAY_ROWS), { isPassing: true });
}

function chunkOfValues(
  values: unknown[],
  { isShown, isUndefinedNull, areDatesNumbers, areDecimalsWords }: KeyReading,
): Chunk {
  let row = 0;
  if (typeof values[0] === 'string') while (typeof values[row] === 'string') row++;
  else while (typeof values[row] === 'number') row++;
  if (row === values.length)
    return typeof values[0] === 'string' ? boxed(values, null, 'string') : chunkOf(values, 'number');
  const kinds = new Set<Kind>();
  for (row = 0; row < values.length; row++) {
    if (isUndefinedNull) values[row] ??= null;
    let kind = values[row] === undefined ? 'other' : kindOfValue(values[row]);
    const decimal = isBigNum(values[row]) && !isShown && !areDecimalsWords ? asDecimal(values[row]) : undefined;
    if (decimal !== undefined) [values[row], kind] = [decimal, 'decimal'];
    else if (kind === 'date' && areDatesNumbers)
      [values[row], kind] = [fromUserValues([values[row]], kind)[0], 'decimal'];
    if (kind !== 'null') kinds.add(kind);
  }
  if (kinds.has('decimal')) kinds.delete('number');
  const [kind = 'null'] = kinds;
  return kinds.size > 1 || (isShown && kind !== 'string')
    ? chunkOf(values, 'other')
    : chunkOf(fromUserValues(values, kind), kind);
}

/** A list of one column is that column, unless the comparer expects a tuple of one. */
export function shapeOf({ parts, isList }: Pick<KeyArgument, 'parts' | 'isList'>, comparer: Equality): KeyShape {
  return parts.length > 1 || (isList && comparer.kind === 'tuple' && comparer.parts.length === 1) ? 'array' : 'value';
}

export function columnIn(writer: PlanWriter, table: number, column: StoredColumn): PlannedTerm {
  return writer.column(table, 'a column', natureOf(column.kind, column.traits), [], writer.external(column));
}

/** Plans a key of the node `table`. `readings` has what else to know of each part. */
export function keyIn(
  writer: PlanWriter,
  table: number,
  key: Pick<KeyArgument, 'parts' | 'isList'>,
  comparer: Equality,
  readings: readonly KeyReading[] = [],
): Key {
  const shape = shapeOf(key, comparer);
  const plans = partPlansOf(comparer, shape, key.parts.length);
  const terms = key.parts.map((part, i) =>
    columnIn(writer, table, keyColumnOf(part, { ...readings[i], isShown: plans === null || !isOrdinal(plans[i]) })),
  );
  return { terms, shape, comparer: writer.external(comparer) };
}
