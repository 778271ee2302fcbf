import { Entries, WHOLE_SHARE } from '../storage/entries.js';
import { codesIn } from '../storage/form.js';
import { inEntries, widened } from './convert.js';
import type { Machine } from './machine.js';
import { numbered, Vector } from './vector.js';

/** It takes in this many entries however few rows it has seen. */
const FREE_ENTRIES = 256;

/** Gives vectors whose entries differ codes among the same ones, without hashing any. */
export class EntryJoiner {
  /** Nobody else knows these, so they can grow. */
  readonly entries: Entries = new Entries([]);
  /** The code of the first of some entries, and how many there were. */
  private readonly places = new Map<Entries, [offset: number, length: number]>();
  private rows = 0;

  /** Whether its rows have far fewer entries than themselves. */
  get isShared(): boolean {
    return this.entries.length <= FREE_ENTRIES || this.entries.length * WHOLE_SHARE <= this.rows;
  }

  recode(machine: Machine, given: Vector): Vector {
    const vector = inEntries(machine, given);
    const { form, count, valid } = vector;
    const theirs = form.entries!;
    const { entries } = this;
    if (theirs === entries) return widened(machine, vector);
    const joined = codesIn(form.kind, entries);
    this.rows += count;
    let place = this.places.get(theirs);
    if (place === undefined || place[1] < theirs.length) {
      const first = entries.length;
      // Entries that far outnumber the rows are not taken whole, or a chain of choices would double them each time.
      if (first + theirs.length > this.rows * WHOLE_SHARE + FREE_ENTRIES) {
        const codes = widened(machine, vector).data;
        entries.add(theirs.take(machine.intsAt(codes, count)));
        return new Vector(joined, count, numbered(machine, first, count), valid, first, first + count - 1);
      }
      place = [first, theirs.length];
      this.places.set(theirs, place);
      for (const page of theirs.pages) entries.add(page);
    }
    const moved = widened(machine, vector, place[0]);
    return moved.inForm(joined, moved.data);
  }
}
