import { workerText } from '../engine/generated/worker-text.js';

// Starts workers from text, which is the one way that needs no file, and so no setting of a bundler.

export interface Thread {
  postMessage(message: unknown): void;
  terminate(): unknown;
}

/** What it needs of `node:worker_threads`, which Bun and Deno have too. */
interface NodeWorker extends Thread {
  on(event: string, listener: (value: unknown) => void): void;
  unref(): void;
}

interface NodeModules {
  'node:worker_threads': { Worker: new (text: string, options: object) => NodeWorker };
  'node:os': { availableParallelism(): number };
}

const { process } = globalThis as {
  process?: { getBuiltinModule?<N extends keyof NodeModules>(name: N): NodeModules[N] };
};

export function coreCount(): number {
  return (
    process?.getBuiltinModule?.('node:os').availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1
  );
}

/** Resolves when the worker is ready. `onEnd` hears if it ends afterwards. */
export function startThread(onEnd: (thread: Thread) => void): Promise<Thread> {
  const node = process?.getBuiltinModule?.('node:worker_threads');
  return new Promise((resolve, reject) => {
    if (node !== undefined) {
      const text = `const port = require('node:worker_threads').parentPort;${workerText()}`;
      const worker = new node.Worker(text, { eval: true, execArgv: [] });
      worker.on('error', reject);
      worker.on('exit', () => {
        reject(new Error('it ended at once'));
        onEnd(worker);
      });
      worker.on('message', () => {
        worker.unref();
        resolve(worker);
      });
      return;
    }
    if (typeof Worker === 'undefined') throw new Error('this runtime has none. Node needs version 20.16 or later');
    const url = URL.createObjectURL(new Blob([`const port = self;${workerText()}`], { type: 'text/javascript' }));
    const worker = new Worker(url);
    worker.onerror = () => {
      reject(new Error("the page refused it. A Content Security Policy needs 'worker-src blob:'"));
      onEnd(worker);
    };
    worker.onmessage = () => {
      URL.revokeObjectURL(url);
      resolve(worker);
    };
  });
}

/** A page's main thread may not. */
export function mayWait(): boolean {
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 1, 0);
    return true;
  } catch {
    return false;
  }
}
