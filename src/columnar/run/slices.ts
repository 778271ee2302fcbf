import { reasonOf } from '../../checks/signals.js';
import { TimeSlice } from '../../engine/time-slice.js';
import { meter, type Work } from './pipelines.js';

// The driver that lets the event loop turn. Each query waits for its own turns, and never for a promise of another: in
// Cloudflare's runtime, whatever a request waits for ends with it.

/**
 * The options of the asynchronous results of a table.
 *
 * @example
 * ```ts
 * const options: QueryOptions = { signal: AbortSignal.timeout(1000) };
 * await table({ id: [1, 2] }).countAsync(options); // => 2
 * ```
 */
export interface QueryOptions {
  /** Ends the query, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** Gets a share that grows from 0 to 1. */
  readonly onProgress?: ((share: number) => void) | undefined;
}

/** Further queries wait before they take any memory. */
const MAX_RUNNING = 8;
/** What a query reports when it has read its sources, but has more to do. */
const READ_SHARE = 0.99;

let running = 0;
let slices = 0;

export async function inSlices<R>(work: Work<R>, { signal, onProgress }: QueryOptions): Promise<R> {
  const slice = new TimeSlice();
  const turn = async (): Promise<void> => {
    if (!signal?.aborted) await slice.end();
    if (signal?.aborted) throw reasonOf(signal);
  };
  // If none of the running queries has had a slice in a whole turn, their requests have been cancelled.
  for (let seen = -1; running >= MAX_RUNNING && seen !== slices; await turn()) seen = slices;
  running++;
  try {
    for (let [read, planned, share] = [0, 0, 0]; ; slices++) {
      await turn();
      slice.sharers = running;
      meter.read = read;
      meter.planned = planned;
      meter.isSliced = true;
      let step = work.next();
      while (!step.done && !slice.isOver()) step = work.next();
      meter.isSliced = false;
      ({ read, planned } = meter);
      share = step.done ? 1 : Math.max(share, Math.min(read / (planned + 1), READ_SHARE));
      onProgress?.(share);
      if (step.done) return step.value;
    }
  } finally {
    meter.isSliced = false;
    running--;
    slices++;
    work.return(undefined as R);
  }
}
