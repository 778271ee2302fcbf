import { outOfRange } from '../../../checks/arguments.js';
import { type Nearness, Timeline } from '../../../engine/windows/timeline.js';
import { checkKind, commonKind } from '../../expressions/kinds.js';
import type { Term, TermKind } from '../../expressions/term.js';
import { exactFloats } from '../../machine/convert.js';
import type { Machine } from '../../machine/machine.js';
import { ABSENT, ALL } from '../../machine/protocol.js';
import { valuesOf } from '../../machine/transfer.js';
import { blended, idsWhere, numbered, type Vector } from '../../machine/vector.js';
import { type Exact, inUnit, toDecimal } from '../../storage/exact.js';
import type { Kind } from '../../storage/form.js';

const TIMES: readonly Kind[] = ['number', 'bigint', 'date'];
/** No date has more places of a millisecond than the first, and no decimal is kept with more than the second. */
const DATE_PLACES = 6;
const DECIMAL_PLACES = 38;
/** So many searches overlap their cache misses, and stay in the cache themselves. */
const SEARCHED_ROWS = 1024;
const BEYOND_ALL = 10n ** 400n;

export function checkTimes(terms: readonly Term[], kinds: readonly TermKind[]): void {
  for (const [side, term] of terms.entries()) checkKind('asofJoin', term, TIMES, kinds[side]);
  const places = ['the outer table', 'the inner table'] as const;
  commonKind('asofJoin', { terms: [terms[0], terms[1]], kinds: [kinds[0], kinds[1]], places });
}

function checkNoNaN(selector: string, times: Float64Array | unknown[]): void {
  if (times.includes(Number.NaN))
    throw outOfRange('asofJoin', `the result of ${selector}`, 'a valid time, or null', Number.NaN);
}

/** The inner rows of an as-of join. Times are floats where that is exact, and otherwise bigints of the finest unit. */
export class NearestRows {
  private rough: Timeline | null | undefined;
  private exact: Timeline | undefined;

  /** @param ids The register of each inner row's id among so many `keys`, unless that is its position. */
  constructor(
    private readonly machine: Machine,
    private readonly nearness: Nearness & { readonly times: readonly Term[] },
    private readonly ids: number | undefined,
    private readonly keys: number,
    private readonly times: Vector,
  ) {}

  /** The register of the inner row for each id and time. */
  match(found: number, times: Vector): number {
    const { machine, nearness } = this;
    const { count } = times;
    checkTimes(nearness.times, [times.form.kind, this.times.form.kind]);
    if (this.times.form.kind === 'null') return numbered(machine, ABSENT, count, 0);
    const out = machine.take(count * 4);
    machine.copy(out, idsWhere(machine, found, times.valid, count), count * 4);
    const floats = this.floatsOf(times);
    if (floats !== null && this.rough === undefined)
      this.rough = this.timelineOf(this.floatsOf(this.times), nearness.tolerance);
    const isRough = floats !== null && this.rough !== null;
    if (!isRough) this.exact ??= this.timelineOf(this.unitsOf(this.times), this.inUnits(nearness.tolerance))!;
    const [timeline, wanted] = isRough ? [this.rough!, floats] : [this.exact!, this.unitsOf(times)];
    checkNoNaN('outerTime', wanted);
    const work = machine.intsAt(machine.take(SEARCHED_ROWS * 8), SEARCHED_ROWS * 2);
    const ids = machine.intsAt(out, count);
    for (let start = 0; start < count; start += SEARCHED_ROWS) {
      const end = Math.min(start + SEARCHED_ROWS, count);
      const own = Array.isArray(wanted) ? wanted.slice(start, end) : wanted.subarray(start, end);
      timeline.match(ids.subarray(start, end), own, end - start, work);
    }
    return out;
  }

  private timelineOf(times: Float64Array | unknown[] | null, tolerance: number | bigint): Timeline | null {
    const { machine, nearness } = this;
    const { count, valid } = this.times;
    const ids = idsWhere(machine, this.ids ?? numbered(machine, 0, count), valid, count);
    if (times !== null) checkNoNaN('innerTime', times);
    return times && new Timeline(machine.intsAt(ids, count).slice(), this.keys, times, { ...nearness, tolerance });
  }

  /** A float that stands for a decimal has its order, but the difference of two is rounded. */
  private floatsOf(times: Vector): Float64Array | null {
    const { machine, nearness } = this;
    const exact = exactFloats(machine, times);
    if (exact === null) return null;
    const { data, valid, count } = exact;
    const first = (valid === ALL ? data : blended(machine, 8, valid, data, machine.zeros(count * 8), count)) >>> 3;
    const floats = machine.floats.slice(first, first + count);
    const needsDistance = nearness.direction === 'nearest' || nearness.tolerance !== Infinity;
    return times.form.kind === 'number' || !needsDistance || floats.every(Number.isInteger) ? floats : null;
  }

  private unitsOf(times: Vector): (number | bigint | null)[] {
    return valuesOf(this.machine, times).map((time) => {
      if (time === Infinity || time === -Infinity) return BigInt(Math.sign(time)) * BEYOND_ALL;
      return time === null ? null : this.inUnits(time as Exact);
    });
  }

  private inUnits(value: Exact): number | bigint {
    const { kind } = this.times.form;
    const decimal = toDecimal(value);
    const scale = kind === 'bigint' ? 0 : kind === 'date' ? DATE_PLACES : DECIMAL_PLACES;
    return decimal === null ? (value as number) : inUnit(decimal, { step: 1, scale })[0];
  }
}
