import type { Plan as Equality, Folding } from '../../comparers/plan.js';
import type { Machine } from '../machine/machine.js';
import { ANYWHERE, AT_END, AT_START } from '../machine/protocol.js';
import { EntryCache, forEachStaged, type Staged } from '../machine/text.js';
import { valuesOf } from '../machine/transfer.js';
import { both, flagVector, rowsWhere, type Vector } from '../machine/vector.js';
import { Entries } from '../storage/entries.js';
import { Page } from '../storage/page.js';
import { literalsOf } from './literals.js';
import { stateOf, type TermScope } from './scope.js';
import type { PlannedTerm, Search } from './term.js';

// Looks for text within text. What lies as strings is searched by JavaScript, and what lies as bytes by the kernel.

const PLACES: Record<Search, number> = { includes: ANYWHERE, startsWith: AT_START, endsWith: AT_END };

const TESTS: Record<Search, (text: string, part: string) => boolean> = {
  includes: (text, part) => text.includes(part),
  startsWith: (text, part) => text.startsWith(part),
  endsWith: (text, part) => text.endsWith(part),
};

/** What a text has to pass. */
interface Sieve {
  readonly test: (text: string) => boolean;
  /** A text that passes has each of these at that place. If `isExact`, that is all there is to it. */
  readonly parts: readonly string[];
  readonly place: number;
  readonly isExact: boolean;
  readonly folding?: Folding | undefined;
}

function capitals(text: string, folding: Folding | undefined): string {
  if (folding === undefined) return text;
  if (/^[ -~]*$/.test(text)) return text.toUpperCase();
  return Array.from(text, (letter) => String.fromCodePoint(folding.codePoint(letter.codePointAt(0)!))).join('');
}

export function searched(scope: TermScope, term: PlannedTerm, texts: Vector): Vector {
  const { context, count } = scope;
  const { machine, externals } = context;
  const { folding } = externals[term.slot] as Equality;
  const [has, place] = [TESTS[term.operation as Search], PLACES[term.operation as Search]];
  const { operation, value } = term.args[1];
  if (operation === 'constant' && value !== null) {
    const make = (): EntryCache => {
      const part = capitals(value as string, folding);
      const test = (text: string): boolean => has(capitals(text, folding), part);
      return sifting(machine, { test, parts: [part], place, isExact: true, folding });
    };
    return flagVector(count, stateOf(context, term, make).of(texts), texts.valid);
  }
  const parts = scope.get(term.args[1]);
  const [left, right] = [valuesOf(machine, texts), valuesOf(machine, parts)] as (string | null)[][];
  const out = machine.take(count);
  for (let row = 0; row < count; row++)
    machine.bytes[out + row] = Number(has(capitals(left[row] ?? '', folding), capitals(right[row] ?? '', folding)));
  return flagVector(count, out, both(machine, texts.valid, parts.valid, count));
}

export function matching(machine: Machine, given: RegExp): EntryCache {
  const pattern = new RegExp(given);
  const test = (text: string): boolean => {
    pattern.lastIndex = 0;
    return pattern.test(text);
  };
  return sifting(machine, { test, parts: literalsOf(pattern), place: ANYWHERE, isExact: false });
}

/** A test of each string, which is made once for an entry that many rows share. */
export function textTest(machine: Machine, test: (text: string) => boolean): EntryCache {
  return sifting(machine, { test, parts: [], place: ANYWHERE, isExact: false });
}

function sifting(machine: Machine, { test, parts, place, isExact, folding }: Sieve): EntryCache {
  const wanted = machine.textSteps === null ? [] : parts.map((part) => keptBytes(machine, part));
  return new EntryCache(machine, 1, (page, start, end, out) => {
    const count = end - start;
    if (wanted.length === 0 || (page.values !== null && folding === undefined)) {
      const texts = page.read(start, end) as string[];
      const { bytes } = machine;
      for (let i = 0; i < count; i++) bytes[out + i] = Number(test(texts[i]));
      return;
    }
    machine.fill(out, 1, count);
    forEachStaged(machine, page, start, end, folding, ({ bytes, offsets, count }, before) => {
      for (const part of wanted)
        machine.textSteps!.keepHaving(out + before, bytes, offsets, count, part.bytes, part.size, place);
    });
    if (isExact) return;
    const found = machine.steps.countFlags(out, count);
    const rows = machine.intsAt(rowsWhere(machine, out, count, found), found);
    const texts = new Entries([page]).read(rows.map((row) => row + start)) as string[];
    for (let i = 0; i < found; i++) machine.bytes[out + rows[i]] = Number(test(texts[i]));
  });
}

function keptBytes(machine: Machine, text: string): Pick<Staged, 'bytes' | 'size'> {
  const { bytes, offsets } = new Page([text]).spansOf(0, 1, 1);
  const address = machine.allocate(offsets[1], false);
  machine.bytes.set(bytes.subarray(0, offsets[1]), address);
  return { bytes: address, size: offsets[1] };
}
