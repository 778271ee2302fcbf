import type { Plan } from '../../comparers/plan.js';
import type { Machine } from '../machine/machine.js';
import { ARENA_HEADER, CELL } from '../machine/protocol.js';
import { forEachStaged, type Staged } from '../machine/text.js';
import type { Page } from '../storage/page.js';
import { asLatin1 } from '../storage/text.js';
import { Buckets, type Outlook, roomForKeys } from './buckets.js';
import { ValueIndex } from './value-index.js';

/** Numbers texts, or binary values, under the default equality or an ordinal comparer. The kernel does so by their bytes. */
export class TextIndex {
  count = 0;
  outlook: Outlook = { rows: 0, areDistinct: false };
  private readonly buckets: Buckets;
  private records = 0;
  private room = 0;
  private arena = 0;
  private arenaBytes = 0;
  private seen = 0;
  private strings: ValueIndex | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly plan: Plan,
  ) {
    this.buckets = new Buckets(machine);
  }

  /** Writes the ids of some entries of a page at `out`. */
  write(page: Page, start: number, end: number, out: number, adding: boolean): void {
    this.machine.hashed += end - start;
    if (this.machine.textSteps === null) this.writeStrings(page, start, end, out, adding);
    else this.writeBytes(page, start, end, out, adding);
  }

  private writeStrings(page: Page, start: number, end: number, out: number, adding: boolean): void {
    const { words } = this.machine;
    const texts = page.read(start, end);
    this.strings ??= new ValueIndex(this.plan);
    for (let i = 0; i < texts.length; i++) {
      const text = texts[i];
      const id = this.strings.idOf(typeof text === 'string' ? text : asLatin1(text as Uint8Array), adding);
      words[(out >>> 2) + i] = id;
      if (id === this.count) this.count++;
    }
  }

  private writeBytes(page: Page, start: number, end: number, out: number, adding: boolean): void {
    const { machine, buckets } = this;
    forEachStaged(machine, page, start, end, this.plan.folding, (texts, before) => {
      const { bytes, offsets, count } = texts;
      if (adding || this.room === 0) this.makeRoom(texts);
      const ids = out + before * 4;
      const { records, arena, count: known } = this;
      const { address, bits } = buckets;
      this.count = machine.textSteps!.addTexts(
        ids,
        bytes,
        offsets,
        count,
        address,
        bits,
        records,
        arena,
        known,
        +adding,
      );
    });
  }

  private makeRoom({ count, size }: Staged): void {
    const { machine, buckets } = this;
    const needed = this.count + count;
    if (needed > this.room) {
      this.room = roomForKeys(needed, this.count, this.seen, this.outlook);
      this.records = machine.lengthen(this.records, this.count * CELL, this.room * CELL, false);
    }
    if (needed > buckets.capacity) buckets.reserve(this.room);
    this.seen += count;
    const used = this.arena === 0 ? ARENA_HEADER : machine.words[this.arena >>> 2];
    if (used + size <= this.arenaBytes) return;
    this.arenaBytes = Math.max(used + size * 2, used * 4);
    this.arena = machine.lengthen(this.arena, this.arena && used, this.arenaBytes, false);
    machine.words[this.arena >>> 2] = used;
  }
}
