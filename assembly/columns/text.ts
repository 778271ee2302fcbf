import {
  ABSENT,
  ARENA_HEADER,
  CELL,
  CELLS,
  GUESS_BITS,
  GUESSES,
  HASH_SEEDS,
  LONG,
  MAX_SHORT,
  TEXT_BATCH,
} from '../../src/columnar/machine/protocol';
import { foldAscii as foldSixteen } from '../fold';
import { after, fill, findInBuckets, homeOf, idIn, isFull, matchesIn } from './buckets';
import { firstBytes, ONES_THEN_ZEROS } from './lanes';
import { scratch } from './scratch';

/** The table of cases has this many bytes of page numbers before its pages. */
const PAGE_NUMBERS: usize = 1024;
/** Up to so many keys, most guesses are right. */
const FEW_TEXTS = 1024;
const HASHES = CELLS + TEXT_BATCH * CELL;

/** The cell of the text whose id lies `at` bytes into a batch. */
function cellAt(at: usize): usize {
  return scratch() + CELLS + (at << 2);
}

export function isAscii(text: usize, size: usize): bool {
  const end = text + size;
  let all = i64x2.splat(0);
  for (; text + 32 <= end; text += 32) all = v128.or(all, v128.or(v128.load(text), v128.load(text, 16)));
  for (; text < end; text += 16) all = v128.or(all, v128.and(v128.load(text), firstBytes(end - text)));
  return i8x16.bitmask(all) === 0;
}

export function foldAscii(text: usize, size: usize): void {
  for (const end = text + size; text < end; text += 16) {
    v128.store(text, inline.always(foldSixteen(v128.load(text), i8x16.splat(32))));
  }
}

export function foldText(out: usize, text: usize, offsets: usize, count: u32, table: usize): void {
  let written = out;
  let at = text + load<u32>(offsets);
  store<u32>(offsets, 0);
  for (let row: u32 = 1; row <= count; row++) {
    for (let previous: u32 = 0, end = text + load<u32>(offsets + (row << 2)); at < end; ) {
      const lead = load<u8>(at++) as u32;
      let unit = lead;
      if (lead >= 0x80) unit = ((lead & 31) << 6) | (load<u8>(at++) & 63);
      if (lead >= 0xe0) unit = ((unit & 0x3ff) << 6) | (load<u8>(at++) & 63);
      // Only the first supplementary plane has letters with case, and a capital has the same high surrogate.
      const isPair = (unit & 0xfc00) === 0xdc00 && (previous & 0xffc0) === 0xd800;
      const point = isPair ? 0x10000 + ((previous & 63) << 10) + (unit & 0x3ff) : unit;
      previous = unit;
      const page = table + PAGE_NUMBERS + ((load<u8>(table + (point >> 7)) as usize) << 8);
      unit = (unit + load<u16>(page + ((point & 127) << 1))) & 0xffff;
      const two = 0x80c0 | (unit >> 6) | ((unit & 63) << 8);
      const three = 0x8080e0 | (unit >> 12) | ((unit << 2) & 0x3f00) | ((unit & 63) << 16);
      store<u32>(written, select(unit, select(two, three, unit < 0x800), unit < 0x80));
      written += 1 + ((unit >= 0x80) as usize) + ((unit >= 0x800) as usize);
    }
    store<u32>(offsets + (row << 2), written - out);
  }
}

function mix(words: v128, first: v128, second: v128): v128 {
  const product = i32x4.mul(words, first);
  const again = i32x4.mul(v128.xor(product, i32x4.shr_u(product, 16)), second);
  return v128.xor(again, i32x4.shr_u(again, 15));
}

