import { defaultPlan } from '../../comparers/equality.js';
import { PlainIndex } from '../keys/plain-index.js';
import { type Entries, ListEntries } from './entries.js';

const SLOT_BITS = 12;
/** The slots take this many rows to fill, and to repay making them. */
const WARM_ROWS = 2 ** 14;

/** Makes a dictionary of the strings of a column. */
export class StringCodes {
  private readonly index = new PlainIndex(defaultPlan, 0);
  /** By a few of its units, the last string that was seen, and its code. That takes a third of the time of a `Map`. */
  private recent: string[] | null;
  private readonly recentCodes: Int32Array;
  private rows = 0;

  constructor(rows: number) {
    const slots = rows > WARM_ROWS ? 2 ** SLOT_BITS : 0;
    this.recent = slots === 0 ? null : new Array<string>(slots).fill('');
    this.recentCodes = new Int32Array(slots);
  }

  /** Writes the codes of some values for as long as they are strings, and says how many were. */
  write(block: readonly unknown[], codes: Int32Array): number {
    const { recent, recentCodes } = this;
    let misses = 0;
    for (let i = 0; i < block.length; i++) {
      const text = block[i];
      if (typeof text !== 'string') return i;
      if (recent === null || text.length === 0) {
        codes[i] = this.index.idOf(text, true);
        continue;
      }
      const last = text.length - 1;
      const sample =
        (text.charCodeAt(0) << 21) ^ (text.charCodeAt(last >> 1) << 14) ^ (text.charCodeAt(last) << 7) ^ last;
      const slot = Math.imul(sample, 0x9e3779b1) >>> (32 - SLOT_BITS);
      if (recent[slot] !== text) {
        recentCodes[slot] = this.index.idOf(text, true);
        misses++;
      }
      // An equal string may be another object, and the next rows most likely have this one.
      recent[slot] = text;
      codes[i] = recentCodes[slot];
    }
    this.rows += block.length;
    if (this.rows > WARM_ROWS && misses * 2 > block.length) this.recent = null;
    return block.length;
  }

  entries(): Entries {
    return new ListEntries(this.index.keys);
  }
}
