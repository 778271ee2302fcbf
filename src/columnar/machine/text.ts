import type { Folding } from '../../comparers/plan.js';
import { Entries, WHOLE_SHARE } from '../storage/entries.js';
import type { Page } from '../storage/page.js';
import { tightlyBounded, widened } from './convert.js';
import type { Machine } from './machine.js';
import { gathered, type Vector } from './vector.js';

/** So much text at a time stays in the cache. */
const STAGED_BYTES = 2 ** 17;
const STAGED_TEXTS = 2 ** 13;

/** Some texts in registers, as `TextSteps` take them. */
export interface Staged {
  readonly bytes: number;
  readonly offsets: number;
  readonly count: number;
  readonly size: number;
}

/** Copies some entries of a page in, a few at a time, and says how many came before. With `folding` they are upper-cased. */
export function forEachStaged(
  machine: Machine,
  page: Page,
  start: number,
  end: number,
  folding: Folding | undefined,
  visit: (texts: Staged, before: number) => void,
): void {
  const mark = machine.mark();
  for (let first = start; first < end; machine.release(mark)) {
    const spans = page.spansOf(first, Math.min(end, first + STAGED_TEXTS), STAGED_BYTES);
    const count = spans.offsets.length - 1;
    const [from, to] = [spans.offsets[0], spans.offsets[count]];
    const size = to - from;
    // For the low bits, see `load`.
    const [text, offsets] = [machine.take(size + 8) + (from & 7), machine.take(count * 4 + 4)];
    machine.bytes.set(spans.bytes.subarray(from, to), text);
    machine.words.set(spans.offsets, offsets >>> 2);
    const steps = machine.textSteps!;
    const isPlain = (page.isChecked && folding === undefined) || steps.isAscii(text, size) === 1;
    if (!isPlain && !page.isChecked) {
      page.check();
      continue;
    }
    let staged: Staged = { bytes: text - from, offsets, count, size };
    if (folding !== undefined && isPlain) steps.foldAscii(text, size);
    else if (folding !== undefined) staged = folded(machine, staged, folding);
    visit(staged, first - start);
    first += count;
  }
}

function folded(machine: Machine, { bytes, offsets, count, size }: Staged, folding: Folding): Staged {
  const cases = folding.table();
  // A capital has at most half as many bytes again.
  const [out, table] = [machine.take(size * 2), machine.take(cases.byteLength)];
  machine.shorts.set(cases, table >>> 1);
  machine.textSteps!.foldText(out, bytes, offsets, count, table);
  return { bytes: out, offsets, count, size: machine.words[(offsets >>> 2) + count] };
}

/** Writes a result for each of some entries of a page. It may be shown entries that no row has, so it must not fail. */
export type EntryWork = (page: Page, start: number, end: number, out: number) => void;

/** What it knows of some entries: how many rows have had them, and the results for the first `done`. */
interface Progress {
  rows: number;
  done: number;
  room: number;
  results: number;
}

/** Computes a function of text for the rows of vectors, by whichever way reads the fewest entries. */
export class EntryCache {
  private readonly known = new WeakMap<Entries, Progress>();

  /** @param width The bytes of a result. */
  constructor(
    private readonly machine: Machine,
    private readonly width: number,
    private readonly work: EntryWork,
  ) {}

  /** Returns the register of the results. */
  of(vector: Vector): number {
    const { machine, width } = this;
    const { count } = vector;
    const entries = vector.form.entries!;
    const progress = this.known.get(entries) ?? { rows: 0, done: 0, room: 0, results: 0 };
    const { length } = entries;
    if (progress.done < length) {
      const { data, low, high } = vector.isSequence ? vector : tightlyBounded(machine, vector);
      // Rows that follow each other through plain text meet each entry once.
      if (!entries.isDictionary && high - low < count * 2 && length > count / 2) {
        const results = this.compute(entries, low, high + 1, machine.take((high - low + 1) * width));
        return vector.isSequence ? results : gathered(machine, width, results - low * width, data, count);
      }
      progress.rows += count;
      this.known.set(entries, progress);
      if (progress.rows * WHOLE_SHARE < length) {
        return this.compute(
          new Entries([entries.take(machine.intsAt(data, count))]),
          0,
          count,
          machine.take(count * width),
        );
      }
      if (length > progress.room) {
        progress.room = Math.max(length, progress.room * 2);
        progress.results = machine.lengthen(progress.results, progress.done * width, progress.room * width, false);
      }
      this.compute(entries, progress.done, length, progress.results + progress.done * width);
      progress.done = length;
    }
    return gathered(machine, width, progress.results, widened(machine, vector).data, count);
  }

  private compute(entries: Entries, start: number, end: number, out: number): number {
    entries.forEachPage(start, end, (page, from, to, at) => this.work(page, from, to, out + at * this.width));
    return out;
  }
}
