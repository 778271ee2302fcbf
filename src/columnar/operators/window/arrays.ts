import { exactFloats } from '../../machine/convert.js';
import type { Machine } from '../../machine/machine.js';
import { ALL } from '../../machine/protocol.js';
import { ColumnReader, forEachBlock, type Reader } from '../../machine/readers.js';
import { valuesOf } from '../../machine/transfer.js';
import { Chunk } from '../../storage/chunk.js';
import { cut, StoredColumn } from '../../storage/column.js';
import { chunkOf } from '../../storage/encode.js';
import type { Form, Kind } from '../../storage/form.js';

// Between the columns of a run and the arrays on which engine/windows/ works.

/** A whole column, and the length that it has. */
export interface WholeColumn {
  readonly machine: Machine;
  readonly reader: Reader;
  readonly length: number;
}

/** A flag for each row, which is 0 for a null, if there is any. */
export type Flags = Uint8Array | null;

export function flagsOf({ machine, reader, length }: WholeColumn): Flags {
  let flags: Flags = null;
  forEachBlock(machine, [reader], length, ([{ valid, count }], start) => {
    if (valid === ALL) return;
    flags ??= new Uint8Array(length).fill(1);
    flags.set(machine.bytes.subarray(valid, valid + count), start);
  });
  return flags;
}

/** Gives `null` if `convert` does for any rows. */
export function floatsOf(column: WholeColumn, convert: typeof exactFloats = exactFloats): [Float64Array, Flags] | null {
  const { machine, reader, length } = column;
  let floats: Float64Array | null = new Float64Array(length);
  forEachBlock(machine, [reader], length, ([vector], start) => {
    const own = floats && convert(machine, vector);
    if (own === null) floats = null;
    else floats!.set(machine.floats.subarray(own.data >>> 3, (own.data >>> 3) + own.count), start);
  });
  return floats && [floats, flagsOf(column)];
}

export function decoded({ machine, reader, length }: WholeColumn): unknown[] {
  const values: unknown[] = [];
  forEachBlock(machine, [reader], length, ([vector]) => values.push(...valuesOf(machine, vector)));
  return values;
}

/** The kind of a column's values, which only its rows tell after a `map`. */
export function kindOf({ machine, reader, length }: WholeColumn): Kind {
  let kind: Kind = 'null';
  forEachBlock(machine, [reader], length, ([{ form }]) => {
    if (kind === 'null') kind = form.kind;
  });
  return kind;
}

export function arrayReader(
  machine: Machine,
  form: Form,
  items: Int32Array | Float64Array | BigInt64Array,
  valid: Flags = null,
): Reader {
  const chunks = cut(
    items.length,
    (start, end) => new Chunk(form, end - start, items.subarray(start, end), valid?.subarray(start, end)),
  );
  return new ColumnReader(machine, new StoredColumn(form.kind, chunks));
}

export function valueReader(machine: Machine, kind: Kind, values: readonly unknown[]): Reader {
  const chunks = cut(values.length, (start, end) => chunkOf(values.slice(start, end), kind));
  return new ColumnReader(machine, new StoredColumn(kind, chunks));
}
