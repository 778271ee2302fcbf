/**
 * The loops over bytes and cells. Each exists in the kernel (assembly/csv/) and in TypeScript (plain/), and none allocates.
 * Names in capitals are those of protocol.ts. Booleans cross as 0 and 1.
 */
export interface Steps {
  /** A line ends in a line feed, a return, or both. */
  countLines(start: number, end: number): number;
  /** Copies the bytes that are not ASCII, each with the next and maybe more, and gives their number. */
  copyBeyondAscii(start: number, end: number, out: number): number;

  /**
   * Finds the cells of up to `most` whole rows, and gives the number of those. It passes over blank rows. The text
   * ends in a line end.
   *
   * The index gets `width + 1` addresses for each row: that of the byte before it, and of the byte after each cell. The
   * cells that a row lacks all end where its last one does.
   */
  scan(start: number, end: number, separator: number, width: number, most: number, index: number): number;

  /**
   * Copies the cells of an index to `text`, column after column, each with the byte after it. Each column gets an index of
   * `count + 1` addresses among `lists`, and SLACK after its text. Only the kernel gains by that: this says whether it has.
   */
  transpose(index: number, width: number, count: number, text: number, lists: number): number;

  /**
   * Writes STARTS, ENDS and VALID for a column, without the space and the quotes around each cell, and gives the number of
   * empty ones. It undoubles quotes where they lie, so it serves a cell only once. `stride` is the bytes of a row's index.
   */
  locate(index: number, stride: number, count: number): number;

  /** Empties the cells that have some text, and gives their number. */
  emptyEqual(count: number, text: number, length: number): number;

  /** Lists the cells that are not empty in UNREAD, clears STYLES, and gives the length of the list. */
  listCells(count: number, empty: number): number;

  /**
   * Writes VALUES and STYLES for the listed numbers that are spelt as in JavaScript, but for their mark, and takes them off
   * the list. It may leave any, and with `isExact` leaves all that would be VERBATIM. Gives the length of the list.
   */
  readNumbers(listed: number, mark: number, isExact: number): number;

  /** Copies the value of a row under the empty cells, so that those do not widen the form. */
  fillEmpty(count: number, row: number): void;

  /**
   * Reads those of `UNREAD[from … to - 1]` that have the SHAPE, takes them off the list, and says where that now ends. A
   * value is `digits / divisor + shift`.
   */
  matchNumbers(from: number, to: number, length: number, style: number, divisor: number, shift: number): number;
  /** The same for dates, which get their NANOS if the shape has any. It leaves those that no calendar has. */
  matchDates(from: number, to: number, length: number, style: number, lastHour: number, shift: number): number;

  /** Writes INTS, LOW and HIGH, if each of the VALUES is an int32 times `step / divisor`, and says whether it is. */
  toInts(count: number, step: number, divisor: number): number;
  /** Takes `base` from the INTS, and packs them into `width` bytes each, which is 1 or 2. */
  narrow(count: number, width: number, base: number): void;

  /** Copies the cells end to end, writes their `count + 1` offsets to INTS, and gives the size of the copy. */
  copyTexts(count: number, out: number): number;

  /**
   * Writes the code of each text in a dictionary, to which it adds the new ones. It stops when the table or the arena is
   * full, and says how many it has done. `starts`, `ends` and `codes` are the addresses of lists.
   */
  numberTexts(
    starts: number,
    ends: number,
    codes: number,
    count: number,
    table: number,
    capacity: number,
    arenaEnd: number,
  ): number;
}

/** Views of the whole memory. Giving out more may replace them. */
export interface Views {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly floats: Float64Array;
}
