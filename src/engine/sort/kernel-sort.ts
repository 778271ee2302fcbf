import { BLOCK_SIZE } from '../block-size.js';
import { compileKernel } from '../generated/sort-module.js';
import type { Kernel, KernelExports } from '../kernel/kernel.js';
import { createPool, type Pool } from '../kernel/pool.js';
import { ORDER, SPARE_WORDS, TEXT, TEXT_STARTS } from './layout.js';
import type { RadixKey, TextKey } from './radix-keys.js';

/** The functions of assembly/sort/. It is a kernel of its own, since rows and tables both need it. */
interface SortExports extends KernelExports {
  workspace(bytes: number): number;
  startSort(base: number, slots: number, count: number): void;
  sortLevel(text: boolean, descending: boolean): number;
  foldSortText(start: number, end: number): void;
}

/** A block of text ends before it passes this many units, unless it is a single string. */
const BLOCK_UNITS = 1 << 16;

/** Sorts do not nest. The second instance serves small ones while the first is large. */
export const pool: Pool = /* @__PURE__ */ createPool(compileKernel, 2, 0);

/** The rows in order, or `null` if there is no instance or no memory. */
export function sortInKernel(keys: readonly RadixKey[], count: number): Int32Array | null {
  const lease = pool.acquire(undefined, count, false);
  if (lease === null) return null;
  try {
    const kernel = lease.kernel!;
    const exports = kernel.exports as SortExports;
    const slots = count + 8 - (count % 8);
    const base = exports.workspace(TEXT * slots);
    if (base === 0) return null;
    kernel.refresh();
    exports.startSort(base, slots, count);
    for (const key of keys) {
      const isText = 'strings' in key;
      if (!isText) new Float64Array(kernel.bytes.buffer, base + SPARE_WORDS * slots, count).set(key.numbers);
      else if (!writeText(kernel, key, base, slots)) return null;
      const tiesRemain = exports.sortLevel(isText, key.descending);
      if (!tiesRemain) break;
    }
    const first = (base + ORDER * slots) >> 2;
    return kernel.words.slice(first, first + count);
  } finally {
    pool.release(lease);
  }
}

function writeText(kernel: Kernel, { strings, fold }: TextKey, base: number, slots: number): boolean {
  const starts = (base + TEXT_STARTS * slots) >> 2;
  let address = base + TEXT * slots;
  for (let first = 0, end = 0; first < strings.length; first = end) {
    const limit = Math.min(first + BLOCK_SIZE, strings.length);
    const words = kernel.words;
    let text = '';
    do {
      words[starts + end] = address + text.length;
      text += strings[end++];
    } while (end < limit && text.length + strings[end].length <= BLOCK_UNITS);

    if ((kernel.exports as SortExports).workspace(address - base + text.length * 3) === 0) return false;
    kernel.refresh();
    if (kernel.writeAscii(text, address)) {
      if (fold) (kernel.exports as SortExports).foldSortText(address, address + text.length);
      address += text.length;
      continue;
    }
    for (let row = first; row < end; row++) {
      kernel.words[starts + row] = address;
      address = writeWide(kernel.bytes, address, strings[row], fold);
    }
  }
  kernel.words[starts + strings.length] = address;
  return true;
}

/**
 * Writes code units, or folded code points, in one to three bytes each. The first byte gives the length and grows
 * with it, so the bytes sort as the values do; ASCII stays as it is.
 */
function writeWide(bytes: Uint8Array, start: number, text: string, fold: TextKey['fold']): number {
  let address = start;
  for (let i = 0; i < text.length; i++) {
    const value = fold ? fold(text.codePointAt(i)!) : text.charCodeAt(i);
    if (value >= 0x4000) {
      if (value > 0xffff) i++;
      bytes[address++] = 0xc0 | (value >> 16);
      bytes[address++] = value >> 8;
    } else if (value >= 0x80) {
      bytes[address++] = 0x80 | (value >> 8);
    }
    bytes[address++] = value;
  }
  return address;
}