/** Writes the cell of a text of more than `MAX_SHORT` bytes, and gives its hash. */
function longCell(cell: usize, start: usize, length: usize): i32 {
  const first = v128.or(v128.load32_splat(HASH_SEEDS + 8), i32x4.splat(1));
  const second = v128.or(v128.load32_splat(HASH_SEEDS + 12), i32x4.splat(1));
  let lanes = v128.load(HASH_SEEDS + 16);
  // The last sixteen bytes overlap those before.
  for (let at: usize = 0; at < length; at += 16) {
    lanes = inline.always(mix(v128.xor(lanes, v128.load(start + min(at, length - 16))), first, second));
  }
  lanes = i32x4.add(lanes, v128.shuffle<u32>(lanes, lanes, 2, 3, 2, 3));
  const hash = i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 1) + (length as i32);
  v128.store(cell, i32x4(start as i32, length as i32, hash, LONG << 24));
  return hash;
}

function shortCell(start: usize, length: usize): v128 {
  return i8x16.replace_lane(v128.and(v128.load(start), v128.load(ONES_THEN_ZEROS + 16 - length)), 15, length as i8);
}

/** NH, of Black et al.: two products of the cell's seeded words. */
function hashOf(cell: v128): u32 {
  const words = i32x4.add(cell, v128.load(HASH_SEEDS + 16));
  const products = i64x2.extmul_low_i32x4_u(words, v128.shuffle<u64>(words, words, 1, 1));
  const sum = i64x2.extract_lane(products, 0) + i64x2.extract_lane(products, 1);
  return ((sum * (load<u64>(HASH_SEEDS + 8) | 1)) >> 32) as u32;
}

/** Writes cells and hashes for as long as the texts are short, and says where it stopped. A call would spill its registers. */
function shortCells(text: usize, offsets: usize, from: usize, size: usize): usize {
  let at = from;
  for (let start = load<u32>(offsets + at); at < size; at += 4) {
    const length = load<u32>(offsets + at, 4) - start;
    if (length > (MAX_SHORT as u32)) break;
    const cell = inline.always(shortCell(text + start, length));
    v128.store(scratch() + (at << 2), cell, CELLS);
    store<u32>(scratch() + at, inline.always(hashOf(cell)), HASHES);
    start += length;
  }
  return at;
}

function isSameLong(record: usize, cell: usize, arena: usize): bool {
  if (load<u64>(record, 4) !== load<u64>(cell, 4) || load<u8>(record, MAX_SHORT) !== LONG) return false;
  const stored = arena + load<u32>(record);
  const text = load<u32>(cell) as usize;
  // The last sixteen bytes overlap those before.
  const last = load<u32>(cell, 4) - 16;
  let differs = v128.xor(v128.load(stored + last), v128.load(text + last));
  for (let at: usize = 0; at < last; at += 16)
    differs = v128.or(differs, v128.xor(v128.load(stored + at), v128.load(text + at)));
  return !v128.any_true(differs);
}

function isSameShort(record: usize, cell: usize): bool {
  return !v128.any_true(v128.xor(v128.load(record), v128.load(cell)));
}

function isSame(record: usize, cell: usize, arena: usize): bool {
  return load<u8>(cell, MAX_SHORT) === LONG
    ? isSameLong(record, cell, arena)
    : inline.always(isSameShort(record, cell));
}

/** Passes the rows whose first id is right, or is none while none is to be added. It makes no call either. */
function settledRows(ids: usize, from: usize, size: usize, records: usize, adding: bool): usize {
  let at = from;
  for (; at < size; at += 4) {
    const id = load<i32>(ids + at);
    const isFound = inline.always(isSameShort(records + max(id, 0) * CELL, cellAt(at))) as i32;
    if (select(!adding as i32, isFound, id === ABSENT) === 0) break;
  }
  return at;
}

/** The keys of the index that `addTexts` is working on. */
let total: i32 = 0;

function search(cell: usize, hash: i32, buckets: usize, bits: u32, records: usize, arena: usize, adding: bool): i32 {
  let bucket = inline.always(homeOf(hash, buckets, bits));
  for (; ; bucket = after(bucket, buckets, bits)) {
    for (let matches = inline.always(matchesIn(bucket, hash)); matches !== 0; matches &= matches - 1) {
      const id = inline.always(idIn(bucket, matches));
      if (id !== ABSENT && isSame(records + id * CELL, cell, arena)) return id;
    }
    if (!isFull(bucket)) break;
  }
  if (!adding) return ABSENT;
  inline.always(fill(bucket, hash, total));
  v128.store(records + total * CELL, v128.load(cell));
  if (load<u8>(cell, MAX_SHORT) === LONG) keepBytes(records + total * CELL, arena);
  return total++;
}

