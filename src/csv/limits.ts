/** The bytes of a row, and so of a cell. */
export const MAX_ROW_BYTES = 2 ** 24;
/** As many as a spreadsheet has. */
export const MAX_COLUMNS = 2 ** 14;

/** Cells that are missing take time and memory, but no bytes. A file has at most so many cells, and so many more a byte. */
export const FREE_CELLS = 2 ** 24;
export const CELLS_PER_BYTE = 16;
