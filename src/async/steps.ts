import { isThenable } from '../checks/promises.js';
import { Maker } from '../query/cursors/maker.js';
import { RefillTrial } from '../query/cursors/refill-trial.js';
import { withoutRadix } from '../query/cursors/steps.js';
import { Block, type Cursor, Query, type Run, STOP } from '../query/pipeline.js';
import { Pending } from './pending.js';
import type { AsyncRun } from './run.js';

// The `where` and `select` that can stop halfway through an element to await a callback. A run of them is one cursor,
// and a callback that returns no promise causes none.

export type StepCallback = (item: unknown, index: number) => unknown;

export class AwaitedSteps extends Query<unknown> {
  constructor(
    private readonly input: Query<unknown>,
    private readonly callback: StepCallback,
    private readonly operator: 'where' | 'select',
  ) {
    super();
  }

  open(run: Run): Cursor<unknown> {
    let first: Step | null = null;
    let query: Query<unknown> = this;
    for (; query instanceof AwaitedSteps; query = query.input) {
      first = { callback: withoutRadix(query.callback), filters: query.operator === 'where', index: 0, next: first };
    }
    return new AwaitedStepsCursor(query.open(run), run, first!);
  }
}

interface Step {
  readonly callback: StepCallback;
  readonly filters: boolean;
  readonly next: Step | null;
  index: number;
}

/** An element that waits for the result of one step. */
interface Suspended {
  readonly item: unknown;
  readonly step: Step;
  readonly result: Pending;
}

/** In the place of an element that was dropped or suspended. */
const NOTHING: unique symbol = /* @__PURE__ */ Symbol('nothing');

function onlyFilters(first: Step): boolean {
  let step: Step | null = first;
  while (step?.filters) step = step.next;
  return step === null;
}

class AwaitedStepsCursor extends Maker<unknown, unknown> {
  declare protected readonly run: AsyncRun;
  trial: RefillTrial | null;
  private suspended: Suspended | null = null;
  /** What is left of a block in which an element was suspended. */
  private rest: Block<unknown> | null = null;
  private kept = 0;
  /** `run.opened` at the last element. */
  private opened = -1;

  constructor(
    source: Cursor<unknown>,
    run: Run,
    private readonly first: Step,
  ) {
    super(source, run);
    this.trial = onlyFilters(first) ? null : new RefillTrial();
  }

  next(): unknown {
    while (!this.run.pauses()) {
      const item = this.suspended === null ? this.begin() : this.resume(this.suspended);
      if (item === NOTHING) continue;
      if (item === STOP) break;
      this.kept++;
      this.opened = this.run.opened;
      return item;
    }
    return STOP;
  }

  protected makeBlock(ahead: boolean, _room: unknown, single: boolean): Block<unknown> | null {
    const { run, first } = this;
    while (this.suspended === null && !run.isDue()) {
      const block = this.rest ?? this.source.block(ahead);
      if (block === null) break;
      const { items, end } = block;
      const most = single || (ahead && this.opened !== run.opened) ? 1 : end - block.start;
      const results = new Array<unknown>(this.rest === null ? most : 0);
      let count = 0;
      let position = block.start;
      while (count < most && position < end && position < items.length && this.suspended === null && !run.due) {
        const item = this.pass(items[position++], first);
        if (item !== NOTHING) results[count++] = item;
      }
      this.keepRest(block, position);
      this.kept += count;
      if (count === 0) continue;
      this.opened = run.opened;
      return new Block(results, 0, count);
    }
    return null;
  }

  override expected(): number {
    const toCome = this.source.expected() + (this.rest === null ? 0 : this.rest.end - this.rest.start);
    // One more than was seen and kept: a guess of 0 would put a join on the table made for single keys.
    return Math.ceil((toCome * (this.kept + 1)) / (this.first.index + 1));
  }

  private begin(): unknown {
    const rest = this.rest;
    const item = rest === null ? this.source.next() : rest.items[rest.start];
    if (rest !== null) this.keepRest(rest, rest.start + 1);
    return item === STOP ? STOP : this.pass(item, this.first);
  }

  private resume({ item, step, result }: Suspended): unknown {
    const value = result.poll(this.run);
    if (value === STOP) return STOP;
    this.suspended = null;
    if (!step.filters) return this.pass(value, step.next);
    return value ? this.pass(item, step.next) : NOTHING;
  }

  /** Takes an element through the steps from `start` on. */
  private pass(element: unknown, start: Step | null): unknown {
    let item = element;
    for (let step = start; step !== null; step = step.next) {
      const callback = step.callback;
      const result = callback(item, step.index++);
      if (isThenable(result)) {
        this.suspended = { item, step, result: new Pending(result) };
        return NOTHING;
      }
      if (!step.filters) item = result;
      else if (!result) return NOTHING;
    }
    return item;
  }

  private keepRest({ items, end }: Block<unknown>, position: number): void {
    // A callback may shorten the source array.
    this.rest = position < Math.min(end, items.length) ? new Block(items, position, end) : null;
  }
}
