import { isIterable, wrongType } from '../../checks/arguments.js';
import { StoredColumn } from '../../columnar/machine/load.js';
import type { Kind } from '../../columnar/machine/vector.js';
import type { Source } from '../../columnar/plan/plan.js';
import { ArrayChunk } from '../../columnar/storage/chunk.js';
import { ChunkedColumn, computedColumn } from '../../columnar/storage/column.js';
import { exactValue, hasGathered, scaleOf } from '../../columnar/storage/gathered-decimals.js';
import { isBigIntArray } from '../../columnar/storage/number-chunk.js';
import { type ArrowType, BOOL, DECIMAL, FLOAT, INT, NULL, PRIMITIVE, tickOf, valueType } from '../arrow/arrow-type.js';
import { inMilliseconds } from '../arrow/segments.js';
import { isArrowVector, readVector } from '../arrow/vector.js';
import { checkLayout, checkLength, isTypedArray, readColumn } from '../read.js';
import type { ArrowVector } from '../types.js';
import type { SourceColumn } from './column-reader.js';
import { concat } from './operators.js';
import { readArray, readRecords } from './records.js';
import { type Columns, noColumn } from './row.js';
import { leafOf } from './terms.js';
import type { ArrowTable } from './types.js';

const SOURCES = 'an iterable of records, a record of columns or an Arrow table';

export function readSource(source: unknown, names: readonly string[] | undefined): Columns {
  if (typeof source !== 'object' || source === null) throw wrongType('table', 'source', SOURCES, source);
  if (isArrowTable(source) || !isIterable(source)) return scanOf(...readColumns(source, names), false);
  const [first, all] = peek(source);
  if (typeof first !== 'object' || first === null || !isArrowTable(first)) {
    const [length, columns] = readRecords(all, names);
    return scanOf(length, columns, length === 0 && names === undefined);
  }
  const batches = Array.from(all, (batch, i) => {
    if (!isArrowTable(Object(batch))) throw wrongType('table', `batch ${i}`, 'an Arrow batch, as the first is', batch);
    return readSource(batch, names);
  });
  const joined = (start: number, end: number, middle = (start + end) >> 1): Columns =>
    end - start === 1 ? batches[start] : concat(joined(start, middle), joined(middle, end));
  return joined(0, batches.length);
}

/** The first item, and all of them, from one pass. */
function peek(items: Iterable<unknown>): [first: unknown, all: Iterable<unknown>] {
  if (Array.isArray(items)) return [items[0], items];
  const iterator = items[Symbol.iterator]();
  let first: IteratorResult<unknown> | undefined = iterator.next();
  const next = (): IteratorResult<unknown> => {
    const step = first ?? iterator.next();
    first = undefined;
    return step;
  };
  return [
    first.done ? undefined : first.value,
    { [Symbol.iterator]: () => ({ next, return: iterator.return?.bind(iterator) }) },
  ];
}

function scanOf(length: number, columns: Map<string, SourceColumn>, isOpen: boolean): Columns {
  const relation: Source = { type: 'source', operator: 'table', inputs: [], length };
  const terms = [...columns].map(
    ([name, { stored, scale = -1, oddity }]) =>
      [name, leafOf(relation, name, [], { kind: stored.kind, stored, scale, oddity })] as const,
  );
  return { relation, terms: new Map(terms), isOpen };
}

function isArrowTable(source: object): source is ArrowTable {
  const { schema, getChildAt } = source as Partial<ArrowTable>;
  return Array.isArray(schema?.fields) && typeof getChildAt === 'function';
}

function readColumns(
  source: object,
  picked: readonly string[] | undefined,
): [length: number, Map<string, SourceColumn>] {
  const isArrow = isArrowTable(source);
  const all: [string, unknown][] = isArrow
    ? source.schema.fields.map(({ name }, i) => [name, source.getChildAt(i)])
    : Object.entries(source);
  if (!isArrow && all.length === 0) throw wrongType('table', 'source', SOURCES, source);
  const columns = new Map<string, SourceColumn>();
  for (const [name, column] of all) {
    if (picked !== undefined && !picked.includes(name)) continue;
    if (columns.has(name))
      throw new TypeError(`table: the source has two columns named "${name}". Rename one, or leave it out`);
    columns.set(name, readOne(name, column));
  }
  const [firstName, first] = [...columns].map(([name, { stored }]) => [name, stored.data] as const)[0] ?? all[0] ?? [];
  const length = isArrow ? source.numRows : ((first as { length?: number } | null)?.length ?? 0);
  for (const [name, { stored }] of columns)
    checkLength('table', `the column "${name}"`, stored.data.length, `"${firstName}"`, length);
  const lacking = picked?.find((name) => !columns.has(name));
  if (lacking !== undefined)
    throw noColumn(
      'table',
      lacking,
      all.map(([name]) => name),
    );
  return [length, picked === undefined ? columns : new Map(picked.map((name) => [name, columns.get(name)!]))];
}

function readOne(name: string, column: unknown): SourceColumn {
  if (Array.isArray(column)) return hasGathered(column) ? readGathered(name, column) : readArray(name, column);
  if (isArrowVector(column)) return readArrow(name, column);
  const data = readColumn('table', `the column "${name}"`, column);
  return { stored: new StoredColumn(isTypedArray(column) && isBigIntArray(column) ? 'bigint' : 'number', data) };
}

/** Decimals from `gather`, unless something else than numbers is among them. */
function readGathered(name: string, column: readonly unknown[]): SourceColumn {
  if (!column.every((value) => typeof (value ?? 0) === 'number' || scaleOf(value) !== undefined)) {
    return readArray(name, column);
  }
  const data = new ChunkedColumn([new ArrayChunk(column.map((value) => exactValue(value) ?? null))]);
  const scale = column.reduce((most: number, value) => Math.max(most, scaleOf(value) ?? 0), 0);
  return { stored: new StoredColumn('number', data), scale };
}

function kindOfType(type: ArrowType): Kind {
  const { typeId } = type;
  if (tickOf(type) !== 0) return 'date';
  if (typeId === INT && type.bitWidth === 64) return 'bigint';
  if (typeId === INT || typeId === FLOAT || typeId === DECIMAL) return 'number';
  return typeId === BOOL ? 'boolean' : typeId === NULL ? 'null' : PRIMITIVE.includes(typeId) ? 'string' : 'other';
}

function readArrow(name: string, vector: ArrowVector): SourceColumn {
  const argument = `the column "${name}"`;
  checkLayout('table', argument, vector);
  const type = valueType(vector.type);
  const kind = kindOfType(type);
  if (kind !== 'other') {
    const stored = new StoredColumn(kind, readVector(`table: ${argument}`, vector, inMilliseconds));
    return { stored, scale: type.typeId === DECIMAL ? Math.max(type.scale!, 0) : -1 };
  }
  const read = (start: number, end: number): unknown[] =>
    Array.from({ length: end - start }, (_, i) => vector.get(start + i) ?? null);
  const oddity = `${argument} has, from row 0 on, an Arrow type that holds no numbers, strings, booleans or dates`;
  return { stored: new StoredColumn(kind, computedColumn(vector.length, read)), oddity };
}
