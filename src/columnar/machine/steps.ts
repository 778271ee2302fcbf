// The loops over `count` rows. plain/ has them in TypeScript, and assembly/columns/ those that gain from the kernel. Arguments are
// addresses in the memory of a `Machine`, or the constants of protocol.ts. A `width` is the bytes of a value. Booleans cross
// as 0 and 1. A list of rows or of ids has int32s. What lies under a null, or beyond the rows, means nothing.

export interface RowSteps {
  /** `first`, `first + step` … */
  sequence(out: number, first: number, step: number, count: number): void;
  countFlags(flags: number, count: number): number;
  /** Lists the rows whose flag is set. There are `found` of them. */
  rowsWhere(out: number, flags: number, count: number, found: number): void;
  /** `OR` works on any bytes, and the others on flags. */
  combine(operation: number, out: number, a: number, b: number, count: number): void;
  /** `out[i] = values[rows[i]]` */
  gather(width: number, out: number, values: number, rows: number, count: number): void;
  /** `out[rows[i]] = values[i]`, in order. */
  scatter(width: number, out: number, values: number, rows: number, count: number): void;
  /** The value of `a` where the flag is set, and elsewhere that of `b`. */
  blend(width: number, out: number, flags: number, a: number, b: number, count: number): void;
  /** Makes the id of each row whose flag is not set `ABSENT`. Says whether any other is. */
  dropRows(out: number, ids: number, flags: number, count: number): number;
}

export interface NumberSteps {
  /** Int32s from ints and their base. */
  widen(out: number, ints: number, width: number, base: number, count: number): void;
  /** `(int + base) * step / divisor` */
  intsToFloats(
    out: number,
    ints: number,
    width: number,
    base: number,
    count: number,
    step: number,
    divisor: number,
  ): void;
  intsToLongs(out: number, ints: number, count: number): void;
  /** Says whether each long is a multiple of `unit`, and fewer than `limit` of it. If so it gives those over `divisor`. */
  longsToFloats(
    out: number,
    longs: number,
    valid: number,
    count: number,
    unit: number,
    limit: number,
    divisor: number,
  ): number;
  /**
   * Finds the longs that are floats times `divisor / step`. A float that has none keeps its bits, with one NaN, and is
   * flagged in `misfits`. Returns whether any is, or -1 if one is too large to tell.
   */
  floatsToLongs(
    out: number,
    misfits: number,
    floats: number,
    valid: number,
    count: number,
    step: number,
    divisor: number,
  ): number;
  /** The low halves, and what the high ones add to their sign. Says whether that is ever anything. */
  splitLongs(lows: number, highs: number, longs: number, count: number): number;
  /** Writes the least and the greatest int32. */
  bounds(out: number, ints: number, count: number): void;
  /** Flags for the ints from `low` to `high`, which their width holds. */
  between(out: number, ints: number, width: number, low: number, high: number, count: number): void;
  /** Ints have four bytes here. */
  compare(lane: number, operation: number, out: number, a: number, b: number, count: number): void;
  calculateFloats(operation: number, out: number, a: number, b: number, count: number): void;
  /** Returns the first row whose result has more than 64 bits or whose divisor is 0, or -1. */
  calculateLongs(operation: number, out: number, a: number, b: number, valid: number, count: number): number;
  /** Floats from longs over `divisor`, rounded down. */
  divideLongs(out: number, longs: number, count: number, divisor: number): void;
  /** From milliseconds to a float: `NaN` for a time that no `Date` holds. */
  dateParts(part: number, out: number, times: number, count: number): void;
  /** Between instants and the local times of a zone. Returns the first row whose span is not in `slots`, or `count`. */
  shiftTimes(direction: number, out: number, times: number, instants: number, count: number, slots: number): number;
  /** Says whether each float is an int32 times `step`. If so it gives those. */
  floatsToInts(out: number, floats: number, count: number, step: number): number;
  /** To a multiple of `step / divisor`. The float that is nearest to a half counts as that half, and goes up. */
  roundFloats(out: number, floats: number, count: number, step: number, divisor: number): void;
}

