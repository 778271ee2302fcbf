import { checkLength } from '../../checks/capacity.js';
import { CapacityError } from '../../checks/errors.js';
import { largeArray } from '../../engine/new-array.js';
import type { Nature } from '../expressions/term.js';
import { exactFloats, exactLongs, nearestFloats, widened } from '../machine/convert.js';
import type { Machine } from '../machine/machine.js';
import { ALL } from '../machine/protocol.js';
import { valuesOf } from '../machine/transfer.js';
import { idsWhere, type Vector } from '../machine/vector.js';
import { fitsLong } from '../storage/exact.js';
import { toUserValues } from '../storage/values.js';

// From vectors to the arrays that users get.

/** A view costs as much as copying some dozens of values, and a small array has to leave the JS heap for it. */
const FEW_VALUES = 32;

export function newArray<A>(Kind: new (length: number) => A, length: number): A {
  try {
    return new Kind(length);
  } catch (cause) {
    throw new CapacityError(`There is no memory for a result of ${length} rows`, { cause });
  }
}

function copy<A extends Int32Array | Float64Array>(
  source: A,
  from: number,
  count: number,
  target: A,
  at: number,
): void {
  if (count > FEW_VALUES) target.set(source.subarray(from, from + count), at);
  else for (let i = 0; i < count; i++) target[at + i] = source[from + i];
}

/** A null gives -1. */
export function writeInts(machine: Machine, vector: Vector, target: Int32Array, at: number): void {
  const ints = idsWhere(machine, widened(machine, vector).data, vector.valid, vector.count);
  copy(machine.words, ints >>> 2, vector.count, target, at);
}

/** A null gives `NaN`. */
export function writeFloats(machine: Machine, vector: Vector, target: Float64Array, at: number): void {
  const { data, valid, count } = nearestFloats(machine, vector);
  copy(machine.floats, data >>> 3, count, target, at);
  for (let row = 0; valid !== ALL && row < count; row++)
    if (machine.bytes[valid + row] === 0) target[at + row] = Number.NaN;
}

export function userValuesOf(machine: Machine, vector: Vector, { isComputed }: Nature): unknown[] {
  return toUserValues(valuesOf(machine, isComputed ? nearestFloats(machine, vector) : vector), vector.form.kind);
}

/** A column of `toColumns`. It is a typed array for as long as it has nothing but numbers, or nothing but longs. */
export class OutputColumn {
  private array: Float64Array | BigInt64Array | unknown[] | null = null;

  constructor(
    private readonly length: number,
    private readonly nature: Nature,
  ) {}

  write(machine: Machine, vector: Vector, at: number): void {
    const { length, nature } = this;
    const { form, count, valid } = vector;
    const isFull = valid === ALL || machine.steps.countFlags(valid, count) === count;
    const isNumber = form.kind === 'number' || form.kind === 'decimal';
    if (isFull && (isNumber || form.kind === 'bigint'))
      this.array ??= newArray<Float64Array | BigInt64Array>(isNumber ? Float64Array : BigInt64Array, length);
    const { array } = this;
    if (isFull && array instanceof Float64Array && (nature.isComputed || exactFloats(machine, vector) !== null)) {
      writeFloats(machine, vector, array, at);
      return;
    }
    const longs = isFull && array instanceof BigInt64Array ? exactLongs(machine, vector) : null;
    if (longs !== null) {
      (array as BigInt64Array).set(machine.longs.subarray(longs.data >>> 3, (longs.data >>> 3) + count), at);
      return;
    }
    const values = userValuesOf(machine, vector, nature);
    const fits = (value: unknown): boolean =>
      array instanceof Float64Array ? typeof value === 'number' : typeof value === 'bigint' && fitsLong(value);
    const target = Array.isArray(array) || (array !== null && values.every(fits)) ? array : this.untyped(at);
    for (let i = 0; i < count; i++) target[at + i] = values[i];
  }

  finish(): Float64Array | BigInt64Array | unknown[] {
    const { kind } = this.nature;
    return (
      this.array ??
      (kind === 'number' || kind === 'decimal' ? new Float64Array(0) : kind === 'bigint' ? new BigInt64Array(0) : [])
    );
  }

  private untyped(written: number): unknown[] {
    const { array, length } = this;
    checkLength(length);
    const values = largeArray<unknown>(length);
    values.length = length;
    for (let row = 0; row < written; row++) values[row] = array![row];
    this.array = values;
    return values;
  }
}
