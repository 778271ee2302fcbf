// Columns of every kind, made from whole numbers and nulls. The id 0 gives equal values in kinds that can meet.
import * as arrow from 'apache-arrow';

export const upTo = (length, make = (i) => i) => Array.from({ length }, (_, i) => make(i));

/** Decimals of some units, or instants of some ticks. */
export function exactVector(type, integers) {
  const width = type instanceof arrow.Decimal ? 2 : 1;
  const longs = new BigInt64Array(integers.flatMap((n) => (width === 2 ? [n ?? 0n, (n ?? 0n) >> 64n] : [n ?? 0n])));
  const nullBitmap = arrow.util.packBools(integers.map((n) => n !== null));
  const data = width === 2 ? new Uint32Array(longs.buffer) : longs;
  return arrow.makeVector(arrow.makeData({ type, length: integers.length, nullBitmap, nullCount: -1, data }));
}

const each = (make) => (ids) => ids.map((id) => (id === null ? null : make(id)));
const exact = (type, make) => (ids) => exactVector(type, each((id) => make(BigInt(id)))(ids));
const vector = (type, make) => (ids) => arrow.vectorFromArray(each(make)(ids), type);
const decimal = (scale) => new arrow.Decimal(scale, 38, 128);

export const KINDS = {
  ints: each((id) => id),
  floats: each((id) => [0, -0, Number.NaN, Infinity, 2 ** 53][id] ?? (id % 2 ? id / 10 : id)),
  'typed arrays': (ids) => Float32Array.from(ids, (id) => id / 3),
  bigints: each((id) => [0n, 2n ** 53n, 2n ** 53n + 1n, -(2n ** 63n)][id] ?? BigInt(id)),
  'huge bigints': each((id) => 2n ** 70n * BigInt(id % 50) + BigInt(id)),
  decimals: exact(decimal(2), (id) => id * 10n),
  'fine decimals': exact(decimal(8), (id) => id * 7n),
  'wide decimals': exact(decimal(4), (id) => (id % 2n ? id * 10n ** 22n + 1n : id * 10n ** 4n)),
  dates: each((id) => new Date(id * (id < 40_000 ? 864e5 : 1001))),
  nanoseconds: exact(new arrow.TimestampNanosecond(), (id) => id * 864n * 10n ** 11n + (id % 2n)),
  booleans: each((id) => id % 100 === 0),
  strings: each((id) => ['key 0', '', '\ud800', '\udc00\ud800', '\ufffd', '😀'][id] ?? `key ${id}`),
  'long strings': each((id) => `${id} is a text that is long enough to be kept as bytes`),
  'Arrow strings': vector(new arrow.Utf8(), (id) => (id === 5 ? '😀' : `key ${id}`)),
  'Arrow dictionaries': vector(new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()), (id) => `key ${id % 2000}`),
  binary: vector(new arrow.Binary(), (id) => Uint8Array.of(id >> 8, id, 255)),
};
