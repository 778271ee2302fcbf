import { type Entries, entriesOf } from './entries.js';

const SLOT_BITS = 12;
/** The slots take this many rows to fill, and to repay making them. */
const WARM_ROWS = 2 ** 14;
/** How often it asks whether a dictionary pays. */
const SAMPLE_ROWS = 2 ** 12;
/** A `Map` holds twice as many. */
const MAX_ENTRIES = 2 ** 23;

/** Makes a dictionary of the strings of a column. */
export class StringCodes {
  private readonly strings: string[] = [];
  readonly entries: Entries = entriesOf(this.strings, true);
  /** Set once most of the rows look set to have a string of their own. */
  isWasted = false;
  private readonly codes = new Map<string, number>();
  /** By a few of its units, the last string that was seen, and its code. That takes a third of the time of a `Map`. */
  private recent: string[] | null = null;
  private recentCodes: Int32Array | null = null;
  private rows = 0;
  /** The rows and the entries when it last asked. */
  private sampled = 0;
  private known = 0;

  /** @param expected The rows in all, or 0 if that is not known. */
  constructor(private readonly expected: number) {
    this.entries.isDistinct = true;
    if (expected > 0 && expected <= WARM_ROWS) return;
    this.recent = new Array<string>(2 ** SLOT_BITS).fill('');
    this.recentCodes = new Int32Array(2 ** SLOT_BITS);
  }

  /** Writes the codes of some values, and says whether all were strings. */
  write(block: readonly unknown[], codes: Int32Array, at: number): boolean {
    const { recent } = this;
    const recentCodes = this.recentCodes!;
    let misses = 0;
    for (let i = 0; i < block.length; i++) {
      const text = block[i];
      if (typeof text !== 'string') return false;
      if (recent === null || text.length === 0) {
        codes[at + i] = this.codeOf(text);
        continue;
      }
      const last = text.length - 1;
      const sample =
        (text.charCodeAt(0) << 21) ^ (text.charCodeAt(last >> 1) << 14) ^ (text.charCodeAt(last) << 7) ^ last;
      const slot = Math.imul(sample, 0x9e3779b1) >>> (32 - SLOT_BITS);
      if (recent[slot] !== text) {
        recentCodes[slot] = this.codeOf(text);
        misses++;
      }
      // An equal string may be another object, and the next rows most likely have this one.
      recent[slot] = text;
      codes[at + i] = recentCodes[slot];
    }
    if (this.rows > WARM_ROWS && misses * 2 > block.length) this.recent = null;
    return true;
  }

  /** Takes the number of rows just written that were not null. */
  count(rows: number): void {
    this.rows += rows;
    if (this.rows - this.sampled < SAMPLE_ROWS) return;
    const { length } = this.strings;
    // Of all the different strings, it has the share that it found in these rows.
    const foundShare = 1 - (length - this.known) / (this.rows - this.sampled);
    this.isWasted = length > MAX_ENTRIES || length > (foundShare * (this.expected || this.rows * 64)) / 2;
    [this.sampled, this.known] = [this.rows, length];
  }

  private codeOf(text: string): number {
    let code = this.codes.get(text);
    if (code === undefined) {
      code = this.strings.push(text) - 1;
      this.codes.set(text, code);
    }
    return code;
  }
}
