import { ABSENT } from '../kernel/protocol.js';
import { UNSETTLED } from './js-table.js';
import { KeyStore, NEVER, reentered } from './key-store.js';
import { REMOVED } from './refill.js';
import { TapeTable } from './tape-table.js';
import { WordTable } from './word-table.js';

/** The work of an index on one key at a time. */
export class SingleKeys<K, V> extends KeyStore<K, V> {
  /** The id of a key, or `ABSENT`. */
  find(key: K): number {
    // Short enough to be inlined into a caller's loop.
    const id = this.js === null ? UNSETTLED : this.js.findQuickly(key);
    return id === UNSETTLED ? this.findGuarded(key) : id;
  }

  private findGuarded(key: K): number {
    if (typeof key !== 'object' && this.inert) return this.findNow(key);
    this.busy++;
    try {
      return this.findNow(key);
    } finally {
      this.busy--;
    }
  }

  /** The id of a key, which is added if it is new. `size` tells whether it was. */
  add(key: K): number {
    const usual = this.busy === 0 && !this.sparse && this.count < this.reviewAt;
    return usual && typeof key !== 'object' && this.inert ? this.addNow(key) : this.addGuarded(key);
  }

  private addGuarded(key: K): number {
    if (this.busy > 0) throw reentered();
    if (this.sparse && this.find(key) === ABSENT) this.compact();
    this.busy++;
    try {
      if (this.count >= this.reviewAt) this.review(key);
      return this.addNow(key);
    } finally {
      this.busy--;
    }
  }

  /** Removes a key and returns the id that it had, or `ABSENT`. */
  remove(key: K): number {
    if (this.busy > 0) throw reentered();
    this.busy++;
    let id: number;
    try {
      id = this.removeNow(key);
    } finally {
      this.busy--;
    }
    if (id === ABSENT) return id;
    const keys = this.keys;
    keys[id] = REMOVED;
    if (this.values !== null) (this.values as unknown[])[id] = 0;
    this.size--;
    while (this.first < this.count && keys[this.first] === REMOVED) this.first++;
    // Renumbering waits for the next new key: iterators survive deletions, but not additions.
    this.sparse ||=
      this.count > this.size * 2 + 32 ||
      (typeof key !== 'number' && this.wasm instanceof TapeTable && this.wasm.wasteful);
    return id;
  }

  protected findNow(key: K): number {
    if (this.wasm === null) return this.js!.find(key);
    const id = this.wasm.find(key);
    if (id >= ABSENT) return id;
    return this.recover(id, key, false) ? this.js!.find(key) : ABSENT;
  }

  protected addNow(key: K): number {
    const next = this.count;
    if (next >= this.keys.length) this.reserve(next + 1);
    let id: number;
    for (;;) {
      id = this.wasm === null ? this.js!.add(key, next) : this.wasm.add(key);
      if (id >= 0) break;
      this.recover(id, key, true);
    }
    if (id === next) {
      this.keys[id] = key;
      this.count++;
      this.size++;
      this.version = (this.version + 1) & NEVER;
    }
    return id;
  }

  private removeNow(key: K): number {
    if (this.wasm instanceof WordTable) {
      if (this.findNow(key) === ABSENT) return ABSENT;
      if (this.wasm !== null) this.move(this.wasm.lease);
    }
    this.packs = false;
    const id = this.wasm instanceof TapeTable ? this.wasm.remove(key) : this.js!.remove(key);
    if (id >= ABSENT) return id;
    return this.recover(id, key, false) ? this.js!.remove(key) : ABSENT;
  }
}
