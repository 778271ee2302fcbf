import type { Segment } from '../../columnar/storage/chunk.js';
import { ChunkedColumn } from '../../columnar/storage/column.js';
import { Entries } from '../../columnar/storage/entries.js';
import { nullSegment } from '../../columnar/storage/number-chunk.js';
import type { ArrowVector } from '../types.js';
import { type ArrowType, DICTIONARY, NULL, tickOf, valueType } from './arrow-type.js';
import { type Layout, layoutOf } from './layout.js';
import { readSegment, storedRows } from './segments.js';

/** True of look-alikes too: see `hasKnownLayout`. */
export function isArrowVector(value: unknown): value is ArrowVector {
  const vector = value as Partial<ArrowVector> | null | undefined;
  return typeof vector?.type?.typeId === 'number' && Array.isArray(vector.data) && typeof vector.get === 'function';
}

type Convert = (segment: Segment) => Segment;

/** `name` is for errors. `convert` also sees the segments of dictionaries. */
export function readVector(name: string, vector: ArrowVector, convert: Convert = (segment) => segment): ChunkedColumn {
  const type: ArrowType = vector.type;
  const dictionaries = new Dictionaries(name, convert);
  const segments: Segment[] = [];
  for (const layout of vector.data.map(layoutOf).reverse()) {
    const filled = type.typeId === NULL ? 0 : filledRows(name, type, layout);
    if (filled < layout.length) segments.push(nullSegment(layout.length - filled));
    if (filled === 0) continue;
    const entries = type.typeId === DICTIONARY ? dictionaries.entriesOf(layout.dictionary!) : undefined;
    segments.push(convert(readSegment(type, { ...layout, length: filled }, entries)));
  }
  return new ChunkedColumn(segments.reverse(), tickOf(valueType(type)));
}

/** The rows before the nulls at the end. Arrow pads a short column with nulls, and gives it no buffers for them. */
function filledRows(name: string, type: ArrowType, layout: Layout): number {
  const { length, valid } = layout;
  let rows = Math.min(length, storedRows(type, layout));
  if (valid !== null) while (rows > 0 && valid.bitAt(rows - 1) === 0) rows--;
  else if (rows < length) throw new RangeError(`${name} has a chunk of ${length} rows, whose buffers hold ${rows}`);
  return rows;
}

/**
 * Reads each dictionary once. In a stream with deltas, that of a batch is the first chunks of that of the next, so the
 * last serves them all, if it is asked for first.
 */
class Dictionaries {
  private readonly byLastChunk = new Map<object | undefined, [chunks: readonly object[], Entries]>();

  constructor(
    private readonly name: string,
    private readonly convert: Convert,
  ) {}

  entriesOf(dictionary: ArrowVector): Entries {
    const chunks = dictionary.data;
    const longer = this.byLastChunk.get(chunks.at(-1));
    if (longer !== undefined && chunks.every((chunk, i) => chunk === longer[0][i])) return longer[1];
    const entries = new Entries(readVector(this.name, dictionary, this.convert), true);
    for (const chunk of chunks) this.byLastChunk.set(chunk, [chunks, entries]);
    return entries;
  }
}
