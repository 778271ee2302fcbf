import { Memo } from '../query/operators/memoize.js';
import type { Run } from '../query/pipeline.js';
import { AsyncQueryIterator } from './iterator.js';
import type { Scope } from './scope.js';

/** Reads its source in an enumeration of its own, which the abort of one reader does not disturb. */
export class AsyncMemo<T> extends Memo<T> {
  private readonly iterator: AsyncIterator<T>;
  /** The read under way, which all readers that have caught up wait for. */
  private reading: Promise<void> | null = null;

  constructor(source: Scope<T>) {
    super();
    this.iterator = new AsyncQueryIterator(source);
  }

  readMore(run: Run): void {
    const known = this.items.length;
    run.wait = async () => {
      // Another reader may have been served before the driver came to this wait.
      if (this.items.length === known && this.end === null) this.reading ??= this.read();
      await this.reading;
    };
  }

  private async read(): Promise<void> {
    await this.iterator.next().then(this.keep, this.fail);
    this.reading = null;
  }
}
