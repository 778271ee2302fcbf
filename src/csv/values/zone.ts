const DAY = 864e5;
const MINUTE = 6e4;
const MAX_KNOWN = 2 ** 16;

/** Between instants and the clocks of a zone. To ask for an offset is dear, so it remembers them. */
export class LocalTimes {
  private readonly known = new Map<number, number>();

  constructor(private readonly ask: (instant: number) => number) {}

  clockOf(instant: number): number {
    const day = Math.floor(instant / DAY) * DAY;
    const offset = this.offsetAt(day);
    if (offset === this.offsetAt(day + DAY)) return instant + offset;
    const minute = Math.floor(instant / MINUTE) * MINUTE;
    const isSteady = this.offsetAt(minute) === this.offsetAt(minute + MINUTE);
    return instant + (isSteady ? this.offsetAt(minute) : this.ask(instant));
  }

  /** As `Date` does: a time that comes twice is the first, and one that is skipped is moved on by the gap. */
  instantOf(clock: number): number {
    const day = Math.floor(clock / DAY) * DAY;
    const [early, late] = [clock - this.offsetAt(day - DAY), clock - this.offsetAt(day + 2 * DAY)];
    return early === late || this.clockOf(early) === clock || this.clockOf(late) !== clock ? early : late;
  }

  private offsetAt(instant: number): number {
    // A small integer is the fastest key.
    const minute = instant / MINUTE;
    let offset = this.known.get(minute);
    if (offset === undefined) {
      if (this.known.size === MAX_KNOWN) this.known.clear();
      offset = this.ask(instant);
      this.known.set(minute, offset);
    }
    return offset;
  }
}
