import { wrongType } from '../../checks/arguments.js';
import { settled } from '../../checks/promises.js';
import { selectAll } from '../../query/blocks.js';
import type { Block } from '../../query/pipeline.js';
import { inlined } from '../loops/inlining.js';
import { GROUPS, withNumbers } from '../loops/numbers.js';
import { selectNumbers } from '../loops/template.js';
import { newArray } from '../new-array.js';

export type Selector = (item: unknown) => unknown;

/**
 * The running state of one aggregate for each of some groups, which are numbered from 0. A summary has a group for
 * each key, and a terminal has just group 0, which is there from the start.
 */
export abstract class Aggregate {
  /** How many values have come, in all groups. */
  seen = 0;

  constructor(readonly operation: string) {}

  /** Starts the states of new groups, up to this many in all. */
  abstract grow(groups: number): void;

  /** Takes what the selector gave for an item. It may return true if no further value can change the result. */
  abstract add(group: number, value: unknown, item?: unknown): boolean;

  abstract result(group: number): unknown;

  /** Takes each item of a block into the group at its position of `groups`. */
  takeBlock(block: Block<unknown>, groups: Int32Array, selector: Selector): void {
    const values = selectAll(block, selector);
    for (let i = 0; i < values.length; i++) this.add(groups[i], values[i], block.items[block.start + i]);
  }

  /** Takes values into group 0, and returns as `add` does. */
  addAll(values: readonly unknown[], start: number, end: number): boolean {
    for (let i = start; i < end; i++) if (this.add(0, values[i])) return true;
    return false;
  }

  /** Lets go of what it has leased. */
  release(): void {}

  protected notANumber(value: unknown): TypeError {
    settled('A selector', value);
    return wrongType(this.operation, `value ${this.seen - 1}`, 'a number', value);
  }
}

/** An aggregate whose values are mostly numbers, which it takes by the run and unboxed. */
export abstract class NumberAggregate extends Aggregate {
  /** The same as `add` for each of `NUMBERS[from … to - 1]` and its one of `GROUPS`, except that it leaves `seen` to its caller. */
  protected abstract addNumbers(from: number, to: number): void;

  override takeBlock({ items, start, end }: Block<unknown>, groups: Int32Array, selector: Selector): void {
    const count = end - start;
    const loop = inlined(selectNumbers, selector, count, this.operation);
    const other = newArray<unknown>(1);
    withNumbers(() => {
      for (let from = 0; from < count; ) {
        const stop = loop(items, start, from, count, selector, other);
        if (stop - from > 64) GROUPS.set(groups);
        else for (let i = from; i < stop; i++) GROUPS[i] = groups[i];
        this.addNumbers(from, stop);
        this.seen += stop - from;
        if (stop < count) this.add(groups[stop], other[0], items[start + stop]);
        from = stop + 1;
      }
    });
  }
}

/** Lengthens an array of states. */
export function fillTo<S>(states: S[], length: number, start: S): void {
  while (states.length < length) states.push(start);
}

/** Numbers for each group. A terminal's stay in a plain array, which costs far less to make. */
export type Cells = number[] | Float64Array;

/** The cells, or a copy that has at least `length`. Memory that is never touched costs nothing, so the steps are large. */
export function grown(cells: Cells, length: number): Cells {
  if (length <= cells.length && !Array.isArray(cells)) return cells;
  const larger = new Float64Array(length * (length < 2 ** 22 ? 4 : 2));
  larger.set(cells);
  return larger;
}
