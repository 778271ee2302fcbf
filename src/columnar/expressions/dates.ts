import { exactFloats } from '../machine/convert.js';
import type { Machine } from '../machine/machine.js';
import {
  DAY,
  HOUR,
  MINUTE,
  MONTH,
  START_OF_DAY,
  START_OF_YEAR,
  TO_FIRST_INSTANT,
  TO_LAST_INSTANT,
  TO_LOCAL,
  WEEKDAY,
  YEAR,
} from '../machine/protocol.js';
import { valuesOf, vectorOf } from '../machine/transfer.js';
import { Vector } from '../machine/vector.js';
import { type Instant, millisecondOf } from '../storage/exact-dates.js';
import { FLOATS, integersOf, POWERS_OF_TEN } from '../storage/form.js';
import { type Context, stateOf } from './scope.js';
import { type DatePart, PERIODS, type PlannedTerm } from './term.js';
import { offsetsOf, Zone } from './zone.js';

const PARTS: Record<DatePart, readonly [step: number, low?: number, high?: number]> = {
  year: [YEAR],
  month: [MONTH, 1, 12],
  day: [DAY, 1, 31],
  weekday: [WEEKDAY, 1, 7],
  hour: [HOUR, 0, 23],
  minute: [MINUTE, 0, 59],
  startOf: [START_OF_YEAR],
};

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

/** The results are ints, which make the fastest keys, unless one is `NaN` or fits none. */
export function datePart(context: Context, term: PlannedTerm, dates: Vector): Vector {
  const { machine } = context;
  const { count, valid } = dates;
  const { operation, nature } = term;
  const isStart = operation === 'startOf';
  const settings = term.value as string[];
  const name = settings[Number(isStart)] ?? 'UTC';
  const zone = name === 'UTC' ? null : stateOf(context, term, () => new Zone(machine, offsetsOf(operation, name)));
  const [first, low, high] = PARTS[operation as DatePart];
  const part = first + (isStart ? PERIODS.indexOf(settings[0] as never) : 0);

  const instants = timesOf(machine, dates);
  let floats = machine.take(count * 8);
  machine.steps.dateParts(part, floats, zone?.shift(TO_LOCAL, instants, instants, count) ?? instants, count);
  // A day whose midnight is repeated begins once, but an hour that is repeated begins again.
  const isShort = part > START_OF_DAY;
  if (isStart && zone !== null)
    floats = zone.shift(isShort ? TO_LAST_INSTANT : TO_FIRST_INSTANT, floats, instants, count);

  const kind = nature.kind as 'date' | 'number';
  const step = !isStart ? 1 : isShort || zone !== null ? 6e4 : 864e5;
  const ints = machine.take(count * 4);
  return machine.steps.floatsToInts(ints, floats, count, step) === 1
    ? new Vector(integersOf(kind, 'ints', { step, scale: 0 }), count, ints, valid, low, high)
    : new Vector(FLOATS.ofKind(kind), count, floats, valid);
}
