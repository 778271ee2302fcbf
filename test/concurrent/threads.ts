import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { build } from 'rolldown';
import { afterAll, afterEach, beforeAll } from 'vitest';

/** Runs the functions of tasks.ts on worker threads. Call it once in a test file. */
export function useThreads() {
  const directory = mkdtempSync(join(tmpdir(), 'hashlinq-threads-'));
  const script = join(directory, 'worker.mjs');
  const workers = new Set<Worker>();
  const input = fileURLToPath(new URL('worker.ts', import.meta.url));
  beforeAll(async () => {
    await build({ input, platform: 'node', output: { file: script } });
  });
  afterEach(async () => {
    await Promise.all([...workers].map((worker) => worker.terminate()));
    workers.clear();
  });
  afterAll(() => rmSync(directory, { recursive: true }));

  /** Starts `count` threads, which begin their task together. Collections among the arguments travel as handles. */
  function start(count: number, task: string, ...args) {
    const arrived = new Int32Array(new SharedArrayBuffer(4));
    const sent = args.map((argument) => argument?.handle ?? argument);
    return Array.from({ length: count }, (_, id) => {
      const worker = new Worker(script, { workerData: { task, id, count, arrived, args: sent } });
      workers.add(worker);
      return worker;
    });
  }

  const resultOf = async (worker: Worker) => (await once(worker, 'message'))[0];
  const run = (count: number, task: string, ...args) => Promise.all(start(count, task, ...args).map(resultOf));
  return { start, run, resultOf, script };
}

export const sharedInts = (length = 1) => new Int32Array(new SharedArrayBuffer(length * 4));
