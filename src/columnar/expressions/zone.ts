import { outOfRange } from '../../checks/arguments.js';
import type { Machine } from '../machine/machine.js';
import { SPAN_BIAS, SPAN_BITS, SPAN_SLOT, SPAN_SLOTS } from '../machine/protocol.js';

const SPAN = 2 ** SPAN_BITS;
/** More than the offset of any zone. A span and its margins last under five days, and no offset has held so briefly. */
const MARGIN = SPAN / 4;
const MAX_TIME = 8.64e15;

const FIXED = /^[+-]([01]\d|2[0-3])(:?[0-5]\d)?$/;
/** At the end of a formatted date. Some hosts write a true minus sign, and some nothing for 0. */
const OFFSET = /([+\u2212-])(\d\d):?(\d\d)?:?(\d\d)?$/;

function offsetIn(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(text) ?? [];
  return ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * (sign === '+' ? 1000 : -1000);
}

/** How many milliseconds a zone is ahead of UTC at each instant. */
export function offsetsOf(operation: string, timeZone: string): (time: number) => number {
  if (FIXED.test(timeZone)) return () => offsetIn(timeZone);
  try {
    const { format } = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset', weekday: 'narrow' });
    return (time) => offsetIn(format(Math.max(-MAX_TIME, Math.min(time, MAX_TIME))));
  } catch {
    throw outOfRange(operation, 'zone', "an IANA name such as 'Asia/Tokyo', or an offset such as '+05:30'", timeZone);
  }
}

/** Shifts times by the offsets of a zone. It asks for those of a span when the first row lies in it. */
export class Zone {
  private readonly slots: number;
  /** Spans that lie centuries apart may share a slot. */
  private readonly known = new Map<number, number[]>();

  constructor(
    private readonly machine: Machine,
    private readonly offsetAt: (time: number) => number,
  ) {
    this.slots = machine.allocate(SPAN_SLOTS * SPAN_SLOT, true);
  }

  /** Returns the register of the results. */
  shift(direction: number, times: number, instants: number, count: number): number {
    const { machine, slots, known } = this;
    const out = machine.take(count * 8);
    for (let row = 0; ; ) {
      const at = row * 8;
      row += machine.steps.shiftTimes(direction, out + at, times + at, instants + at, count - row, slots);
      if (row === count) return out;
      const span = Math.floor(Math.floor(machine.floats[(times >>> 3) + row]) / SPAN);
      if (!known.has(span)) known.set(span, this.slotOf(span));
      machine.words.set(known.get(span)!, (slots + (span & (SPAN_SLOTS - 1)) * SPAN_SLOT) >>> 2);
    }
  }

  private slotOf(span: number): number[] {
    const offsetAt = (time: number): number => this.offsetAt(span * SPAN + time);
    let [low, high] = [-MARGIN, SPAN + MARGIN];
    const [before, after] = [offsetAt(low), offsetAt(high)];
    while (before !== after && high - low > 1) {
      const middle = (low + high) >> 1;
      if (offsetAt(middle) === before) low = middle;
      else high = middle;
    }
    return [span + SPAN_BIAS, high, before, after];
  }
}
