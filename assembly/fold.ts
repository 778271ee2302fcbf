import * as protocol from '../src/engine/kernel/protocol';

// The table is the one that src/comparers/fold-table.ts builds and draws.
const PAGE_NUMBERS: usize = protocol.FOLD_TABLE;
const PAGES: usize = PAGE_NUMBERS + 1024;

/** Upper-cases sixteen ASCII characters. `caseBit` is 0x20 in every lane, or 0 to leave them as they are. */
export function foldAscii(characters: v128, caseBit: v128): v128 {
  // The addition moves a … z to the bottom of the signed range, where one comparison finds them.
  const lower = i8x16.lt_s(i8x16.add(characters, i8x16.splat((128 - 97) as i8)), i8x16.splat((-128 + 26) as i8));
  return v128.xor(characters, v128.and(lower, caseBit));
}

function delta(codePoint: u32): u32 {
  const page = load<u8>(codePoint >> 7, PAGE_NUMBERS) as u32;
  return load<u16>((page << 8) + ((codePoint & 127) << 1), PAGES) as u32;
}

/** Copies UTF-16 text, upper-casing it. A letter and its capital always share their high surrogate. */
export function foldWide(target: usize, source: usize, units: usize): void {
  let previous: u32 = 0;
  for (let offset: usize = 0; offset < units << 1; offset += 2) {
    const unit = load<u16>(source + offset) as u32;
    let codePoint = unit;
    // Only the first supplementary plane, with high surrogates up to 0xD83F, has letters with case.
    if ((unit & 0xfc00) === 0xdc00 && (previous & 0xffc0) === 0xd800) {
      codePoint = 0x10000 + ((previous & 0x3f) << 10) + (unit & 0x3ff);
    }
    store<u16>(target + offset, unit + inline.always(delta(codePoint)));
    previous = unit;
  }
}
