// What the 32 digits of a shape stand for: see protocol.ts.

/** Where each part of a date ends among the digits. It starts where the one before ends. */
export const DIGITS_END = { year: 4, month: 6, day: 8, hour: 10, minute: 12, second: 14, fraction: 32 } as const;
export const NUMBER_DIGITS = 16;
export const FRACTION_DIGITS = 9;

/** The calendar repeats after 400 years. `Date.UTC` takes a year under 100 for one of the last century. */
const FOUR_CENTURIES = 146_097 * 864e5;

export function integerIn(digits: Uint8Array, start: number, end: number): number {
  let integer = 0;
  for (let at = start; at < end; at++) integer = integer * 10 + digits[at];
  return integer;
}

/** The whole milliseconds of a date, or `NaN` if no calendar has it. */
export function timeIn(digits: Uint8Array, lastHour: number): number {
  const year = integerIn(digits, 0, DIGITS_END.year) + 400;
  const month = integerIn(digits, DIGITS_END.year, DIGITS_END.month);
  const day = integerIn(digits, DIGITS_END.month, DIGITS_END.day);
  const hour = integerIn(digits, DIGITS_END.day, DIGITS_END.hour);
  const minute = integerIn(digits, DIGITS_END.hour, DIGITS_END.minute);
  const second = integerIn(digits, DIGITS_END.minute, DIGITS_END.second);
  const millisecond = integerIn(digits, DIGITS_END.fraction - FRACTION_DIGITS, DIGITS_END.fraction - 6);
  if (month < 1 || month > 12 || day < 1 || hour > lastHour || minute > 59 || second > 59) return Number.NaN;
  const time = Date.UTC(year, month - 1, day, hour, minute, second, millisecond);
  return day > 28 && time >= Date.UTC(year, month) ? Number.NaN : time - FOUR_CENTURIES;
}

/** The nanoseconds beyond those. */
export function nanosIn(digits: Uint8Array): number {
  return integerIn(digits, DIGITS_END.fraction - 6, DIGITS_END.fraction);
}
