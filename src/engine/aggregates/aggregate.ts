import { wrongType } from '../../checks/arguments.js';
import { settled } from '../../checks/promises.js';
import type { KeyWatch } from '../../comparers/key-watch.js';

/**
 * The running state of one aggregate for each of some groups, which are numbered from 0. Summaries, terminals, windows
 * and columns all drive the same states. No group can affect another, and it makes no difference which of the ways to
 * update brings a value, or in what blocks. Group 0 is there from the start: a terminal has no other.
 */
export abstract class Aggregate {
  /** Whether it has `updateNumbers`, which must run no user code. */
  takesNumbers = false;

  constructor(readonly operation: string) {}

  /** Starts the states of new groups, up to this many in all. */
  abstract start(groups: number): void;

  /**
   * Takes what the selector gave for an item. It may return true if no further value can change the result.
   *
   * @param position For errors: how many items came before this one, in all groups.
   */
  abstract update(group: number, value: unknown, position: number, item?: unknown): boolean;

  /** Takes in what a group of a state of the same kind has seen, as if that came after all that its own has. */
  merge(_group: number, _other: this, _from: number): void {
    throw new TypeError(`${this.operation}: totals cannot be merged`);
  }

  abstract finish(group: number): unknown;

  /** If it holds its values as keys: a watch for whoever selects a block of them. */
  newWatch(): KeyWatch | undefined {
    return undefined;
  }

  /** Ends the work on its indexes, if it has any. Only `finish` may follow. */
  release(): void {}

  /** `update` for each of `NUMBERS[from … to - 1]` and its one of `GROUPS`. */
  updateNumbers(_from: number, _to: number): void {}

  /** `update` for each value, its one of `groups`, and its item from `items[start]` on. */
  updateEach(groups: Int32Array, values: unknown[], position: number, items: readonly unknown[], start: number): void {
    for (let i = 0; i < values.length; i++) this.update(groups[i], values[i], position + i, items[start + i]);
  }

  /** `update` of group 0 for each of `values[start … end - 1]`. */
  updateWhole(values: readonly unknown[], start: number, end: number, position: number): boolean {
    for (let i = start; i < end; i++) if (this.update(0, values[i], position + i - start)) return true;
    return false;
  }

  /** Says whether a value counts, for an aggregate of numbers and bigints that skips nulls and takes nothing else. */
  protected isNumeric(value: unknown, position: number): value is number | bigint {
    if (typeof value === 'number' || typeof value === 'bigint') return true;
    if (value === null || value === undefined) return false;
    settled('A selector', value);
    const error = wrongType(this.operation, `value ${position}`, 'a number', value);
    if (this.operation === 'sum' && typeof value !== 'boolean') error.message += '. To add decimals, use sumDecimal';
    throw error;
  }
}

/** Lengthens an array of states. */
export function fillTo<S>(states: S[], length: number, start: S): void {
  while (states.length < length) states.push(start);
}

/** Numbers for each group. A terminal's stay in a plain array, which costs far less to make. */
export type Cells = number[] | Float64Array;

/** The cell of group 0. It has held a fraction, so that V8 need not change the kind of the array under a loop. */
export function firstCell(): Cells {
  const cells = [0.5];
  cells[0] = 0;
  return cells;
}

/**
 * The cells, or a copy that has at least `length`. Up to eight lie on the JS heap, and are cheap to make. Beyond that,
 * memory that is never touched costs nothing, so the steps are large.
 */
export function grown(cells: Cells, length: number): Cells {
  if (length <= cells.length && !Array.isArray(cells)) return cells;
  const larger = new Float64Array(length <= 8 ? 8 : length * (length < 2 ** 22 ? 4 : 2));
  larger.set(cells);
  return larger;
}
