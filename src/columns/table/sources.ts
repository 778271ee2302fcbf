import { isIterable, wrongType } from '../../checks/arguments.js';
import { describe } from '../../checks/describe.js';
import { natureOf } from '../../columnar/expressions/term.js';
import type { Stored } from '../../columnar/plan/query.js';
import { columnOfArray, lazily, StoredColumn } from '../../columnar/storage/column.js';
import { writeColumn } from '../../columnar/storage/column-writer.js';
import { chunkOf } from '../../columnar/storage/encode.js';
import { DURATION, kindOfType, valueType } from '../arrow/arrow-type.js';
import { isArrowVector, readDurations, readVectors } from '../arrow/vector.js';
import { checkIsColumn, checkLayout, checkLength, isTypedArray } from '../read.js';
import type { ArrowVector } from '../types.js';
import { concat } from './operators.js';
import { readRecords, type SourceColumn } from './records.js';
import { type Columns, noColumn } from './row.js';
import { columnOf } from './terms.js';
import type { ArrowTable } from './types.js';

/** A vector makes the values of a type that the engine cannot read, so many at a time. */
const OPAQUE_ROWS = 2 ** 10;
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
  return batches.reduce((all, batch) => concat(all, batch));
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

export function scanOf(length: number, columns: Map<string, SourceColumn>, isOpen: boolean): Columns {
  const relation: Stored = {
    type: 'stored',
    operator: 'table',
    inputs: [],
    length,
    columns: [...columns.values()].map(([column]) => column),
    pending: null,
  };
  const terms = [...columns].map(
    ([name, [{ kind, traits }, oddity, zone]], i) =>
      [name, columnOf(relation, name, natureOf(kind, { ...traits, oddity, zone }), [], i)] as const,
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
  const wanted = picked && new Set(picked);
  const columns = new Map<string, SourceColumn>();
  for (const [name, column] of all) {
    if (wanted?.has(name) === false) continue;
    if (columns.has(name))
      throw new TypeError(`table: the source has two columns named "${name}". Rename one, or leave it out`);
    columns.set(name, readOne(name, column));
  }
  const [firstName, first] = [...columns].map(([name, [column]]) => [name, column] as const)[0] ?? all[0] ?? [];
  const length = isArrow ? source.numRows : ((first as { length?: number } | null)?.length ?? 0);
  for (const [name, [column]] of columns)
    checkLength('table', `the column "${name}"`, column.length, `"${firstName}"`, length);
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
  const argument = `the column ${describe(name)}`;
  if (isArrowVector(column)) return readArrow(argument, column);
  checkIsColumn('table', argument, column);
  return isTypedArray(column) ? [columnOfArray(column)] : writeColumn(name, column as unknown[]);
}

function readArrow(argument: string, vector: ArrowVector): SourceColumn {
  checkLayout('table', argument, vector);
  const name = `table: ${argument}`;
  if (vector.type.typeId === DURATION) return [readDurations(name, vector)];
  if (kindOfType(vector.type) !== 'other')
    return [readVectors(name, [vector], false), undefined, valueType(vector.type).timezone || undefined];
  const read = (start: number, end: number) =>
    chunkOf(
      Array.from({ length: end - start }, (_, i) => vector.get(start + i) ?? null),
      'other',
    );
  const oddity = `${argument} has, from row 0 on, an Arrow type that holds no numbers, strings, booleans or dates`;
  return [new StoredColumn('other', lazily(vector.length, read, OPAQUE_ROWS), { isPassing: true }), oddity];
}
