import { wrongType } from '../../arguments.js';
import { type Fold, Folded } from '../cursors/fold.js';
import { isFused } from '../cursors/fused.js';
import { Summarized } from '../cursors/group-stage.js';
import type { Query } from '../pipeline.js';
import { ArraySource } from '../sources.js';
import { noElements } from './element.js';
import { inAnyOrder } from './rearrange.js';
import { matching, type Predicate, selected } from './select.js';

export function count<T>(operation: string, source: Query<T>, predicate: Predicate<T> | undefined): Query<number> {
  const counted = inAnyOrder(matching(operation, source, predicate));
  if (counted instanceof Summarized) return new Folded(counted.withoutResults(), new Count());
  // As in .NET, counting runs the selectors: people use it to force their side effects.
  const known = isFused(counted) ? -1 : counted.knownCount();
  return known < 0 ? new Folded(counted, new Count()) : new ArraySource([known]);
}

export function knownCount(source: Query<unknown>): number | undefined {
  const known = source.knownCount();
  return known < 0 ? undefined : known;
}

export function sum<T>(source: Query<T>, selector: unknown): Query<unknown> {
  return new Folded(selected('sum', source, selector), new Sum());
}

export function average<T>(source: Query<T>, selector: unknown): Query<unknown> {
  return new Folded(selected('average', source, selector), new Average());
}

class Count implements Fold<unknown, number> {
  private count = 0;

  add(): boolean {
    this.count++;
    return false;
  }

  addBlock(_items: readonly unknown[], start: number, end: number): boolean {
    this.count += end - start;
    return false;
  }

  result(): number {
    return this.count;
  }
}

class Sum implements Fold<unknown, number | bigint | null> {
  protected total = 0;
  protected bigTotal: bigint | null = null;
  protected seen = 0;
  protected nulls = 0;
  private bigints = 0;

  protected get operation(): string {
    return 'sum';
  }

  add(value: unknown): boolean {
    if (typeof value === 'number' && this.bigTotal === null) this.total += value;
    else this.addOther(value, this.seen);
    this.seen++;
    return false;
  }

  addBlock(items: readonly unknown[], start: number, end: number): boolean {
    let total = this.total;
    for (let i = start; i < end; i++) {
      const value = items[i];
      if (typeof value === 'number' && this.bigTotal === null) total += value;
      else this.addOther(value, this.seen + i - start);
    }
    this.total = total;
    this.seen += end - start;
    return false;
  }

  result(): number | bigint | null {
    return this.bigTotal ?? this.total;
  }

  private addOther(value: unknown, index: number): void {
    const hasNumbers = index > this.nulls + this.bigints;
    if (value === null || value === undefined) {
      this.nulls++;
    } else if (typeof value === 'bigint' && !hasNumbers) {
      this.bigTotal = (this.bigTotal ?? 0n) + value;
      this.bigints++;
    } else {
      throw wrongType(this.operation, `value ${index}`, this.bigints > 0 ? 'a bigint' : 'a number', value);
    }
  }
}

class Average extends Sum {
  protected override get operation(): string {
    return 'average';
  }

  override result(): number | null {
    if (this.seen === 0) throw noElements('average');
    return this.seen === this.nulls ? null : Number(this.bigTotal ?? this.total) / (this.seen - this.nulls);
  }
}
