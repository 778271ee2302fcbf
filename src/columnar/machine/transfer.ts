import { type BigIntArray, Chunk, halvesOf, type NumberArray } from '../storage/chunk.js';
import { chunkOf } from '../storage/encode.js';
import type { Form, Kind } from '../storage/form.js';
import type { Machine } from './machine.js';
import { ALL } from './protocol.js';
import { nullVector, numbered, Vector } from './vector.js';

// Between chunks and vectors.

function viewOf(machine: Machine, { lane, width }: Form): NumberArray | BigIntArray {
  if (lane !== 'ints') return lane === 'floats' ? machine.floats : machine.longs;
  return width === 4 ? machine.words : width === 2 ? machine.shorts : machine.bytes;
}

/** Copies some rows in. */
export function load(machine: Machine, chunk: Chunk, start = 0, count = chunk.length): Vector {
  const { form, items, low, high } = chunk;
  if (form.kind === 'null') return nullVector(machine, count);
  const part = <A extends NumberArray | BigIntArray>(all: A): A =>
    count === all.length ? all : (all.subarray(start, start + count) as A);
  const valid = chunk.valid === null ? ALL : machine.take(count);
  if (valid !== ALL) machine.bytes.set(part(chunk.valid!), valid);
  if (items === null) {
    const first = form.base + start;
    const codes = new Vector(
      form.inLane('ints'),
      count,
      numbered(machine, first, count),
      valid,
      first,
      first + count - 1,
    );
    codes.isSequence = true;
    return codes;
  }
  // Shared memory is copied by words only between addresses that are alike in their low bits.
  const data = machine.take(count * form.width + 8) + ((start * form.width) & 7);
  if (form.lane === 'longs') machine.words.set(halvesOf(part(items as BigIntArray)), data >>> 2);
  else (viewOf(machine, form) as NumberArray).set(part(items as NumberArray), data / form.width);
  return new Vector(form, count, data, valid, low, high);
}

/** Copies in just the rows from `start` on that a register lists. */
export function pick(machine: Machine, chunk: Chunk, start: number, rows: number, count: number): Vector {
  const { form, items, low, high } = chunk;
  if (form.kind === 'null') return nullVector(machine, count);
  const valid = chunk.valid === null ? ALL : machine.take(count);
  const data = machine.take(count * (items === null ? 4 : form.width));
  const listed = machine.intsAt(rows, count);
  const copy = (from: ArrayLike<number>, to: NumberArray, at: number, size = 1): void => {
    for (let part = 0; part < size; part++)
      for (let i = 0; i < count; i++) to[at + i * size + part] = from[(start + listed[i]) * size + part];
  };
  if (valid !== ALL) copy(chunk.valid!, machine.bytes, valid);
  if (items === null) machine.steps.widen(data, rows, 4, form.base + start, count);
  else if (form.lane === 'longs') copy(halvesOf(items as BigIntArray), machine.words, data >>> 2, 2);
  else copy(items as NumberArray, viewOf(machine, form) as NumberArray, data / form.width);
  return new Vector(items === null ? form.inLane('ints') : form, count, data, valid, low, high);
}

/** A vector as a chunk that still lies in the machine, and holds until that gives out more memory. */
export function viewAsChunk(machine: Machine, { form, count, data, valid, low, high }: Vector): Chunk {
  const first = data / form.width;
  const flags = valid === ALL ? null : machine.bytes.subarray(valid, valid + count);
  return new Chunk(form, count, viewOf(machine, form).subarray(first, first + count), flags, low, high);
}

/** Decodes a vector. Dates stay instants. */
export function valuesOf(machine: Machine, vector: Vector): unknown[] {
  return viewAsChunk(machine, vector).read();
}

/** Encodes what `valuesOf` gives. It may keep or change the array. */
export function vectorOf(machine: Machine, values: unknown[], kind: Kind): Vector {
  return load(machine, chunkOf(values, kind));
}
