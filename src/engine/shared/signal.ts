import { ITEM_SIGNAL, ROOM_SIGNAL } from './protocol.js';
import type { Region } from './region.js';
import { NOTHING } from './shared-ring.js';
import { outwait, whenChanged } from './waiting.js';

/** A step that does not wait. It gives NOTHING if it must be made again later. */
export type Attempt = () => unknown;

interface Waiter {
  readonly attempt: Attempt;
  readonly resolve: (result: unknown) => void;
  readonly reject: (reason: unknown) => void;
}

/** A sleeper looks again after this long unasked, in case the thread that should have woken it was terminated. */
export const LONGEST_SLEEP_MS = 250;

/** Repeats attempts on a ring whenever it may have got an item, or room. */
export class Signal {
  private readonly words: Int32Array;
  private readonly index: number;
  /** Only the first of them makes attempts, so that one thread's calls succeed in the order in which it made them. */
  private readonly waiters = new Set<Waiter>();
  private stopWaiting: (() => void) | undefined;

  constructor(region: Region, awaited: 'item' | 'room') {
    this.words = region.words;
    this.index = (awaited === 'item' ? ITEM_SIGNAL : ROOM_SIGNAL) >> 2;
  }

  /** Blocks until an attempt succeeds, or gives NOTHING after `timeout` ms. */
  block(attempt: Attempt, timeout: number): unknown {
    let result = attempt();
    if (result !== NOTHING || timeout === 0) return result;
    const deadline = performance.now() + timeout;
    for (;;) {
      const seen = this.announce();
      result = attempt();
      const left = deadline - performance.now();
      if (result !== NOTHING || left <= 0) return result;
      outwait(this.words, this.index, seen, Math.min(left, LONGEST_SLEEP_MS));
    }
  }

  /** Gives the result of the attempt that succeeds, or a promise of it. After an abort, none is made. */
  wait(attempt: Attempt, signal: AbortSignal | undefined): unknown {
    if (signal?.aborted) throw signal.reason;
    const result = this.waiters.size === 0 ? attempt() : NOTHING;
    return result === NOTHING ? this.waitInLine(attempt, signal) : result;
  }

  private async waitInLine(attempt: Attempt, signal: AbortSignal | undefined): Promise<unknown> {
    let waiter: Waiter;
    const settled = new Promise((resolve, reject) => {
      waiter = { attempt, resolve, reject };
    });
    const abort = (): void => {
      this.waiters.delete(waiter);
      waiter.reject(signal!.reason);
      if (this.waiters.size === 0) this.stopWaiting?.();
    };
    signal?.addEventListener('abort', abort);
    this.waiters.add(waiter!);
    if (this.waiters.size === 1) this.serve();
    try {
      return await settled;
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  /** Asks to be woken. It comes before the attempt, so that no change can slip in between that and the sleep. */
  private announce(): number {
    return Atomics.or(this.words, this.index, 1) | 1;
  }

  private serve(): void {
    const seen = this.announce();
    for (const waiter of this.waiters) {
      try {
        const result = waiter.attempt();
        if (result === NOTHING) {
          this.stopWaiting = whenChanged(this.words, this.index, seen, LONGEST_SLEEP_MS, () => this.serve());
          return;
        }
        waiter.resolve(result);
      } catch (error) {
        waiter.reject(error);
      }
      this.waiters.delete(waiter);
    }
  }
}
