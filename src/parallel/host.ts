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

// workerd has this function, but at some compatibility dates not these modules.
const { process } = globalThis as {
  process?: { getBuiltinModule?<N extends keyof NodeModules>(name: N): NodeModules[N] | undefined };
};

export function coreCount(): number {
  return (
    process?.getBuiltinModule?.('node:os')?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1
  );
}

/** Resolves when the worker is ready. `onEnd` hears if it ends afterwards. */
export async function startThread(onEnd: (thread: Thread) => void): Promise<Thread> {
  const node = process?.getBuiltinModule?.('node:worker_threads');
  if (node !== undefined) {
    // Deno's `parentPort` is no `MessagePort`, and cannot be polled.
    const text = `const { parentPort: port, receiveMessageOnPort } = require('node:worker_threads');
      const poll = port instanceof MessagePort ? () => receiveMessageOnPort(port)?.message : null;${workerText()}`;
    return readyInNode(new node.Worker(text, { eval: true, execArgv: [] }), onEnd);
  }
  if (typeof Worker === 'undefined') throw new Error('this runtime has none. Node needs version 20.16 or later');
  const url = URL.createObjectURL(
    new Blob([`const port = self, poll = null;${workerText()}`], { type: 'text/javascript' }),
  );
  try {
    return await readyInPage(new Worker(url), onEnd);
  } catch {
    // WebKit's constructor throws, and Chromium sends an event.
    throw new Error("the page refused it. A Content Security Policy needs 'worker-src blob:'");
  } finally {
    URL.revokeObjectURL(url);
  }
}

function readyInNode(worker: NodeWorker, onEnd: (thread: Thread) => void): Promise<Thread> {
  return new Promise((resolve, reject) => {
    worker.on('error', reject);
    worker.on('exit', () => {
      reject(new Error('it ended at once'));
      onEnd(worker);
    });
    worker.on('message', () => {
      worker.unref();
      resolve(worker);
    });
  });
}

function readyInPage(worker: Worker, onEnd: (thread: Thread) => void): Promise<Thread> {
  return new Promise((resolve, reject) => {
    worker.onerror = (event) => {
      reject(event);
      onEnd(worker);
    };
    worker.onmessage = () => resolve(worker);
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
