import { describe } from '../checks/describe.js';
import { InvalidOperationError } from '../checks/errors.js';
import { kindOf } from './key-kind.js';
import type { Plan } from './plan.js';

// Keys are held without a copy, so code that fills one object again for each key would lose entries. Remembering every
// key would cost as much as copying it. But such code gives itself away: each key is, or holds, an object of the key
// before. So a watch remembers just the first key and those that share an object, and refuses one that then changes.
// Code that takes turns between objects, or hides one deep in its keys, shows no such sign. But it changes an earlier key,
// so that is looked for in samples: the first key of all, and one of each block.

type Fields = Record<string, unknown>;

/** Rows may share an object that never changes. After each so many checks in vain, one more key goes unchecked. */
const PATIENCE = 64;
/** Rows that serve as keys may be wide, while a key that is put together from parts is not. */
const MAX_PARTS = 6;
/** A selector that takes turns between up to so many objects has come back to its first before it is cleared. */
export const TURNS = 3;

/** Watches the keys of one collection, or of one selector in one run. */
export abstract class KeyWatch {
  /** Whether a selector has made enough keys that share nothing, and so needs no more watching. */
  isCleared = false;
  private last: object | null = null;
  private watched: object | null = null;
  private snapshot: unknown;
  private checks = 0;
  private wait = 0;
  private isJustChecked = false;
  private apart = 0;
  /** The first key that was held. It is checked after ever longer pauses, whatever the later keys are. */
  private first: object | null = null;
  private firstSnapshot: unknown;
  private calls = 0;
  private firstDue = 2;

  /** What `differs` will need, or `undefined` if no change could matter. */
  protected abstract remember(key: object): unknown;
  protected abstract differs(key: object, snapshot: unknown): boolean;

  /** Throws if the watched key has changed. A collection calls it before it changes anything itself. */
  check(): void {
    const { watched, first } = this;
    if (first !== null && ++this.calls === this.firstDue) {
      this.firstDue += this.firstDue >> 1;
      this.verify(first, this.firstSnapshot);
    }
    if (watched === null || --this.wait >= 0) return;
    this.wait = Math.floor(this.checks++ / PATIENCE);
    this.isJustChecked = true;
    this.verify(watched, this.snapshot);
  }

  /** Selects the rest of a block, and throws if that changes `key`, which was selected just before. */
  guard(key: unknown, selectRest: () => void): void {
    const snapshot = typeof key === 'object' && key !== null ? attempt(() => this.remember(key)) : undefined;
    selectRest();
    this.verify(key as object, snapshot);
  }

  /** `check`, for a search that would take a changed key for itself, and so never get to `hold` it again. */
  meet(key: unknown): void {
    if (typeof key !== 'object') return;
    this.check();
    if (this.watched === null && shares(key, this.last, 2) && --this.wait < 0) this.watch(this.last!);
  }

  /** Hears of a key that is held from now on. */
  hold(key: unknown): void {
    if (typeof key !== 'object' || key === null) return;
    const isFirst = this.checks === 0;
    const isSuspect = isFirst || shares(key, this.last, 2);
    this.last = key;
    if (!isSuspect) this.watched = null;
    else if (this.watched === null ? --this.wait < 0 : this.isJustChecked) this.watch(key);
    if (isFirst) [this.first, this.firstSnapshot] = [this.watched, this.snapshot];
  }

  /** Hears of a key that its owner may change from now on. Without one, that goes for all. */
  release(key?: unknown): void {
    if (key === undefined || key === this.last) this.last = null;
    if (key === undefined || key === this.watched) this.watched = null;
    if (key === undefined || key === this.first) this.first = null;
  }

  /** Hears of what a selector has just returned. Says whether it wants the next key too. */
  follow(key: unknown): boolean {
    if (this.isCleared) return false;
    if (typeof key !== 'object' || key === null) return mayPrecedeObjects(key) || this.last !== null;
    // Between two checks, one object could take another value and come back.
    if (key === this.last) this.wait = 0;
    this.check();
    if (this.last === null) this.watch(key);
    else if (!shares(key, this.last, 2)) this.isCleared = ++this.apart >= TURNS;
    else if (key !== this.watched && this.isJustChecked) this.watch(key);
    this.isCleared ||= this.watched === null;
    this.last = key;
    return !this.isCleared;
  }

  /** Selects the key that `first` is to be compared with. Neither is held beyond that. */
  selectSecond<T, K>(first: K, select: (item: T) => K, item: T): K {
    if (this.isCleared) return select(item);
    try {
      this.follow(first);
      const second = select(item);
      this.follow(second);
      return second;
    } finally {
      this.release();
    }
  }

  private verify(key: object, snapshot: unknown): void {
    if (snapshot === undefined || !attempt(() => this.differs(key, snapshot))) return;
    this.watched = this.first = null;
    throw changedKey(key);
  }

  private watch(key: object): void {
    this.snapshot = attempt(() => this.remember(key));
    this.watched = this.snapshot === undefined ? null : key;
    this.isJustChecked = false;
    this.checks++;
  }
}

/** Remembers a key by its hash, which covers just what its comparer looks at. */
export class HashWatch extends KeyWatch {
  constructor(private readonly plan: Plan) {
    super();
  }

  protected remember(key: object): number | undefined {
    const { kind } = this.plan;
    return kind === 'reference' || (kind === 'default' && kindOf(key) === 'reference')
      ? undefined
      : this.plan.hash(key);
  }

  protected differs(key: object, hash: unknown): boolean {
    return this.plan.hash(key) !== hash;
  }
}

/** Whether a selector that gave this key first is worth a watch. */
export function mayPrecedeObjects(key: unknown): boolean {
  return typeof key === 'object' || key === undefined;
}

export function changedKey(key: unknown): InvalidOperationError {
  return new InvalidOperationError(
    `A key was changed to ${describe(key)} while a collection or a query held it. Make a new object for each key, ` +
      'such as new Date(day) or [a, b], or delete a key before you change it',
  );
}

/** A key that its comparer refuses is reported where it is used, and not by a watch. */
function attempt<R>(action: () => R): R | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Whether two keys are one object, or have one in the same place. */
export function shares(a: unknown, b: unknown, depth: number): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (a === b || depth === 0) return a === b;
  if (Array.isArray(a)) {
    for (let i = 0; i < a.length && i < MAX_PARTS; i++) {
      if (typeof a[i] === 'object' && shares(a[i], (b as unknown[])[i], depth - 1)) return true;
    }
    return false;
  }
  // Two views may lie on one buffer, but asking a small one for its buffer is slow.
  if (a.constructor !== Object) return ArrayBuffer.isView(a);
  let parts = 0;
  for (const name in a) {
    const part = (a as Fields)[name];
    if (typeof part === 'object' && shares(part, (b as Fields)[name], depth - 1)) return true;
    if (++parts === MAX_PARTS) break;
  }
  return false;
}
