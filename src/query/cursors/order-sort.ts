import { settled } from '../../checks/promises.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';
import type { Ordering, Positions, SortLevel } from '../../engine/sort/level.js';
import { sortSlice } from '../../engine/sort/sort.js';
import { selectColumn } from '../blocks.js';
import { ArrayBuilder } from '../buffer.js';
import { type Block, type Cursor, type Room, type Run, STOP, Stage, type Stop } from '../pipeline.js';

/** What one `orderBy` or `thenBy` asks for. */
export interface Criterion<T> {
  key(item: T): unknown;
  readonly ordering: Ordering;
}

/** From this many keys on, a typed array pays for itself. */
const MIN_UNBOXED_KEYS = 256;

/** Reads its whole source, and serves the places `start … end - 1` of its sorted order, or the last of them. */
export class SortCursor<T> extends Stage<T, T> {
  private readonly builder = new ArrayBuilder<T>();
  private items: readonly T[] = [];
  private positions: Positions | null = null;
  private served = 0;

  constructor(
    source: Cursor<T>,
    run: Run,
    private readonly criteria: readonly Criterion<T>[],
    private readonly start: number,
    private readonly end: number,
    private readonly lastOnly = false,
  ) {
    super(source, run);
  }

  next(): T | Stop {
    const positions = this.positions ?? this.load();
    return positions === null || this.served === positions.length ? STOP : this.items[positions[this.served++]];
  }

  override block(_ahead: boolean, room?: Room<T>): Block<T> | null {
    const positions = this.positions ?? this.load();
    if (positions === null || this.served === positions.length) return null;
    const { items, served } = this;
    const count = Math.min(BLOCK_SIZE, positions.length - served);
    const output = this.openBlock(count, room);
    const { items: sorted, start } = output;
    for (let i = 0; i < count; i++) sorted[start + i] = items[positions[served + i]];
    output.end = start + count;
    this.served = served + count;
    return output;
  }

  override expected(): number {
    if (this.positions !== null) return this.positions.length - this.served;
    return this.lastOnly ? 0 : Math.max(0, Math.min(this.source.expected(), this.end) - this.start);
  }

  /** Returns `null` for a wait. One that `block()` ran into is reported by the `next()` that follows. */
  private load(): Positions | null {
    if (this.run.wait !== null) return null;
    const items = this.start < this.end ? this.builder.fill(this.source, this.run) : [];
    if (items === STOP) return null;
    const end = Math.min(this.end, items.length);
    this.items = items;
    if (this.start >= end) {
      this.positions = [];
    } else if (items.length === 1) {
      this.positions = [0];
    } else {
      const levels = this.criteria.map((criterion) => sortLevel(items, criterion));
      this.positions = sortSlice(levels, items.length, this.lastOnly ? end - 1 : this.start, end);
    }
    return this.positions;
  }
}

export function sortLevel<T>(items: readonly T[], { key, ordering }: Criterion<T>): SortLevel {
  const unboxed = items.length >= MIN_UNBOXED_KEYS && ordering.kind === 'default';
  const keys = selectColumn(items, key, unboxed, ordering.compare);
  if (Array.isArray(keys)) for (let i = 0; i < keys.length; i++) settled('A key selector', keys[i], items[i], keys);
  return { keys, ordering };
}
