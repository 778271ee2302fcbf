import { checkInteger, checkOptions, outOfRange } from '../checks/arguments.js';
import { InvalidOperationError } from '../checks/errors.js';
import { Snapshot } from '../query/cursors/snapshot.js';
import { withoutRadix } from '../query/cursors/steps.js';
import { type Cursor, type Query, STOP, Stage } from '../query/pipeline.js';
import { Pending } from './pending.js';
import type { AsyncRun } from './run.js';
import { asyncQuery } from './sources.js';
import { AwaitedSteps, type StepCallback } from './steps.js';
import type { ConcurrencyOptions } from './types.js';

/** A `select` whose calls overlap as far as its options say. For `forEach`, it may leave out results. */
export function overlapped(
  operation: 'select' | 'forEach',
  source: Query<unknown>,
  selector: StepCallback,
  options: ConcurrencyOptions = {},
): Query<unknown> {
  checkOptions(operation, 'options', options, ['concurrency']);
  const { concurrency = 1 } = options;
  if (concurrency !== Infinity) checkInteger(operation, 'concurrency', concurrency);
  if (concurrency < 1) throw outOfRange(operation, 'concurrency', 'one or more', concurrency);
  if (concurrency === 1) return new AwaitedSteps(source, selector, 'select');
  return asyncQuery(
    (run) => new OverlapCursor(source.open(run), run, withoutRadix(selector), concurrency, operation === 'select'),
  );
}

/**
 * Waits for its source and for its oldest call at once. So it begins the source's waits itself, and leaves the source
 * alone until each is over. Calls start only in `next()`, and so never after the query has ended.
 */
class OverlapCursor extends Stage<unknown, unknown> {
  declare protected readonly run: AsyncRun;
  /** By index: those that are running or wait to be read. An error of the source takes its turn among them. */
  private readonly calls = new Map<number, Pending>();
  private started = 0;
  private served = 0;
  private isReading = false;
  private previous: unknown;
  /** That item, if it is the first object or has come twice in a row, and what it held when the source was asked for the next. */
  private repeated: object | null = null;
  private snapshot: Snapshot | null = null;
  /** Whether the source has ended, or anything has failed. */
  private isOver = false;
  /** Ends the wait in hand, when a call or a read settles. */
  private wake = (): void => {};

  constructor(
    source: Cursor<unknown>,
    run: AsyncRun,
    private readonly selector: StepCallback,
    private readonly concurrency: number,
    /** Otherwise a call that has succeeded gives up its place at once, and only errors take turns. */
    private readonly keepsResults: boolean,
  ) {
    super(source, run);
  }

  next(): unknown {
    const { run, calls } = this;
    while (!this.isOver && !this.isReading && calls.size < this.concurrency) {
      if (run.pauses()) return STOP;
      try {
        this.startCall();
      } catch (error) {
        this.fail(error);
      }
    }
    while (this.served < this.started && !calls.has(this.served)) this.served++;
    const oldest = calls.get(this.served);
    if (oldest === undefined && this.isOver) return STOP;
    const result = oldest === undefined ? STOP : oldest.poll(run);
    if (result !== STOP) calls.delete(this.served++);
    else {
      // The driver may begin the wait later, so it has to hear of a change from now on.
      const change = new Promise<void>((resolve) => {
        this.wake = resolve;
      });
      run.wait = () => change;
    }
    return result;
  }

  override close(): void {
    this.isOver = true;
    super.close();
  }

  private startCall(): void {
    const { run, selector } = this;
    if (this.repeated !== null) this.snapshot ??= new Snapshot(this.repeated);
    const item = this.source.next();
    const { wait } = run;
    run.wait = null;
    if (item !== STOP) {
      this.refuseRefill(item);
      this.add(Promise.resolve(selector(item, this.started)));
    } else if (wait === null) this.isOver = true;
    else this.read(wait);
  }

  /** A source that fills one object again would change it under the calls that are still running. */
  private refuseRefill(item: unknown): void {
    const isRepeated = typeof item === 'object' && item === this.previous;
    if (isRepeated && this.snapshot?.hasChanged()) {
      throw new InvalidOperationError(
        'The source filled one object again, while calls with a concurrency may still hold it. Copy each row first, ' +
          'as in select((row) => ({ ...row }))',
      );
    }
    this.repeated = typeof item === 'object' && (isRepeated || this.started === 0) ? item : null;
    this.previous = item;
    this.snapshot = null;
  }

  private async read(wait: () => Promise<unknown>): Promise<void> {
    this.isReading = true;
    try {
      await wait();
    } catch (error) {
      this.fail(error);
    }
    this.isReading = false;
    this.wake();
  }

  private add(result: Promise<unknown>): void {
    const index = this.started++;
    this.calls.set(index, new Pending(result));
    const succeed = (): void => {
      if (!this.keepsResults) this.calls.delete(index);
      this.wake();
    };
    const fail = (): void => {
      this.isOver = true;
      this.wake();
    };
    result.then(succeed, fail);
  }

  private fail(error: unknown): void {
    this.isOver = true;
    this.add(Promise.reject(error));
  }
}
