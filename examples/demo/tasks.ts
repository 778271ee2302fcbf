// Both ends of the page's calls to its workers.
import type { Progress, ReadOptions } from './files/table.js';

type Tasks = Record<string, (input: never, onProgress: Progress) => unknown>;

export interface Failure {
  readonly message: string;
  /** The option that may settle it. */
  readonly option?: keyof ReadOptions;
}

interface Listener<R> {
  progress(fraction: number): void;
  result(result: R): void;
  failure(failure: Failure): void;
}

/** In a worker: runs each task that the page asks for. */
export function serve(tasks: Tasks): void {
  addEventListener('message', async ({ data: [name, input] }: MessageEvent<[string, never]>) => {
    try {
      postMessage(['result', await tasks[name](input, (fraction) => postMessage(['progress', fraction]))]);
    } catch (error) {
      postMessage(['failure', { message: (error as Failure).message, option: (error as Failure).option }]);
    }
  });
}

/** In the page: gives a worker one task at a time. Of each owner's tasks only the latest is run, or heard. */
export class TaskQueue<T extends Tasks> {
  private worker: Worker | undefined;
  private queue = Promise.resolve();
  private readonly latest = new Map<object, unknown>();

  constructor(private readonly script: string) {}

  run<N extends keyof T>(owner: object, name: N, input: Parameters<T[N]>[0], to: Listener<Awaited<ReturnType<T[N]>>>) {
    this.latest.set(owner, to);
    const send = (done: () => void): void => {
      const hear = ([kind, value]: [keyof typeof to, unknown]): void => {
        if (kind !== 'progress') done();
        if (this.latest.get(owner) === to) to[kind](value as never);
      };
      this.worker ??= new Worker(this.script, { type: 'module' });
      this.worker.onmessage = ({ data }) => hear(data);
      this.worker.onerror = () => {
        this.worker = undefined;
        hear(['failure', { message: 'The page’s worker has failed. Reload the page.' }]);
      };
      this.worker.postMessage([name, input]);
    };
    this.queue = this.queue.then(() => (this.latest.get(owner) === to ? new Promise(send) : undefined));
  }

  cancel(owner: object): void {
    this.latest.delete(owner);
  }

  /** Drops all tasks. The next one gets a new worker. */
  stop(): void {
    this.latest.clear();
    this.worker?.terminate();
    this.worker = undefined;
    this.queue = Promise.resolve();
  }
}
