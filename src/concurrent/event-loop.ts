// How the asynchronous calls get along with the event loop of their thread.

import type { Region } from '../engine/shared/region.js';
import { NOTHING } from '../engine/shared/shared-ring.js';
import { type Attempt, LONGEST_SLEEP_MS, Signal } from '../engine/shared/signal.js';
import { POLL_MS } from '../engine/shared/waiting.js';
import { IN_WORKERD, TimeSlice } from '../engine/time-slice.js';

/** One for the thread, since a loop may go through many collections. */
const slice = new TimeSlice();
let turn: Promise<void> | undefined;

/**
 * A turn of the event loop, if one is due. Calls that never have to wait would otherwise starve timers and sockets.
 * All calls get the same turn until it has come, so they go on in their order.
 */
export function dueTurn(): Promise<void> | undefined {
  if (turn === undefined && slice.isOver()) {
    turn = slice.end();
    // No other request may get this turn, which never comes if its own request ends first.
    (IN_WORKERD ? Promise.resolve() : turn).then(() => {
      turn = undefined;
    });
  }
  return turn;
}

interface Poller {
  lastSeen: number;
}

/**
 * For workerd, where `Atomics.waitAsync` resumes outside any request, and no request can rely on another to wake it.
 * So each call polls by a timer of its own.
 */
class PollingSignal extends Signal {
  private readonly line = new Set<Poller>();

  override async wait(attempt: Attempt, signal: AbortSignal | undefined): Promise<unknown> {
    const poller = { lastSeen: 0 };
    try {
      for (let polls = 0; ; polls++) {
        if (signal?.aborted) throw signal.reason;
        const result = this.isFirst(poller) ? attempt() : NOTHING;
        if (result !== NOTHING) return result;
        await new Promise((resolve) => setTimeout(resolve, Math.min(polls, POLL_MS)));
      }
    } finally {
      this.line.delete(poller);
    }
  }

  /** A call whose request has ended just stops polling, and so loses its place. */
  private isFirst(poller: Poller): boolean {
    poller.lastSeen = Date.now();
    for (const ahead of this.line.add(poller)) {
      if (ahead === poller) break;
      if (poller.lastSeen - ahead.lastSeen < LONGEST_SLEEP_MS) return false;
      this.line.delete(ahead);
    }
    return true;
  }
}

export function signalFor(region: Region, awaited: 'item' | 'room'): Signal {
  return new (IN_WORKERD ? PollingSignal : Signal)(region, awaited);
}
