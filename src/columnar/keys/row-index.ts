import { combine } from '../../comparers/hashing.js';
import type { Plan } from '../../comparers/plan.js';
import type { Kind } from '../storage/form.js';
import { toUserValues } from '../storage/values.js';
import { flatPlan } from './flat-equality.js';
import { type KeyShape, partPlansOf, wholeKeys } from './keys.js';

/** It has room for this many times its rows, so that the first appends do not outgrow it. */
const HEADROOM = 1.125;

/** The hash of each key, or `null` if it has a null part. It may change the columns, which are decoded. */
export function hashesOf(
  { comparer, shape }: { readonly comparer: Plan; readonly shape: KeyShape },
  columns: readonly unknown[][],
  kinds: readonly Kind[],
): (number | null)[] {
  const plans = partPlansOf(comparer, shape, columns.length);
  for (const [i, values] of columns.entries()) if (plans?.[i].kind !== 'default') toUserValues(values, kinds[i]);
  const hashes = new Array<number | null>(columns[0].length).fill(0);
  for (const [i, values] of (plans === null ? [wholeKeys(columns, shape, false)] : columns).entries()) {
    const plan = plans?.[i] ?? comparer;
    const { hash } = plan.kind === 'default' ? flatPlan : plan;
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (value === null || hashes[row] === null) hashes[row] = null;
      else hashes[row] = combine(hashes[row]!, hash(value)) >> 1;
    }
  }
  return hashes;
}

/**
 * Leads from the hash of a key to the rows that may have it, which a query then tests as it would any. It lies on the JS
 * heap, so there can be any number, and needs no key but those of the table.
 *
 * It serves a line of tables, each of which is the one before with more rows. A second append to one of them starts a branch,
 * whose own index has only the later rows.
 */
export class RowIndex {
  /** It has the rows from `start` up to here. */
  end: number;
  /** How many appends its line has had. */
  appends = 0;
  /** By the low bits of a hash: the latest row, from 1. */
  private heads = new Int32Array(1);
  /** By row, from 1: the high bits of its hash, and in the low bits the row before it in its chain, or 0. */
  private links = this.heads;

  constructor(
    readonly start = 0,
    readonly earlier: RowIndex | null = null,
  ) {
    this.end = start;
  }

  /** For a table that has only the first `length` rows of this line. Each index is kept twice as large as the next. */
  branch(length: number): RowIndex {
    let last: RowIndex = this;
    while (last.earlier !== null && last.start - last.earlier.start < (length - last.start) * 2) last = last.earlier;
    return last === this ? new RowIndex(length, this) : new RowIndex(last.start, last.earlier);
  }

  /** For the next table of its line. One that outgrows it gets a new index, so that the earlier keep theirs while that fills. */
  grown(length: number): RowIndex {
    return this.end > this.start && length - this.start >= this.links.length
      ? new RowIndex(this.start, this.earlier)
      : this;
  }

  /** It and those before it, each with the end of the rows for which it serves a table of some length. */
  stretches(length: number): [index: RowIndex, end: number][] {
    return [[this, length], ...(this.earlier?.stretches(this.start) ?? [])];
  }

  lacksRows(length: number): boolean {
    return this.stretches(length).some(([index, end]) => index.end < end);
  }

  /** Makes room for the rows up to `end`. If it has to grow, it starts again without any. */
  reserve(end: number): void {
    const rows = end - this.start + 1;
    if (rows <= this.links.length) return;
    const size = 2 ** Math.ceil(Math.log2(rows * HEADROOM));
    [this.heads, this.links, this.end] = [new Int32Array(size), new Int32Array(size), this.start];
  }

  /** Takes the next rows. */
  add(hashes: readonly (number | null)[]): void {
    const { heads, links } = this;
    const mask = heads.length - 1;
    let row = this.end - this.start;
    for (const hash of hashes) {
      row++;
      if (hash === null) continue;
      links[row] = (hash & ~mask) | heads[hash & mask];
      heads[hash & mask] = row;
    }
    this.end += hashes.length;
  }

  /** Adds the rows before `length` that have one of some hashes to a list, until that has more than `most`. Of one hash, later rows come first. */
  find(hashes: ReadonlySet<number>, length: number, most: number, found: number[]): void {
    for (const [{ heads, links, start }, end] of this.stretches(length)) {
      const mask = heads.length - 1;
      // All chains take each step together, in a pass that only reads, so that their cache misses overlap.
      const wanted = [...hashes];
      const rows = wanted.map((hash) => heads[hash & mask]);
      while (rows.length > 0 && found.length <= most) {
        const next = rows.map((row) => links[row]);
        let left = 0;
        for (let i = 0; i < rows.length; i++) {
          const row = start + rows[i] - 1;
          if (((next[i] ^ wanted[i]) & ~mask) === 0 && row >= start && row < end) found.push(row);
          rows[left] = next[i] & mask;
          wanted[left] = wanted[i];
          left += Number(rows[left] !== 0);
        }
        rows.length = left;
      }
    }
  }
}
