import { setImmediate, setTimeout } from 'node:timers/promises';
import { measureMemory } from 'node:vm';

const WAIT_MS = 10;
const MAX_WAIT_MS = 1000;

/**
 * Runs a full collection of the kind that V8 starts by itself, which is how `measureMemory` works. A forced `gc()`
 * also drops the hidden class of every object with no live instance, and the optimized code that knew it, so that
 * each sample of a library would start with compiling.
 */
export async function collectGarbage(): Promise<void> {
  // The collection advances in tasks that do not keep the event loop awake.
  const awake = setInterval(() => {}, 1);
  await measureMemory({ execution: 'eager' });
  clearInterval(awake);
  await untilIdle();
}

/** Other threads sweep for a while after a collection, and would halve the speed of whoever ran next. */
async function untilIdle(): Promise<void> {
  for (let waited = 0; waited < MAX_WAIT_MS; waited += WAIT_MS) {
    const before = process.cpuUsage();
    await setTimeout(WAIT_MS);
    const { user, system } = process.cpuUsage(before);
    if (user + system < WAIT_MS * 300) return;
  }
}

/** The memory in use once garbage is gone: the heap, and outside it array buffers and Wasm memories. */
export async function liveMegabytes(): Promise<number> {
  if (!globalThis.gc) throw new Error('The benchmark worker needs node --expose-gc.');
  // Buffers are freed a step after their owners, and finalizers need a turn of the event loop.
  for (let pass = 0; pass < 3; pass++) {
    await setImmediate();
    globalThis.gc();
  }
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1e6;
}
