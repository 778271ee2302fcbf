/** Where a job stands. */
export interface Reading {
  readonly ms: number;
  /** The rows that it has read of its source, those that have reached its sink, and their groups if that is a summary. */
  readonly read: number;
  readonly rows: number;
  readonly groups: number;
}

export const START: Reading = { ms: 0, read: 0, rows: 0, groups: 0 };

/** So small a fall in the rate of new groups may be chance. */
const CHANCE = 0.03;

/** What the rest of a job looks set to take. The first blocks prepare much that later ones use, so it judges by the later. */
export class Forecast {
  readonly msPerRow: number;
  readonly rowsLeft: number;
  /** The new groups for each row that is read, and the most that there will be. */
  private readonly rate: number;
  private readonly groups: number;

  constructor(early: Reading, now: Reading, length: number) {
    const read = now.read - early.read;
    this.msPerRow = (now.ms - early.ms) / read;
    this.rowsLeft = length - now.read;
    this.rate = (now.groups - early.groups) / read;
    // The rate falls as the share of the groups that have been found rises. Keys that come in order go on at theirs.
    const [first, later] = [early.groups / early.rows, (now.groups - early.groups) / (now.rows - early.rows)];
    const foundShare = now.groups * 2 < now.rows && !(later > first / 2) ? 0.5 : 1 - later / first - CHANCE;
    this.groups = foundShare > 0 ? now.groups / 2 / foundShare : Infinity;
  }

  /** Those of a span of so many rows. */
  groupsIn(rows: number): number {
    return this.groups === Infinity ? this.rate * rows : this.groups;
  }
}
