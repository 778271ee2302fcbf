import type { Equatable } from '../../comparers/key-kind.js';
import type { WordLayout } from '../encoding/word-layout.js';
import { UNFIT, wordOf } from '../encoding/words.js';
import type { Lease } from '../kernel/pool.js';
import { ABSENT, IDS, KEY_WORDS, PACKED, REFUSED } from '../kernel/protocol.js';
import { newArray, reused } from '../new-array.js';
import { copyWords, type IdTable, KernelTable, UNENCODABLE, UNREMOVABLE } from './id-table.js';
import type { KeyBatch, Restore } from './key-batch.js';

/** The words of one key. Its getters have all run before the first is written. */
const words = /* @__PURE__ */ new Int32Array(KEY_WORDS);

/** The kernel's table for small keys of one layout. It takes no other key, and removes none. */
export class WordTable extends KernelTable implements IdTable {
  readonly wasteful = false;
  private readonly takesPairs: boolean;

  constructor(
    lease: Lease,
    readonly layout: WordLayout,
  ) {
    super(lease);
    this.takesPairs = layout.plan.kind === 'default' && layout.width === 2 && layout.names === null;
  }

  /** Empties the instance, once, before the table's first use. Says whether there was memory for that. */
  reset(keys: number): boolean {
    const done = this.lease.kernel!.exports.resetWords(keys) === 1;
    this.noticeGrowth();
    return done;
  }

  get count(): number {
    return this.lease.kernel!.exports.wordCount();
  }

  find(key: unknown): number {
    // A plain pair, the commonest composite key, needs no place to be packed in.
    if (
      this.takesPairs &&
      Array.isArray(key) &&
      key.length === 2 &&
      (key as Partial<Equatable>).hashCode === undefined
    ) {
      const first = wordOf(key[0]);
      const second = wordOf(key[1]);
      if (first === UNFIT || second === UNFIT) return UNENCODABLE;
      return this.lease.use()?.exports.findWord(first, second, 0) ?? REFUSED;
    }
    if (!this.layout.pack(key, newArray(KEY_WORDS), words, 0)) return UNENCODABLE;
    return this.lease.use()?.exports.findWord(words[0], words[1], words[2]) ?? REFUSED;
  }

  add(key: unknown): number {
    if (!this.layout.pack(key, newArray(KEY_WORDS), words, 0)) return UNENCODABLE;
    const id = this.lease.use()?.exports.addWord(words[0], words[1], words[2]) ?? REFUSED;
    this.noticeGrowth();
    return id;
  }

  remove(key: unknown): number {
    const id = this.find(key);
    return id > ABSENT ? UNREMOVABLE : id;
  }

  pack(batch: KeyBatch): boolean {
    const { layout } = this;
    const length = batch.count * KEY_WORDS;
    if (batch.form === 'parts' && batch.layout === layout) {
      return layout.packParts(batch.parts, batch.words.fill(0, 0, length), 0, length);
    }
    batch.spellOut();
    if (layout.width > 0) batch.parts = reused(batch.parts, length);
    return layout.packAll(batch.keys, batch.parts, batch.words.fill(0, 0, length), batch.count);
  }

  block(batch: KeyBatch, start: number, adding: boolean, nextId: number): number {
    const { count, fits } = batch;
    const { layout } = this;
    let stop = count;
    for (let i = start; !fits && i < stop; i++) {
      if (batch.words[i * KEY_WORDS] !== UNFIT) continue;
      // Looked up, such a key is absent, unless its comparer finds it invalid.
      if (adding) stop = i;
      else if (layout.width > 0 || typeof batch.keys[i] !== 'string') layout.plan.hash(batch.keyAt(i));
    }
    const kernel = this.lease.use();
    if (kernel === null || stop === start) return start;
    copyWords(batch.words, start * KEY_WORDS, kernel.words, PACKED >> 2, (stop - start) * KEY_WORDS);
    if (!adding) kernel.exports.findWords(stop - start);
    const served = !adding || kernel.exports.addWords(stop - start) === 1;
    this.noticeGrowth();
    if (!served) return start;
    copyWords(kernel.words, IDS >> 2, batch.ids, start, stop - start);
    if (adding && fits && start === 0 && layout.width > 0 && this.wantsRestore(batch, nextId)) {
      batch.restore = partsRestorer(layout, batch.parts.slice());
    }
    return stop;
  }
}

function partsRestorer(layout: WordLayout, parts: readonly unknown[]): Restore {
  return (ids, keys) => {
    for (let i = 0; i < ids.length; i++) keys[ids[i]] = layout.join(parts, i * KEY_WORDS);
  };
}
