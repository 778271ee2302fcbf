import { type ChunkedColumn, computedColumn, readRows } from '../../columnar/storage/column.js';
import { instantOf } from '../../columnar/storage/exact-dates.js';
import { keepsInstant } from '../../columnar/storage/instants.js';
import { NANOSECONDS_PER_MILLISECOND, NumberChunk, toMilliseconds } from '../../columnar/storage/number-chunk.js';
import { isDate } from '../../comparers/key-kind.js';

// The key of an instant counts the ticks of its column, so the sides of a join have to agree on a unit.

/** The key of an instant that the other side's unit cannot express. */
const UNMATCHED = /* @__PURE__ */ Symbol();

/** Two columns of instants meet in the unit of the first. One of them meets dates and numbers in milliseconds. */
export function inCommonUnit(build: ChunkedColumn, probe: ChunkedColumn): [ChunkedColumn, ChunkedColumn] {
  if (build.tick === probe.tick) return [build, probe];
  if (build.tick === 0 || probe.tick === 0) return [inMilliseconds(build), inMilliseconds(probe)];
  const [from, to] = [BigInt(probe.tick), BigInt(build.tick)];
  const converted = mapInstants(probe, (ticks) => ((ticks * from) % to === 0n ? (ticks * from) / to : UNMATCHED));
  return [build, converted];
}

function inMilliseconds(column: ChunkedColumn): ChunkedColumn {
  const { tick } = column;
  if (tick === NANOSECONDS_PER_MILLISECOND) return column;
  if (tick === 0)
    return column.segments.every((segment) => segment instanceof NumberChunk)
      ? column
      : mapKeys(column, dateToMilliseconds);
  if (tick > NANOSECONDS_PER_MILLISECOND) return mapKeys(column, (ticks) => toMilliseconds(ticks as number, tick));
  return mapInstants(column, (ticks) => {
    const time = toMilliseconds(ticks, tick);
    return keepsInstant(time, () => ticks, tick) ? time : UNMATCHED;
  });
}

function mapInstants(column: ChunkedColumn, convert: (ticks: bigint) => unknown): ChunkedColumn {
  return mapKeys(column, (ticks) => convert(BigInt(ticks as number | bigint)));
}

function mapKeys(column: ChunkedColumn, convert: (key: unknown) => unknown): ChunkedColumn {
  return computedColumn(column.length, (start, end) => {
    return readRows(column, start, end, 'keys').map((key) => (key === null ? null : convert(key)));
  });
}

function dateToMilliseconds(value: unknown): unknown {
  return typeof value === 'object' && isDate(value!) ? instantOf(value) : value;
}