function guessFor(cell: v128): usize {
  const folded = i64x2.extract_lane(cell, 0) + rotl(i64x2.extract_lane(cell, 1), 29);
  return scratch() + GUESSES + ((((folded * (load<u64>(HASH_SEEDS + 8) | 1)) >>> (64 - GUESS_BITS)) as usize) << 1);
}

/** Writes ids for as long as the texts are short and the guesses right, and says where it stopped. */
function guessIds(ids: usize, text: usize, offsets: usize, from: usize, size: usize, records: usize): usize {
  const last = total - 1;
  let at = from;
  for (let start = load<u32>(offsets + at); at < size; at += 4) {
    const length = load<u32>(offsets + at, 4) - start;
    if (length > (MAX_SHORT as u32)) break;
    const cell = inline.always(shortCell(text + start, length));
    const id = load<u16>(inline.always(guessFor(cell))) as i32;
    if (id > last || v128.any_true(v128.xor(v128.load(records + id * CELL), cell))) break;
    store<i32>(ids + at, id);
    start += length;
  }
  return at;
}

/** For a text that is not short, whose cell `shortCells` has left. */
function writeLong(text: usize, offsets: usize, at: usize): void {
  const start = load<u32>(offsets + at);
  store<i32>(scratch() + at, longCell(cellAt(at), text + start, load<u32>(offsets + at, 4) - start), HASHES);
}

export function addTexts(
  ids: usize,
  text: usize,
  offsets: usize,
  count: u32,
  buckets: usize,
  bits: u32,
  records: usize,
  arena: usize,
  known: i32,
  adding: bool,
): i32 {
  total = known;
  // An arena that holds only its header says that all keys are short.
  if (adding && known > 0 && known <= FEW_TEXTS && load<u32>(arena) === ARENA_HEADER) {
    const size = count << 2;
    for (let at = guessIds(ids, text, offsets, 0, size, records); at < size; ) {
      if (shortCells(text, offsets + at, 0, 4) === 0) writeLong(text, offsets + at, 0);
      const id = search(cellAt(0), load<i32>(scratch(), HASHES), buckets, bits, records, arena, adding);
      store<u16>(guessFor(v128.load(cellAt(0))), id);
      store<i32>(ids + at, id);
      at = guessIds(ids, text, offsets, at + 4, size, records);
    }
    return total;
  }
  for (const end = ids + (count << 2); ids < end; ids += TEXT_BATCH << 2, offsets += TEXT_BATCH << 2) {
    const size = min<usize>(end - ids, TEXT_BATCH << 2);
    for (let at = shortCells(text, offsets, 0, size); at < size; at = shortCells(text, offsets, at + 4, size))
      writeLong(text, offsets, at);
    findInBuckets(ids, scratch() + HASHES, size >> 2, buckets, bits);
    for (
      let at = settledRows(ids, 0, size, records, adding);
      at < size;
      at = settledRows(ids, at + 4, size, records, adding)
    ) {
      const id = load<i32>(ids + at);
      if (id !== ABSENT && isSame(records + id * CELL, cellAt(at), arena)) continue;
      store<i32>(
        ids + at,
        search(cellAt(at), load<i32>(scratch() + at, HASHES), buckets, bits, records, arena, adding),
      );
    }
  }
  return total;
}

function keepBytes(record: usize, arena: usize): void {
  const used = load<u32>(arena);
  const text = load<u32>(record);
  const length = load<u32>(record, 4);
  for (let at: usize = 0; at < length; at += 16) v128.store(arena + used + at, v128.load(text + at));
  store<u32>(record, used);
  store<u32>(arena, used + length);
}