/** Each `add…` gives a new key the next id after `known`, lists its row in `fresh`, and returns the number of keys. */
export interface KeySteps {
  /**
   * ORs `int + offset` into words, `shift` places up, unless that is above `limit`. Then it makes the row's int32 in
   * `misses` -1, and says so. If `isFirst`, the words start as zeros.
   */
  deposit(
    words: number,
    misses: number,
    ints: number,
    width: number,
    count: number,
    offset: number,
    limit: number,
    shift: number,
    isFirst: number,
  ): number;
  /** `word >>> shift & mask` */
  extract(out: number, words: number, count: number, shift: number, mask: number): void;
  /**
   * A window has the reference of each `int + offset` below `size`, or 0, and then a 0. With a `size` of 0, all are known to
   * lie within it. Says whether any is absent.
   */
  findInWindow(
    ids: number,
    ints: number,
    width: number,
    count: number,
    offset: number,
    window: number,
    size: number,
  ): number;
  /** Only rows that are `live` are added. The others get `ABSENT`. */
  addToWindow(
    ids: number,
    words: number,
    live: number,
    count: number,
    window: number,
    known: number,
    fresh: number,
  ): number;
  /** For keys that are their own ids. Returns -1 if a new one is not the next. */
  addInOrder(ids: number, count: number, known: number, fresh: number): number;
  /** Mixes words into hashes, which start as zeros if `isFirst`. */
  hashWords(hashes: number, words: number, count: number, isFirst: number): void;
  /** The first id under each word, among `2 ** bits` buckets. Says whether any is absent. */
  findInBuckets(ids: number, words: number, count: number, buckets: number, bits: number): number;
  /** Puts what some buckets hold into others. */
  rehash(buckets: number, bits: number, old: number, oldBits: number): void;
  /**
   * Corrects what `findInBuckets` gave for keys of `size` words. `columns` has two addresses for each word: of those of the
   * rows, and of those of the keys, by id. It adds nothing if `fresh` is 0.
   */
  addWords(
    ids: number,
    hashes: number,
    live: number,
    count: number,
    buckets: number,
    bits: number,
    columns: number,
    size: number,
    known: number,
    fresh: number,
  ): number;
  /** Sets the bit of each int32 among `2 ** bits`: see `MARK_FACTOR`. */
  mark(marks: number, bits: number, ints: number, count: number): void;
  /** Flags for the ints, plus their base, whose bit is set. */
  findMarks(out: number, marks: number, bits: number, ints: number, width: number, base: number, count: number): void;
  /** Turns counts by id, which lie one place on, into where each id's rows start. */
  sumUp(counts: number, count: number): void;
  /** A counting sort: puts each value at `starts[id + 1]++`, unless its id is `ABSENT`. */
  distribute(width: number, out: number, values: number, ids: number, count: number, starts: number): void;
  /** How many rows `starts` has for the ids, and `atLeast` for each. */
  countMatches(ids: number, count: number, starts: number, atLeast: number): number;
  /**
   * Lists up to `room` pairs of a row and a place in `starts`, or `ABSENT` for a row without one if `keepsMisses`. `cursor`
   * has two int32s: the next row, and how many of its pairs have been given.
   */
  expand(
    rows: number,
    places: number,
    room: number,
    ids: number,
    count: number,
    starts: number,
    keepsMisses: number,
    cursor: number,
  ): number;
}

/** Only the kernel has these, since in TypeScript strings are faster. The text `i` lies from `bytes + offsets[i]` up to `bytes + offsets[i + 1]`. */
export interface TextSteps {
  isAscii(bytes: number, size: number): number;
  /** Upper-cases ASCII where it lies. */
  foldAscii(bytes: number, size: number): void;
  /** Upper-cases any text into `out`, by the table of comparers/fold-table.ts. The offsets become those of the copy. */
  foldText(out: number, bytes: number, offsets: number, count: number, table: number): void;
  /** Clears the flag of each text that lacks a part of `size` bytes at some place. */
  keepHaving(
    flags: number,
    bytes: number,
    offsets: number,
    count: number,
    part: number,
    size: number,
    place: number,
  ): void;
  /**
   * Finds the id of each text, and if `adding` gives a new one the next. `records` has a cell for each key, by id. Bytes that
   * fit no cell go to `arena`, whose first int32 says how much of it is used.
   */
  addTexts(
    ids: number,
    bytes: number,
    offsets: number,
    count: number,
    buckets: number,
    bits: number,
    records: number,
    arena: number,
    known: number,
    adding: number,
  ): number;
}

/** `cells` is that of the group 0. `ABSENT` has one before it, which nobody reads. Rows are added in order. */
export interface AggregateSteps {
  /** To int32s. */
  addCounts(cells: number, ids: number, count: number): void;
  /** To integers of 128 bits. */
  addLongs(cells: number, ids: number, count: number, longs: number): void;
  /**
   * Several sums in one pass: of the rows to `counts`, unless that is 0, then some of floats, and some of int32s to longs.
   * `sums` has two addresses for each: of its cells, and of its values.
   */
  addSums(ids: number, count: number, counts: number, sums: number, floats: number, ints: number): void;
  /** To the cells that engine/aggregates/moments.ts draws: of a covariance, or of a variance if `ys` is 0. */
  addMoments(cells: number, ids: number, count: number, xs: number, ys: number): void;
  /** For one sum of floats, and rows that are all of one group. */
  addTotal(cell: number, count: number, floats: number): void;
  /** Moves the parts of the groups in `ids` to their totals. `ALL` stands for the first `count`. */
  foldSums(totals: number, parts: number, ids: number, count: number): void;
  /** A cell starts as NaN, the smallest number, and its flag in `seen` is set by its first value. */
  addExtremes(cells: number, seen: number, ids: number, count: number, floats: number, isMaximum: number): void;
}

export type AllSteps = RowSteps & NumberSteps & KeySteps & AggregateSteps;

/** Views of one memory. They are replaced when it grows. */
export interface Views {
  readonly bytes: Uint8Array;
  readonly shorts: Uint16Array;
  readonly words: Int32Array;
  readonly floats: Float64Array;
  readonly longs: BigInt64Array;
}
