import { inUnit, toDecimal } from '../../columnar/storage/exact.js';
import { type Instant, millisecondOf } from '../../columnar/storage/exact-dates.js';
import type { Batch } from '../batch.js';
import { DIGITS_END, FRACTION_DIGITS, nanosIn, timeIn } from '../machine/digits.js';
import { NANOS, SHAPED, STYLES, VALUES, VERBATIM } from '../machine/protocol.js';
import { shapeOfDate } from './date-grammar.js';
import type { Evidence, Reading, Value } from './reading.js';
import type { Shape } from './shape.js';
import type { LocalTimes } from './zone.js';

/** Dates and times, with one order for a day and a month that come before their year. */
export class DateReading implements Reading {
  readonly kind = 'date';

  /** @param isAsked Whether the options say that it is a date. */
  constructor(
    private readonly order: 'dmy' | 'mdy',
    private readonly zone: LocalTimes | undefined,
    private readonly isAsked: boolean,
  ) {}

  read(text: string): Value | null {
    const shape = shapeOfDate(text, this.order, this.isAsked);
    const time = shape === null ? Number.NaN : timeIn(shape.digits, shape.lastHour) + shape.shift;
    if (shape === null || Number.isNaN(time)) return null;
    return {
      value: shape.isLocal && this.zone ? this.zone.instantOf(time) : time,
      nanos: shape.isFine ? nanosIn(shape.digits) : undefined,
      shape,
    };
  }

  start({ space, count, empty }: Batch): number {
    space.wordsAt(NANOS, count).fill(0);
    return space.steps.listCells(count, empty);
  }

  match({ space }: Batch, from: number, to: number, length: number, style: number, shape: Shape): number {
    return space.steps.matchDates(from, to, length, style, shape.lastHour, shape.shift);
  }

  witness(_batch: Batch, shapes: readonly Shape[]): ((value: number, style: number) => Evidence) | undefined {
    if (!shapes.some(({ isOrdered }) => isOrdered)) return undefined;
    const date = new Date(0);
    return (value, style) => {
      if (style < SHAPED || !shapes[style - SHAPED].isOrdered) return undefined;
      date.setTime(value - shapes[style - SHAPED].shift);
      const day = date.getUTCDate();
      return day > 12 ? 'proof' : day === date.getUTCMonth() + 1 ? undefined : 'doubt';
    };
  }

  settle({ space, count }: Batch, shapes: readonly Shape[]): void {
    const { zone } = this;
    if (zone === undefined) return;
    const [styles, values] = [space.bytes.subarray(STYLES), space.floats.subarray(VALUES >> 3)];
    for (let row = 0; row < count; row++) {
      if (styles[row] < SHAPED || !shapes[styles[row] - SHAPED].isLocal) continue;
      const clock = values[row];
      values[row] = zone.instantOf(clock);
      if (zone.clockOf(values[row]) !== clock) styles[row] = VERBATIM;
    }
  }

  spell(decoded: unknown, shape: Shape): string {
    const instant = decoded as Instant;
    const time = millisecondOf(instant);
    const nanos =
      time === instant ? 0 : inUnit(toDecimal(instant)!, { step: 1, scale: 6 })[0] - BigInt(time) * 1_000_000n;
    const clock = shape.isLocal && this.zone ? this.zone.clockOf(time) : time;
    const digits = new Date(clock - shape.shift).toISOString().replace(/\D/g, '');
    const whole = digits.slice(0, DIGITS_END.second).padEnd(DIGITS_END.fraction - FRACTION_DIGITS, '0');
    return shape.spell(whole + digits.slice(DIGITS_END.second) + String(nanos).padStart(6, '0'));
  }
}
