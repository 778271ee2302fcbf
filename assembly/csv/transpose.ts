import { INTS, SLACK } from '../../src/csv/machine/protocol';

// In a wide file each cell of a column lies on another page, and every step would wait for it. So the cells are first put in
// order of columns, a few rows at a time, which stay in the cache. INTS holds the address at which each column goes on.

const TILE_ROWS: usize = 16;

/** With the byte after it. A cell that its row lacks gets one too. */
function sizeOf(slot: usize): usize {
  return max(load<u32>(slot, 4) - load<u32>(slot), 1);
}

function placeColumns(index: usize, width: usize, count: usize, text: usize): void {
  const stride = (width + 1) << 2;
  const one = i32x4.splat(1);
  memory.fill(INTS, 0, width << 2);
  for (let row = index; row < index + count * stride; row += stride) {
    for (let at: usize = 0; at < width << 2; at += 16) {
      const sizes = i32x4.max_s(i32x4.sub(v128.load(row + at, 4), v128.load(row + at)), one);
      v128.store(at, i32x4.add(v128.load(at, INTS), sizes), INTS);
    }
  }
  for (let at: usize = 0, start = text; at < width << 2; at += 4) {
    const size = load<u32>(at, INTS);
    store<u32>(at, start, INTS);
    start += size + SLACK;
  }
}

export function transpose(index: usize, width: usize, count: usize, text: usize, lists: usize): bool {
  placeColumns(index, width, count, text);
  const stride = (width + 1) << 2;
  for (let first: usize = 0; first < count; first += TILE_ROWS) {
    const rows = min(count - first, TILE_ROWS);
    for (let column: usize = 0; column < width; column++) {
      let written = load<u32>(column << 2, INTS) as usize;
      let list = lists + ((column * (count + 1) + first) << 2);
      store<u32>(list, written - 1);
      for (let slot = index + first * stride + (column << 2), end = list + (rows << 2); list < end; slot += stride) {
        const before = load<u32>(slot);
        const size = inline.always(sizeOf(slot));
        v128.store(written, v128.load(before, 1));
        v128.store(written, v128.load(before, 17), 16);
        if (size > 32)
          for (let at: usize = 32; at < size; at += 16) v128.store(written + at, v128.load(before + at, 1));
        written += size;
        list += 4;
        store<u32>(list, written - 1);
      }
      store<u32>(column << 2, written, INTS);
    }
  }
  return true;
}
