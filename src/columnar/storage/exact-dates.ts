import { Host } from '../../checks/host.js';
import { timeOf } from '../../comparers/key-kind.js';
import type { Exact } from './exact.js';

// A `Date` holds milliseconds. One that comes out of a finer column remembers its instant, and stands for that when it goes
// back in.

/** Milliseconds since 1970. */
export type Instant = Exact;

class Remembering extends Host {
  readonly #instant: Instant;

  constructor(date: Date, instant: Instant) {
    super(date);
    this.#instant = instant;
  }

  static read(date: object): Instant | undefined {
    return #instant in date ? date.#instant : undefined;
  }
}

/** The millisecond in which an instant lies. */
export function millisecondOf(instant: Instant): number {
  if (typeof instant !== 'object') return Math.floor(Number(instant));
  // It has a fraction, which rounding to a number may carry into the next millisecond.
  return Number.parseInt(instant.decimal, 10) - Number(instant.decimal.startsWith('-'));
}

export function dateOf(instant: Instant): Date {
  const time = millisecondOf(instant);
  const date = new Date(time);
  if (time !== instant) new Remembering(date, instant);
  return date;
}

/** A date that was set to another time has forgotten. */
export function instantOf(date: Date): Instant {
  const time = timeOf(date);
  const instant = Remembering.read(date);
  return instant !== undefined && millisecondOf(instant) === time ? instant : time;
}
