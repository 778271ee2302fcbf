import { wrongType } from '../../checks/arguments.js';
import type { StoredColumn } from '../../columnar/storage/column.js';
import { ColumnWriter } from '../../columnar/storage/column-writer.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';
import { newArray } from '../../engine/new-array.js';
import { plugIn } from '../../query/plug-in.js';
import { PickedNames } from './picked-names.js';

/** A column, and if it is of the kind `'other'`, why. */
export type SourceColumn = [column: StoredColumn, oddity?: string | Error | undefined, zone?: string | undefined];

/** Copies records into columns, a block at a time. */
class RecordReader {
  length = 0;
  /** In order of first appearance. */
  readonly names: string[] = [];
  readonly writers: ColumnWriter[] = [];
  private readonly blocks: unknown[][] = [];
  private readonly places = new Map<string, number>();
  /** How many rows the blocks have. */
  private count = 0;

  constructor(
    private readonly capacity: number,
    private readonly picked: PickedNames | undefined,
  ) {
    for (const name of picked?.names ?? []) this.placeOf(name);
  }

  /** The values are copied at once, since a cursor may use its record again. */
  add(row: Record<string, unknown>): void {
    const { names, blocks, count } = this;
    if (typeof row !== 'object' || row === null)
      throw wrongType('table', `row ${this.length + count}`, 'a record', row);
    if (this.picked === undefined) {
      const record = dataOf(row);
      // Within `for…in`, V8 reads a field by its position, whatever its name is.
      let place = 0;
      let isInOrder = true;
      for (const name in record) {
        if (place >= names.length || names[place] !== name) {
          if (typeof record[name] === 'function' && !Object.hasOwn(record, name)) continue;
          if (isInOrder) this.clearFrom(place);
          isInOrder = false;
          place = this.placeOf(name);
        }
        blocks[place++][count] = record[name];
      }
      if (isInOrder && place < names.length) this.clearFrom(place);
    } else {
      for (let place = 0; place < names.length; place++) blocks[place][count] = fieldOf(row, names[place]);
      if (this.picked.isSearching) this.picked.visit(row);
    }
    if (++this.count === BLOCK_SIZE) this.flush();
  }

  addAll(records: readonly Record<string, unknown>[]): void {
    let [copy, fields] = [copyUsual, 0];
    for (let row = 0; row < records.length; ) {
      if (fields < this.names.length) {
        fields = this.names.length;
        copy = plugIn.copier<typeof copyUsual>(this.names, records.length) ?? copyUsual;
      }
      // The last row of a block is left to `add`, which flushes it.
      const end = Math.min(records.length, row + BLOCK_SIZE - 1 - this.count);
      const stop = this.picked === undefined ? copy(records, row, end, this.names, this.blocks, this.count - row) : row;
      this.count += stop - row;
      row = stop;
      if (row < records.length) this.add(records[row++]);
    }
  }

  flush(): void {
    const { count } = this;
    if (count === 0) return;
    for (const [place, block] of this.blocks.entries()) {
      this.writers[place].add(count === block.length ? block : block.slice(0, count), this.length);
    }
    this.length += count;
    this.count = 0;
  }

  private clearFrom(first: number): void {
    for (let place = first; place < this.blocks.length; place++) this.blocks[place][this.count] = undefined;
  }

  private placeOf(name: string): number {
    let place = this.places.get(name);
    if (place === undefined) {
      place = this.names.push(name) - 1;
      this.places.set(name, place);
      this.blocks.push(newArray(Math.min(this.capacity || BLOCK_SIZE, BLOCK_SIZE)).fill(undefined));
      this.writers.push(new ColumnWriter(name, this.capacity));
    }
    return place;
  }
}

/** Copies records for as long as they have just these fields, in this order. It makes no call, and says where it stopped. */
function copyUsual(
  records: readonly Record<string, unknown>[],
  start: number,
  end: number,
  names: readonly string[],
  blocks: readonly unknown[][],
  shift: number,
): number {
  const { length } = names;
  for (let row = start; row < end; row++) {
    const record = records[row];
    if (typeof record !== 'object' || record === null) return row;
    let place = 0;
    for (const name in record) {
      if (place === length || names[place] !== name) return row;
      blocks[place++][row + shift] = record[name];
    }
    if (place < length) return row;
  }
  return end;
}

/** A document of Mongoose, or a message of protobuf, lists its machinery among its fields, and gives its data on request. */
function dataOf(record: Record<string, unknown>): Record<string, unknown> {
  const { toObject } = record;
  if (typeof toObject !== 'function') return record;
  for (const name in record) {
    if (typeof record[name] === 'function' && !Object.hasOwn(record, name)) return toObject.call(record);
  }
  return record;
}

/** A getter of a class is a field, while `constructor` and the other members of every object are not. */
function fieldOf(record: Record<string, unknown>, name: string): unknown {
  const value = record[name];
  const isObject = typeof value === 'function' || typeof value === 'object';
  return isObject && name in Object.prototype && !Object.hasOwn(record, name) ? undefined : value;
}

export function readRecords(
  records: Iterable<unknown>,
  names: readonly string[] | undefined,
): [length: number, Map<string, SourceColumn>] {
  const isArray = Array.isArray(records);
  const picked = names && new PickedNames(names);
  const reader = new RecordReader(isArray ? records.length : 0, picked);
  if (isArray) reader.addAll(records);
  else for (const record of records) reader.add(record as Record<string, unknown>);
  reader.flush();
  picked?.check();
  const { length } = reader;
  if (length > 0 && reader.names.length === 0 && names === undefined) {
    throw new TypeError(
      'table: the rows have no fields. Await them if they are promises, or name their getters: table(rows, ["a", "b"])',
    );
  }
  return [
    length,
    new Map(reader.writers.map((writer, i) => [reader.names[i], [writer.finish(length), writer.oddity]])),
  ];
}
