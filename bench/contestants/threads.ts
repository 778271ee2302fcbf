import { Worker } from 'node:worker_threads';
import { inRepository } from '../harness/paths.js';

/** How many requests an owner thread has before it at once, as it would under a busy service. */
const IN_FLIGHT = 256;

/** A thread that runs the orders of thread.js, and answers each in turn. */
export class Thread {
  private readonly worker = new Worker(inRepository('bench/contestants/thread.js'));

  /** Sends a message for each of `count` requests, and gives the sum of the answers. */
  askEach(count: number, request: (index: number) => unknown[]): Promise<number> {
    const { worker } = this;
    return new Promise((resolve, reject) => {
      let [sent, answered, sum] = [0, 0, 0];
      const receive = (answer: number | undefined): void => {
        sum = (sum + (answer ?? 0)) | 0;
        if (sent < count) worker.postMessage(request(sent++));
        if (++answered < count) return;
        worker.off('message', receive).off('error', reject);
        resolve(sum);
      };
      worker.on('message', receive).on('error', reject);
      while (sent < Math.min(count, IN_FLIGHT)) worker.postMessage(request(sent++));
    });
  }

  ask(...request: unknown[]): Promise<number> {
    return this.askEach(1, () => request);
  }
}
