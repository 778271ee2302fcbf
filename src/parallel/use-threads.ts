import { checkInteger, outOfRange } from '../checks/arguments.js';
import { engineChoice, threadStatus } from '../engine/configuration.js';
import { crew } from './crew.js';
import { installDriver } from './driver.js';
import { coreCount, mayWait, startThread } from './host.js';
import { dropSpare, openSharedMachine } from './machines.js';

const MAX_THREADS = 64;
/** A job that sums floats has no more ranges than this. */
const MAX_DEFAULT_THREADS = 16;

/** Calls take effect in their order. */
let latest: Promise<unknown> = Promise.resolve();

/**
 * Lets large queries on tables use several threads, with no change to their code or their results. Synchronous results use
 * them wherever a thread may wait, and on a page's main thread only the asynchronous ones do. Workers keep no process alive.
 *
 * @param count Includes this thread, so 1 ends the workers. The default is the number of cores, up to 16.
 * @returns The number of threads that will serve. Without workers or shared memory that is 1, and `engineStatus()` says why.
 * @example
 * ```ts
 * await useThreads(2); // => 2
 * await useThreads(1); // => 1
 * ```
 */
export async function useThreads(count: number = Math.min(coreCount(), MAX_DEFAULT_THREADS)): Promise<number> {
  checkInteger('useThreads', 'count', count);
  if (count < 1 || count > MAX_THREADS) throw outOfRange('useThreads', 'count', `from 1 to ${MAX_THREADS}`, count);
  const resized = latest.then(() => resize(count));
  latest = resized;
  return resized;
}

async function resize(count: number): Promise<number> {
  const { threads } = crew;
  let reason = count === 1 ? undefined : refusal();
  const workers = reason === undefined ? count - 1 : 0;
  for (const thread of [...threads].slice(workers)) {
    threads.delete(thread);
    thread.terminate();
  }
  for (const start of await Promise.allSettled(Array.from({ length: workers - threads.size }, hire)))
    if (start.status === 'rejected') reason = `a worker could not start: ${start.reason?.message}`;
  crew.mayWait = threads.size > 0 && mayWait();
  return announce(reason);
}

async function hire(): Promise<void> {
  crew.threads.add(await startThread((thread) => crew.threads.delete(thread) && announce('a worker has died')));
}

function announce(reason: string | undefined): number {
  const threads = crew.threads.size + 1;
  threadStatus.latest = reason !== undefined ? { threads, reason } : threads > 1 ? { threads } : {};
  installDriver();
  if (threads === 1) dropSpare();
  return threads;
}

function refusal(): string | undefined {
  if (engineChoice() === 'js') return 'threads need the Wasm kernel, and the engine is configured as "js"';
  if (typeof SharedArrayBuffer === 'undefined')
    return 'there is no shared memory. A page needs the headers "Cross-Origin-Opener-Policy: same-origin" and "Cross-Origin-Embedder-Policy: require-corp"';
  try {
    openSharedMachine().close();
  } catch (error) {
    return `the runtime refused a kernel on shared memory: ${error}`;
  }
}
