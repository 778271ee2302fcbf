import { Worker } from 'node:worker_threads';
import type { ConcurrentDictionary } from 'hashlinq/concurrent';
import type { Page, Place } from './page.js';

/** tsx does not follow a program into its threads, so each has it load worker.ts. Compiled code would not need this. */
const LOADER = `import('tsx/esm/api').then((tsx) => tsx.tsImport('./worker.ts', ${JSON.stringify(import.meta.url)}))`;

/** Threads that enrich pages from one table. The error of a thread ends the service, as one of its own would. */
export class Pool {
  private readonly threads: { readonly worker: Worker; readonly waiting: ((answer: string) => void)[] }[];

  constructor(size: number, byCode: ConcurrentDictionary<string, Place>) {
    this.threads = Array.from({ length: size }, () => {
      const worker = new Worker(LOADER, { eval: true, workerData: byCode.handle });
      const waiting: ((answer: string) => void)[] = [];
      worker.on('message', (answer: string) => waiting.shift()!(answer));
      return { worker, waiting };
    });
  }

  /** Gives the page to the thread that has least to do. */
  enrich(page: Page): Promise<string> {
    const { worker, waiting } = this.threads.reduce((a, b) => (b.waiting.length < a.waiting.length ? b : a));
    worker.postMessage(page);
    return new Promise((resolve) => waiting.push(resolve));
  }

  close(): void {
    for (const { worker } of this.threads) worker.terminate();
  }
}
