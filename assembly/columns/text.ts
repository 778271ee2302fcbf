import { OFFSETS } from '../../src/columnar/machine/protocol';
import { foldAscii, foldWide } from '../fold';

// Puts the staged text of a block into the form that cells have.

/** Whether the bytes are all ASCII. If so, and with `folds`, they are upper-cased where they lie. */
export function prepareAscii(text: usize, size: usize, folds: bool): bool {
  const end = text + size;
  v128.store(end, i64x2.splat(0));
  let all = i64x2.splat(0);
  for (let at = text; at < end; at += 16) all = v128.or(all, v128.load(at));
  if (i8x16.bitmask(all) !== 0) return false;
  if (folds)
    for (let at = text; at < end; at += 16) v128.store(at, inline.always(foldAscii(v128.load(at), i8x16.splat(32))));
  return true;
}

/** Rewrites UTF-16 at `target`, in at most three bytes a unit. OFFSETS counts units from 0 before, and bytes after. */
export function narrow(count: i32, text: usize, target: usize, folds: bool): void {
  let written = target;
  let at = text;
  for (let row = 0; row < count; row++) {
    const end = text + (load<u32>(row << 2, OFFSETS + 4) << 1);
    if (folds) foldWide(at, at, (end - at) >> 1);
    for (; at < end; at += 2) {
      const unit = load<u16>(at) as u32;
      const two = 0x80c0 | (unit >> 6) | ((unit & 63) << 8);
      const three = 0x8080e0 | (unit >> 12) | ((unit << 2) & 0x3f00) | ((unit & 63) << 16);
      store<u32>(written, select(unit, select(two, three, unit < 0x800), unit < 0x80));
      written += 1 + ((unit >= 0x80) as usize) + ((unit >= 0x800) as usize);
    }
    store<u32>(row << 2, written - target, OFFSETS + 4);
  }
}
