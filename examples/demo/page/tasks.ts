import type { Progress } from '../files/table.js';
import type { Failure, Reply, Tasks } from '../files/worker.js';

export type Result<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;

interface Listener<R> {
  readonly progress: Progress;
  result(result: R): void;
  failure(failure: Failure): void;
}

let worker: Worker | undefined;
let queue = Promise.resolve();

/** A line of tasks for the worker, of which only the latest counts: an earlier one is skipped, or goes unheard. */
export class Lane {
  private latest: unknown;

  run<Name extends keyof Tasks>(name: Name, input: Parameters<Tasks[Name]>[0], listener: Listener<Result<Name>>): void {
    this.latest = listener;
    const send = (done: () => void): void => {
      const hear = (reply: Reply): void => {
        if (!('progress' in reply)) done();
        if (this.latest !== listener) return;
        if ('progress' in reply) listener.progress(reply.progress);
        else if ('result' in reply) listener.result(reply.result as Result<Name>);
        else listener.failure(reply.failure);
      };
      worker ??= new Worker('files-worker.js', { type: 'module' });
      worker.onmessage = ({ data }) => hear(data);
      worker.onerror = () => {
        worker = undefined;
        hear({ failure: { message: 'The worker that reads the files has failed. Reload the page.' } });
      };
      worker.postMessage([name, input]);
    };
    queue = queue.then(() => (this.latest === listener ? new Promise(send) : undefined));
  }

  cancel(): void {
    this.latest = undefined;
  }
}
