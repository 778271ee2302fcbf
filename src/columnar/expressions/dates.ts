import { exactFloats } from '../machine/convert.js';
import type { Machine } from '../machine/machine.js';
import { DAY, MONTH, START_OF_YEAR, YEAR } from '../machine/protocol.js';
import { valuesOf, vectorOf } from '../machine/transfer.js';
import { Vector } from '../machine/vector.js';
import { type Instant, millisecondOf } from '../storage/exact-dates.js';
import { FLOATS, POWERS_OF_TEN } from '../storage/form.js';
import { type DatePart, PERIODS, type Term } from './term.js';

const STEPS: Record<DatePart, number> = { year: YEAR, month: MONTH, day: DAY, startOf: START_OF_YEAR };

/** The register of floats that each lie within the millisecond of an instant. */
function timesOf(machine: Machine, dates: Vector): number {
  const { form, count, data } = dates;
  if (form.lane === 'longs') {
    const out = machine.take(count * 8);
    machine.steps.divideLongs(out, data, count, POWERS_OF_TEN[form.scale]);
    return out;
  }
  if (form.entries === null) return exactFloats(machine, dates)!.data;
  const times = valuesOf(machine, dates).map((instant) => millisecondOf((instant ?? 0) as Instant));
  return timesOf(machine, vectorOf(machine, times, 'date'));
}

export function datePart(machine: Machine, { operation, value }: Term, dates: Vector): Vector {
  const { count, valid } = dates;
  const isStart = operation === 'startOf';
  const [times, out] = [timesOf(machine, dates), machine.take(count * 8)];
  machine.steps.dateParts(
    STEPS[operation as DatePart] + (isStart ? PERIODS.indexOf(value as never) : 0),
    out,
    times,
    count,
  );
  return new Vector(isStart ? FLOATS.ofKind('date') : FLOATS, count, out, valid);
}
