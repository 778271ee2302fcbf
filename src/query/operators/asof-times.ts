import { outOfRange, wrongType } from '../../checks/arguments.js';
import { settled } from '../../checks/promises.js';
import { isDate, timeOf } from '../../comparers/key-kind.js';
import type { Time } from '../../engine/windows/timeline.js';

/** Checks that the times of an as-of join are all of one kind. */
export class Times {
  /** The kind of the first time met, on either side. */
  private kind = '';

  /** Turns what a selector gave into times, in place. */
  check(selector: string, values: unknown[] | Float64Array): void {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (typeof value !== 'number' || Number.isNaN(value) || this.kind !== 'number') {
        (values as unknown[])[i] = this.timeOf(selector, value);
      }
    }
  }

  timeOf(selector: string, value: unknown): Time | null {
    if (value === null || value === undefined) return null;
    const isObject = typeof value === 'object';
    const kind = isObject && isDate(value) ? 'date' : typeof value;
    if (kind !== this.kind) {
      settled(`asofJoin: ${selector}`, value);
      const expected = this.kind === '' ? 'a number, a bigint or a date' : `a ${this.kind}, like the other times`;
      if (this.kind !== '' || (kind !== 'number' && kind !== 'bigint' && kind !== 'date')) {
        throw wrongType('asofJoin', `the result of ${selector}`, expected, value);
      }
      this.kind = kind;
    }
    const time = isObject ? timeOf(value as Date) : (value as Time);
    if (Number.isNaN(time)) throw outOfRange('asofJoin', `the result of ${selector}`, 'a valid time, or null', value);
    return time;
  }
}
