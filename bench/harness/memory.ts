import { setImmediate } from 'node:timers/promises';
import { collectGarbage } from './race.js';

/** The memory in use once garbage is gone: the heap, and outside it array buffers and Wasm memories. */
export async function liveMegabytes(): Promise<number> {
  // Buffers are freed a step after their owners, and finalizers need a turn of the event loop.
  for (let pass = 0; pass < 3; pass++) {
    await setImmediate();
    collectGarbage();
  }
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1e6;
}
