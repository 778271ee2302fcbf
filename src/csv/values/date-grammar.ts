import { DIGITS_END, FRACTION_DIGITS } from '../machine/digits.js';
import { Shape } from './shape.js';

type Part = keyof typeof DIGITS_END;

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const MAX_LENGTH = 80;

/** Each form of a day, and what its runs of digits are. `null` stands for the day and the month, in the order at hand. */
const DAYS: readonly (readonly [form: RegExp, parts: readonly Part[] | null])[] = [
  [/^\d{4}(?:([-/])\d\d?\1\d\d?|\.\d\d\.\d\d)/, ['year', 'month', 'day']],
  [/^\d\d?([-/.])\d\d?\1\d{4}/, null],
  [/^\d\d?\.?[ -](?<month>[a-z]{3,9})\.?,?[ -]\d{4}/i, ['day', 'year']],
  [/^(?<month>[a-z]{3,9})\.? \d\d?,? \d{4}/i, ['day', 'year']],
];
/** It is a number too, so it is a date only if the options say so. */
const COMPACT_DAY = /^\d{8}/;
/** Captures the hour, the seconds, their fraction, the half of the day, and the offset with its sign, hours and minutes. */
const TIME =
  /^(?:T|,? +)(\d\d?):\d\d(:\d\d([.,]\d{1,9})?)?(?:\s?([AP])M)?(?: ?(Z|UTC|GMT|([-+])([01]\d|2[0-3])(?::?([0-5]\d))?))?$/i;

/** The shape of a date, whose digits may yet be no day of the calendar. */
export function shapeOfDate(text: string, order: 'dmy' | 'mdy', isAsked: boolean): Shape | null {
  if (text.length > MAX_LENGTH) return null;
  const cell = text.trim();
  const shape = new Shape();
  const day = readDay(cell, order, isAsked, shape);
  const time = day && readTime(cell.slice(day.length), shape);
  if (day === null || time === null) return null;
  const parts = [...day.parts, ...time];
  for (const [i, piece] of text.split(/(\d+)/).entries()) {
    const part = i % 2 === 1 ? parts[i >> 1] : undefined;
    if (part === undefined) shape.addText(piece);
    else shape.addDigits(piece, DIGITS_END[part] - (part === 'fraction' ? FRACTION_DIGITS - piece.length : 0));
  }
  return shape;
}

function readDay(
  cell: string,
  order: 'dmy' | 'mdy',
  isAsked: boolean,
  shape: Shape,
): { length: number; parts: readonly Part[] } | null {
  for (const [form, parts] of DAYS) {
    const found = form.exec(cell);
    if (found === null) continue;
    const name = found.groups?.month.toLowerCase();
    if (name !== undefined) {
      const month = MONTHS.findIndex((full) => [full, full.slice(0, 3)].includes(name === 'sept' ? 'sep' : name)) + 1;
      shape.digits.set([Math.floor(month / 10), month % 10], DIGITS_END.year);
    }
    shape.isOrdered = parts === null;
    const inOrder: Part[] = order === 'dmy' ? ['day', 'month', 'year'] : ['month', 'day', 'year'];
    return { length: found[0].length, parts: parts ?? inOrder };
  }
  return isAsked && COMPACT_DAY.test(cell) ? { length: DIGITS_END.day, parts: ['day'] } : null;
}

/** Says what each run of digits is. One that is no part stands for itself. */
function readTime(rest: string, shape: Shape): (Part | undefined)[] | null {
  shape.isLocal = true;
  if (rest === '') return [];
  const [all, hour, second, fraction, half, offset, sign, hours = 0, minutes = 0] = TIME.exec(rest) ?? [];
  if (all === undefined) return null;
  shape.isLocal = offset === undefined;
  shape.isFine = /\d{4}/.test(fraction ?? '');
  shape.shift = (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? 6e4 : -6e4);
  if (half !== undefined) shape.lastHour = 11;
  if (half?.toUpperCase() === 'P') shape.shift += 12 * 36e5;
  const isZeroHour = half !== undefined && hour === '12';
  return [isZeroHour ? undefined : 'hour', 'minute', second ? 'second' : undefined, fraction ? 'fraction' : undefined];
}
