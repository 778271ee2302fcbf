import { InvalidOperationError } from '../checks/errors.js';

// A readline interface has one iterator for life. After `return()` that gives the lines which it happens to hold, and
// loses the rest. So a query that ends early leaves it running, and the next one reads on.

interface Readline extends AsyncIterable<unknown> {
  readonly closed?: boolean;
  readonly question: unknown;
  readonly input: {
    readonly isTTY?: boolean;
    readonly readableDidRead?: boolean;
    readonly readableEnded?: boolean;
    readonly destroyed?: boolean;
    readonly errored?: unknown;
    on(event: 'close', listener: () => void): void;
  };
  listenerCount(event: 'line'): number;
  on(event: 'line', listener: () => void): void;
  resume(): void;
}

type Result = IteratorResult<unknown>;

const DONE: Result = { done: true, value: undefined };
/** Node pauses an interface whose iterator holds more lines than this. */
const FULL = 1024;

export function isReadline(source: object): source is Readline {
  return typeof (source as Readline).question === 'function' && typeof (source as Readline).input?.on === 'function';
}

const all = /* @__PURE__ */ new WeakMap<Readline, Lines>();

/** It listens from the first call on. */
export function linesOf(source: Readline): Lines {
  return all.get(source) ?? all.set(source, new Lines(source)).get(source)!;
}

class Lines {
  private readonly iterator: AsyncIterator<unknown>;
  /** The reads that were under way when their query ended. */
  private readonly ahead: Promise<Result>[] = [];
  /** Whether the last query ended early, and none has begun since. */
  private wasLeft = false;
  private isCutOff = false;
  private held = 0;

  constructor(private readonly source: Readline) {
    this.iterator = listen(source);
    source.on('line', () => {
      this.held++;
      this.giveWay();
    });
  }

  read(): AsyncIterator<unknown> {
    let reading: Promise<Result> | null = null;
    this.wasLeft = false;
    return {
      next: async () => {
        if (this.isCutOff) {
          throw new InvalidOperationError(
            "readline: after a query left it, the lines went on to another 'line' listener. To keep them, use memoize()",
          );
        }
        if (this.ahead.length === 0) this.held--;
        reading = this.ahead.shift() ?? this.iterator.next();
        const result = await reading;
        reading = null;
        return result;
      },
      return: async () => {
        if (reading !== null) this.ahead.push(reading);
        this.wasLeft = true;
        this.giveWay();
        return DONE;
      },
    };
  }

  /** A full iterator that nobody reads must not hold up other listeners than itself and the count of its lines. */
  private giveWay(): void {
    const { source } = this;
    if (!this.wasLeft || this.held <= FULL || this.isCutOff || source.listenerCount('line') <= 2) return;
    this.isCutOff = true;
    this.iterator.return?.();
    source.resume();
  }
}

/** The iterator ends only when the interface closes, and has to be told where that is never going to happen. */
function listen(lines: Readline): AsyncIterator<unknown> {
  const { input } = lines;
  const listeners = lines.listenerCount('line');
  const iterator = lines[Symbol.asyncIterator]();
  if (lines.listenerCount('line') === listeners) return iterator;

  const fail = (cause: string): unknown => iterator.throw?.(new InvalidOperationError(`readline: ${cause}`));
  const cutOff = (): unknown => lines.closed || fail('the input was destroyed before its end');
  const over = lines.closed || input.readableEnded;
  // A person types a line when asked for one. Any other input comes in chunks, whose lines are emitted to nobody.
  if (input.readableDidRead && (over || (!input.isTTY && listeners === 0))) {
    fail(
      'lines were emitted before the query got the interface. Pass it to fromAsync as soon as it is created, ' +
        'or, to start from here, pass lines[Symbol.asyncIterator]()',
    );
  } else if (over) iterator.return?.();
  else if (input.destroyed) cutOff();
  else input.on('close', () => input.errored || cutOff());
  return iterator;
}
