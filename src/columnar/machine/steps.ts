/**
 * The loops over a block of `count` rows. The kernel has them in assembly/columns/steps/, and plain-steps.ts has the same
 * in TypeScript. Arguments are addresses in the memory of a `Machine`, or the constants of protocol.ts. Booleans may come
 * back as 0 and 1. What a register holds for a null, or beyond the block, means nothing.
 */
export interface Steps extends Record<AggregateStep, Update> {
  /** `first`, `first + 1` … */
  sequence(out: number, first: number, count: number): void;
  /** Lists the rows, numbered from `first`, whose int32 has one `bit` as `wanted`. Returns how many. */
  rowsWhere(out: number, values: number, bit: number, wanted: number, first: number, count: number): number;
  /** Lists the first row of each of the ids `known … total - 1`, which come in that order. */
  newRows(out: number, ids: number, known: number, total: number): void;
  /** The values of some rows, `width` bytes each. `values` is where row 0 would lie, which may be before address 0. */
  gather(width: number, out: number, values: number, rows: number, count: number): void;
  /** The value of `a` where the flag is set, and elsewhere that of `b`. */
  blend(width: number, out: number, flags: number, a: number, b: number, count: number): void;
  /** On flags. */
  combine(operation: number, out: number, a: number, b: number, count: number): void;
  /**
   * From the codes of a dictionary to the ids of its entries. `known` has a cell for null, one for each of `size`
   * entries, and one for any other code. If some are `UNSEEN`, it marks them `WANTED`, lists a row of each in the place
   * of the ids, and returns how many.
   */
  translate(ids: number, codes: number, valid: number, count: number, known: number, size: number): number;

  /** Flags from a bitmap, whose first byte starts at `firstBit`. */
  unpackBits(out: number, bits: number, firstBit: number, count: number): void;
  intsToFloats(out: number, ints: number, count: number): void;
  intsToLongs(out: number, ints: number, count: number): void;
  /**
   * Floats from integers of 8 or 16 bytes: so many of `unit`, over `divisor`. Says whether each was a whole number of
   * units, and fewer than `limit`.
   */
  descale(
    out: number,
    integers: number,
    width: number,
    valid: number,
    count: number,
    unit: number,
    limit: number,
    divisor: number,
  ): number | boolean;
  /** 64-bit integers from floats times `factor`. Says whether each has up to 15 digits, and gives its float back. */
  toUnits(out: number, floats: number, valid: number, count: number, factor: number): number | boolean;

  compareInts(operation: number, out: number, a: number, b: number, count: number): void;
  compareFloats(operation: number, out: number, a: number, b: number, count: number): void;
  compareLongs(operation: number, out: number, a: number, b: number, count: number): void;
  /** Flags for the values from `low` to `high`, which are int32s, and in that order. */
  intsBetween(out: number, ints: number, low: number, high: number, count: number): void;
  floatsBetween(out: number, floats: number, low: number, high: number, count: number): void;
  calculateFloats(operation: number, out: number, a: number, b: number, count: number): void;
  /** Returns the first row whose result has more than 64 bits, or -1. */
  calculateLongs(operation: number, out: number, a: number, b: number, valid: number, count: number): number;
  /** From milliseconds to a float: `NaN` for a time that no `Date` holds. */
  dateParts(part: number, out: number, times: number, count: number): void;

  /** `addSums` for two columns at once. With few groups each addition waits for the last, and so two overlap. */
  addPairs(ids: number, count: number, cells: number, values: number, otherCells: number, otherValues: number): void;
  /** Whether every id is -1 or below `groups`. */
  areGroups(ids: number, count: number, groups: number): number | boolean;
}

/** summary/cells.ts says what the cells of each hold. `addTotal` is `addSums` for rows that are all of group 0. */
export type AggregateStep = 'addCounts' | 'addSums' | 'addTotal' | 'addLongs' | 'addMaxima' | 'addMinima';

/** Rows are added in order, so that sums round alike everywhere. `cells` is that of group 0, and -1 has one too. */
type Update = (cells: number, ids: number, values: number, count: number) => void;
