import { ABSENT, ALL } from '../../src/columnar/machine/protocol';
import { after, fill, homeOf, idIn, isFull, matchesIn, spreadFour } from './buckets';
import { firstBytes, fourInts, isSet } from './lanes';

function depositAll<T>(
  words: usize,
  misses: usize,
  ints: usize,
  count: u32,
  offset: i32,
  limit: i32,
  shift: i32,
  isFirst: bool,
): bool {
  const offsets = i32x4.splat(offset);
  const limits = i32x4.splat(limit);
  const kept = i32x4.splat(isFirst ? 0 : -1);
  let any = i32x4.splat(0);
  for (const end = words + (count << 2); words < end; words += 16, ints += sizeof<T>() * 4) {
    const bits = i32x4.add(inline.always(fourInts<T>(ints)), offsets);
    const fits = i32x4.eq(i32x4.min_u(bits, limits), bits);
    v128.store(words, v128.or(v128.and(v128.load(words), kept), i32x4.shl(v128.and(bits, fits), shift)));
    if (misses === 0) continue;
    v128.store(misses, v128.or(v128.load(misses), v128.not(fits)));
    any = v128.or(any, v128.andnot(firstBytes(end - words), fits));
    misses += 16;
  }
  return v128.any_true(any);
}

export function deposit(
  words: usize,
  misses: usize,
  ints: usize,
  width: u32,
  count: u32,
  offset: i32,
  limit: i32,
  shift: i32,
  isFirst: bool,
): bool {
  if (width === 4) return depositAll<u32>(words, misses, ints, count, offset, limit, shift, isFirst);
  if (width === 2) return depositAll<u16>(words, misses, ints, count, offset, limit, shift, isFirst);
  return depositAll<u8>(words, misses, ints, count, offset, limit, shift, isFirst);
}

function idAt<T>(ints: usize, offset: i32, window: usize, size: u32): i32 {
  const int = load<T>(ints) as u32;
  return load<i32>(window + ((size === 0 ? int : min<u32>(int + offset, size)) << 2)) - 1;
}

function findAll<T>(ids: usize, ints: usize, count: u32, offset: i32, window: usize, size: u32): bool {
  const end = ids + (count << 2);
  let all = 0;
  for (; ids + 16 <= end; ints += sizeof<T>() * 4, ids += 16) {
    const a = inline.always(idAt<T>(ints, offset, window, size));
    const b = inline.always(idAt<T>(ints + sizeof<T>(), offset, window, size));
    const c = inline.always(idAt<T>(ints + sizeof<T>() * 2, offset, window, size));
    const d = inline.always(idAt<T>(ints + sizeof<T>() * 3, offset, window, size));
    store<i32>(ids, a);
    store<i32>(ids, b, 4);
    store<i32>(ids, c, 8);
    store<i32>(ids, d, 12);
    all |= a | b | c | d;
  }
  for (; ids < end; ints += sizeof<T>(), ids += 4) {
    store<i32>(ids, idAt<T>(ints, offset, window, size));
    all |= load<i32>(ids);
  }
  return all < 0;
}

function findIn<T>(ids: usize, ints: usize, count: u32, offset: i32, window: usize, size: u32): bool {
  if (size === 0) return inline.always(findAll<T>(ids, ints, count, 0, window + (offset << 2), 0));
  return inline.always(findAll<T>(ids, ints, count, offset, window, size));
}

export function findInWindow(
  ids: usize,
  ints: usize,
  width: u32,
  count: u32,
  offset: i32,
  window: usize,
  size: u32,
): bool {
  if (width === 4) return findIn<u32>(ids, ints, count, offset, window, size);
  if (width === 2) return findIn<u16>(ids, ints, count, offset, window, size);
  return findIn<u8>(ids, ints, count, offset, window, size);
}

export function addToWindow(
  ids: usize,
  words: usize,
  live: usize,
  count: u32,
  window: usize,
  total: i32,
  fresh: usize,
): i32 {
  for (let row: u32 = 0; row < count; row++) {
    // New keys and known ones mix, so there is no branch on which it is.
    const isLive = live === ALL ? 1 : (load<u8>(live + row) as i32);
    const cell = window + (load<u32>(words + (row << 2)) << 2);
    const known = load<i32>(cell);
    const isNew = ((known === 0) as i32) & isLive;
    total += isNew;
    const ref = known | (total & -isNew);
    store<i32>(cell, ref);
    store<i32>(ids + (row << 2), (ref & -isLive) - 1);
    store<u32>(fresh, row);
    fresh += isNew << 2;
  }
  return total;
}

export function addInOrder(ids: usize, count: u32, total: u32, fresh: usize): i32 {
  for (let row: u32 = 0; row < count; row++) {
    const id = load<u32>(ids + (row << 2));
    if (id > total) return -1;
    const isNew = (id === total) as u32;
    total += isNew;
    store<u32>(fresh, row);
    fresh += isNew << 2;
  }
  return total;
}

export function hashWords(hashes: usize, words: usize, count: u32, isFirst: bool): void {
  for (let at: usize = 0; at < count << 2; at += 16) {
    const four = isFirst ? i32x4.splat(0) : inline.always(spreadFour(v128.load(hashes + at)));
    v128.store(hashes + at, i32x4.add(v128.xor(four, i32x4.shr_u(four, 15)), v128.load(words + at)));
  }
}

function isSame(columns: usize, end: usize, at: usize, id: i32): bool {
  let differs = 0;
  for (; columns < end; columns += 8) {
    differs |= load<i32>(load<u32>(columns) + at) ^ load<i32>(load<u32>(columns, 4) + (id << 2));
  }
  return differs === 0;
}

export function addWords(
  ids: usize,
  hashes: usize,
  live: usize,
  count: u32,
  buckets: usize,
  bits: u32,
  columns: usize,
  size: u32,
  total: i32,
  fresh: usize,
): i32 {
  const end = columns + (size << 3);
  // A key of one word is its own hash, and needs no check.
  const checked = size === 1 ? columns : end;
  for (let row: u32 = 0; row < count; row++) {
    const at = row << 2;
    let id = load<i32>(ids + at);
    if (!isSet(live, row)) id = ABSENT;
    else if (id === ABSENT ? fresh !== 0 : !inline.always(isSame(columns, checked, at, id))) {
      const hash = load<i32>(hashes + at);
      let bucket = inline.always(homeOf(hash, buckets, bits));
      id = ABSENT;
      for (; ; bucket = after(bucket, buckets, bits)) {
        for (
          let matches = inline.always(matchesIn(bucket, hash));
          matches !== 0 && id === ABSENT;
          matches &= matches - 1
        ) {
          const found = inline.always(idIn(bucket, matches));
          if (found !== ABSENT && isSame(columns, checked, at, found)) id = found;
        }
        if (id !== ABSENT || !isFull(bucket)) break;
      }
      if (id === ABSENT && fresh !== 0) {
        id = total++;
        inline.always(fill(bucket, hash, id));
        for (let column = columns; column < end; column += 8) {
          store<i32>(load<u32>(column, 4) + (id << 2), load<i32>(load<u32>(column) + at));
        }
        store<u32>(fresh, row);
        fresh += 4;
      }
    }
    store<i32>(ids + at, id);
  }
  return total;
}
