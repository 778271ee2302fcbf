// .NET 10's ordinal upper-casing (Unicode 16), as data: the host's own `toUpperCase` follows whichever Unicode
// version the host has, expands some letters, and maps ı and ſ to ASCII.

/**
 * Runs of letters, three numbers each: the distance from the start of the previous run; the number of letters,
 * negative if they are every other code point; and what to add to get the capital.
 */
const RUNS = [
  97, 26, -32, 84, 1, 743, 43, 23, -32, 24, 7, -32, 7, 1, 121, 2, -24, -1, 50, -3, -1, 7, -8, -1, 17, -23, -1, 47, -3,
  -1, 6, 1, 195, 3, -2, -1, 5, 1, -1, 4, 1, -1, 6, 1, -1, 3, 1, 97, 4, 1, -1, 1, 1, 163, 1, 1, 42561, 3, 1, 130, 3, -3,
  -1, 7, 1, -1, 5, 1, -1, 3, 1, -1, 4, -2, -1, 5, 1, -1, 4, 1, -1, 2, 1, 56, 6, 1, -1, 1, 1, -2, 2, 1, -1, 1, 1, -2, 2,
  1, -1, 1, 1, -2, 2, -8, -1, 15, 1, -79, 2, -9, -1, 19, 1, -1, 1, 1, -2, 2, 1, -1, 4, -20, -1, 42, -9, -1, 25, 1, -1,
  3, 2, 10815, 3, 1, -1, 5, -5, -1, 9, 1, 10783, 1, 1, 10780, 1, 1, 10782, 1, 1, -210, 1, 1, -206, 2, 2, -205, 3, 1,
  -202, 2, 1, -203, 1, 1, 42319, 4, 1, -205, 1, 1, 42315, 2, 1, -207, 1, 1, 42343, 1, 1, 42280, 1, 1, 42308, 2, 1, -209,
  1, 1, -211, 1, 1, 42308, 1, 1, 10743, 1, 1, 42305, 3, 1, -211, 2, 1, 10749, 1, 1, -213, 3, 1, -214, 8, 1, 10727, 3, 1,
  -218, 2, 1, 42307, 1, 1, -218, 4, 1, 42282, 1, 1, -218, 1, 1, -69, 1, 2, -217, 2, 1, -71, 6, 1, -219, 11, 1, 42261, 1,
  1, 42258, 167, 1, 84, 44, -2, -1, 6, 1, -1, 4, 3, 130, 49, 1, -38, 1, 3, -37, 4, 17, -32, 17, 1, -31, 1, 9, -32, 9, 1,
  -64, 1, 2, -63, 3, 1, -62, 1, 1, -57, 4, 1, -47, 1, 1, -54, 1, 1, -8, 2, -12, -1, 23, 1, -86, 1, 1, -80, 1, 1, 7, 1,
  1, -116, 2, 1, -96, 3, 1, -1, 3, 1, -1, 53, 32, -32, 32, 16, -80, 17, -17, -1, 42, -27, -1, 55, -7, -1, 13, 1, -15, 2,
  -48, -1, 144, 38, -48, 2927, 43, 3008, 45, 3, 3008, 763, 6, -8, 2184, 1, -6254, 1, 1, -6253, 1, 1, -6244, 1, 2, -6242,
  2, 1, -6243, 1, 1, -6236, 1, 1, -6181, 1, 1, 35266, 2, 1, -1, 239, 1, 35332, 4, 1, 3814, 17, 1, 35384, 115, -75, -1,
  154, 1, -59, 6, -48, -1, 95, 8, 8, 16, 6, 8, 16, 8, 8, 16, 8, 8, 16, 6, 8, 17, -4, 8, 15, 8, 8, 16, 2, 74, 2, 4, 86,
  4, 2, 100, 2, 2, 128, 2, 2, 112, 2, 2, 126, 4, 8, 8, 16, 8, 8, 16, 8, 8, 16, 2, 8, 3, 1, 9, 11, 1, -7205, 5, 1, 9, 13,
  2, 8, 16, 2, 8, 5, 1, 7, 14, 1, 9, 347, 1, -28, 34, 16, -16, 20, 1, -1, 844, 26, -26, 1888, 48, -48, 49, 1, -1, 4, 1,
  -10795, 1, 1, -10792, 2, -3, -1, 11, 1, -1, 3, 1, -1, 11, -50, -1, 107, -2, -1, 7, 1, -1, 13, 38, -7264, 39, 1, -7264,
  6, 1, -7264, 30996, -23, -1, 64, -14, -1, 162, -7, -1, 16, -31, -1, 71, -2, -1, 5, -5, -1, 13, 1, -1, 5, -2, -1, 3, 1,
  48, 3, -10, -1, 30, -8, -1, 19, -2, -1, 5, 1, -1, 4, 1, -1, 6, -3, -1, 31, 1, -1, 861, 1, -928, 29, 80, -38864, 21457,
  26, -32, 1255, 40, -40, 176, 36, -40, 191, 11, -39, 12, 15, -39, 16, 7, -39, 8, 2, -39, 1797, 51, -64, 176, 22, -32,
  2896, 32, -32, 21920, 32, -32, 31426, 34, -34,
];

const PAGE_NUMBER_UNITS = 512;
const PAGE_COUNT = 44;

let table: Uint16Array | undefined;
let pageNumbers: Uint8Array;

/**
 * The table, which the kernel reads too:
 *
 *   | 1024 bytes: a page number for every 128 code points below 0x20000 | pages of 128 16-bit differences |
 *
 * Page 0 is all zeros.
 */
export function foldTable(): Uint16Array {
  if (table !== undefined) return table;
  table = new Uint16Array(PAGE_NUMBER_UNITS + PAGE_COUNT * 128);
  pageNumbers = new Uint8Array(table.buffer);
  let pages = 0;
  for (let run = 0, start = 0; run < RUNS.length; run += 3) {
    start += RUNS[run];
    const letters = RUNS[run + 1];
    for (let i = 0; i < Math.abs(letters); i++) {
      const codePoint = start + (letters < 0 ? 2 * i : i);
      pageNumbers[codePoint >> 7] ||= ++pages;
      table[cellOf(codePoint)] = RUNS[run + 2];
    }
  }
  return table;
}

function cellOf(codePoint: number): number {
  return PAGE_NUMBER_UNITS + (pageNumbers[codePoint >> 7] << 7) + (codePoint & 127);
}

export function foldBeyondAscii(codePoint: number): number {
  if (codePoint >= 0x20000) return codePoint;
  const differences = table ?? foldTable();
  return (codePoint & 0x10000) | ((codePoint + differences[cellOf(codePoint)]) & 0xffff);
}
