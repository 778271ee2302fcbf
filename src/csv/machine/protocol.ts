// The memory that the CSV kernel and its host share. assembly/csv/ imports this file.
//
//   0        as in every kernel: see engine/kernel/protocol.ts
//   results  a word each, for what a step has to say besides what it returns
//   SHAPE    the shape that `matchNumbers` or `matchDates` looks for
//   STARTS … an item for each cell of the column at hand, in a batch of up to BATCH_ROWS rows
//   HEAP     what the host gives out: the window of the file, its index, copies of text, and dictionaries
//
// A step may read and write up to SLACK bytes past the end of any of these, and read as many before.

export const BATCH_ROWS = 65536;
export const SLACK = 64;

export const TAB = 9;
export const LINE_FEED = 10;
export const RETURN = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const MINUS = 45;
export const ZERO = 48;

/** Of `scan`: where the next row starts. Then what stopped it, at which address, and in which cell of its row. */
export const NEXT_ROW = 2048;
export const FAULT = 2052;
export const FAULT_ADDRESS = 2056;
export const FAULT_CELL = 2060;
/** Of `readNumbers`: a bit for each number of places that a cell had, and likewise for the cells that end in a zero. */
export const PLACES = 2064;
export const PADDED_PLACES = 2068;
/** Also of `readNumbers`: 1 if a cell of the style VERBATIM had the decimal mark. */
export const HAS_ODD_MARK = 2072;
/** Of `toInts`: the least and the greatest. */
export const LOW = 2076;
export const HIGH = 2080;
/** In and out, of `numberTexts`: the entries of the dictionary. */
export const ENTRIES = 2084;
/** From the kernel's `scan` to its `locate`: 1 if a cell that starts with a quote has more than the two around it. */
export const HAS_INNER_QUOTES = 2088;

export const NO_FAULT = 0;
export const TOO_MANY_CELLS = 1;
/** The text ends within quotes. */
export const OPEN_QUOTE = 2;
/** Quotes that hold a separator or a line end are followed by more of the cell. */
export const STRAY_QUOTE = 3;

// A shape says what each byte of a cell may be, and which of 32 digits it gives. A number has the first 16, and a date
//
//   | year: 4 | month: 2 | day: 2 | hour: 2 | minute: 2 | second: 2 | zeros: 9 | nanoseconds: 9 |

export const SHAPE_BYTES = 48;
export const SHAPE = 2304;
/** For each byte: the least that it may be, and by how much it may be more. */
export const SHAPE_LEAST = SHAPE;
export const SHAPE_SPAN = SHAPE_LEAST + SHAPE_BYTES;
/** For each digit: the byte that gives it, or NO_BYTE. Then its value if none does. */
export const SHAPE_SOURCES = SHAPE_SPAN + SHAPE_BYTES;
export const SHAPE_DIGITS = SHAPE_SOURCES + 32;
export const SHAPE_END = SHAPE_DIGITS + 32;
export const NO_BYTE = 127;

// The style of a cell says how to spell it again from its value.

/** There is no way: its text has to be kept. */
export const VERBATIM = 1;
/** Plus its places: the shortest spelling of a number, with zeros up to so many places. */
export const PLAIN = 2;
export const MAX_PLACES = 22;
/** Plus the position of a shape in the list of its batch. */
export const SHAPED = 32;

/** Addresses: a cell's text is from its start up to its end. */
export const STARTS = 4096;
export const ENDS = STARTS + BATCH_ROWS * 4 + SLACK;
/** Bytes: 0 for an empty cell, and otherwise 1. */
export const VALID = ENDS + BATCH_ROWS * 4 + SLACK;
/** Bytes, which are 0 for an empty cell. */
export const STYLES = VALID + BATCH_ROWS + SLACK;
/** Floats: numbers, or whole milliseconds. */
export const VALUES = STYLES + BATCH_ROWS + SLACK;
/** Ints: the nanoseconds that a date has beyond those. */
export const NANOS = VALUES + BATCH_ROWS * 8 + SLACK;
/** Ints: a list of the rows that have yet to be read. */
export const UNREAD = NANOS + BATCH_ROWS * 4 + SLACK;
/** The items of the chunk that is being made. */
export const INTS = UNREAD + BATCH_ROWS * 4 + SLACK;
export const HEAP = INTS + BATCH_ROWS * 4 + SLACK;

// The table of a dictionary has these parts, at so many bytes times its capacity. An entry's text lies in an arena.

/** Four slots for each entry: its code plus 1, or 0. */
export const TABLE_SLOTS = 0;
/** Sixteen bytes for each entry, for the kernel alone. */
export const TABLE_KEYS = 16;
/** The address of each entry's text, and then where the last one ends. */
export const TABLE_TEXTS = 32;
export const TABLE_END = 36;
