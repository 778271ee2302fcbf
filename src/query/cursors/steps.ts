import { settled } from '../../checks/promises.js';
import { CallSite, FEW_ROWS, textOf } from '../../engine/loops/inlining.js';
import { keepWhere, mapEach, runSteps, type Step } from '../../engine/loops/template.js';
import { Block, type Cursor, Query, type Room, type Run, STOP, type Stop } from '../pipeline.js';
import { plugIn } from '../plug-in.js';
import { Maker } from './maker.js';
import { RefillTrial } from './refill-trial.js';

// `where`, `select` and the like fuse into one cursor that takes each element through all of them in turn.
// That keeps their callbacks in exact order even inside a block, and a long chain needs no stack.

/** A filter may keep next to nothing, so until it has run, no more than this many elements are prepared for. */
const UNTRIED_FILTER = 2 ** 17;

type Callback = (item: unknown, index: number) => unknown;

export function filterStep<T>(source: Query<T>, predicate: (item: T, index: number) => unknown): Query<T> {
  return new Steps(source, withoutRadix(predicate as Callback), true);
}

export function mapStep<T, R>(source: Query<T>, selector: (item: T, index: number) => R, use = ''): Query<R> {
  return new Steps(source, withoutRadix(selector as Callback), false, use);
}

/** `parseInt` would take the index for a radix. Any other callback that has a second parameter may be asking for it. */
export function withoutRadix<F>(callback: F): F {
  // biome-ignore lint/correctness/useParseIntRadix: a text that starts with 0x stays hexadecimal
  return callback === Number.parseInt ? (((text: string) => Number.parseInt(text)) as F) : callback;
}

/** The last step of a chain. */
export class Steps<T> extends Query<T> {
  /** What the first step reads. */
  readonly source: Query<unknown>;
  readonly previous: Steps<unknown> | null;
  readonly mapsOnly: boolean;
  readonly filtersOnly: boolean;

  constructor(
    source: Query<unknown>,
    readonly callback: Callback,
    readonly filters: boolean,
    /** The terminal that the step is for. Two on one field have selectors of the same text, which want a loop each. */
    readonly use = '',
  ) {
    super();
    this.previous = source instanceof Steps ? source : null;
    this.source = this.previous === null ? source : this.previous.source;
    this.mapsOnly = !filters && (this.previous === null || this.previous.mapsOnly);
    this.filtersOnly = filters && (this.previous === null || this.previous.filtersOnly);
  }

  /** @param isInspected Whether a fold will look into the elements that are objects. */
  open(run: Run, isInspected = false): Cursor<T> {
    return plugIn.fuse(new StepsCursor(this.source.open(run), run, this.link(), this, isInspected), run);
  }

  override knownCount(): number {
    return this.mapsOnly ? this.source.knownCount() : -1;
  }

  override get indexed(): boolean {
    return this.mapsOnly && this.source.indexed;
  }

  override at(index: number): T {
    let item = this.source.at(index);
    for (let step: Step | null = this.link(); step !== null; step = step.next) {
      const callback = step.callback;
      item = callback(item, index);
    }
    return item as T;
  }

  /** The steps from first to last, each with a fresh index. */
  private link(): Step {
    let first: Step = { callback: this.callback, filters: this.filters, next: null, index: 0 };
    for (let steps = this.previous; steps !== null; steps = steps.previous) {
      first = { callback: steps.callback, filters: steps.filters, next: first, index: 0 };
    }
    return first;
  }
}

export class StepsCursor<T> extends Maker<unknown, T> {
  trial: RefillTrial | null;
  /** What is left of a block of the source. */
  rest: Block<unknown> | null = null;
  private kept = 0;
  private site: CallSite | null = null;

  constructor(
    source: Cursor<unknown>,
    run: Run,
    readonly first: Step,
    private readonly steps: Steps<T>,
    private readonly isInspected: boolean,
  ) {
    super(source, run);
    this.trial = steps.filtersOnly ? null : new RefillTrial();
  }

  next(): T | Stop {
    elements: for (;;) {
      let item = this.rest === null ? this.source.next() : this.takeFrom(this.rest);
      if (item === STOP) return STOP;
      for (let step: Step | null = this.first; step !== null; step = step.next) {
        const callback = step.callback;
        const result = callback(item, step.index++);
        if (!step.filters) item = result;
        else if (!settled('A predicate', result, item)) continue elements;
      }
      this.kept++;
      return item as T;
    }
  }

  override block(ahead: boolean, room?: Room<T>): Block<T> | null {
    // Without `ahead`, the consumer has no callbacks.
    return ahead || this.isInspected ? super.block(ahead, room) : this.makeBlock(ahead, room, false);
  }

  protected makeBlock(ahead: boolean, room: Room<T> | undefined, single: boolean): Block<T> | null {
    for (;;) {
      const block = this.rest !== null && this.rest.start < this.rest.end ? this.rest : this.source.block(ahead);
      if (block === null) return null;
      const { items, start } = block;
      const { first, steps } = this;
      const { index } = first;
      const end = single && steps.mapsOnly ? start + 1 : block.end;
      const output = this.openBlock(end - start, room);
      let loop = first.next !== null ? runSteps : first.filters ? keepWhere : mapEach;
      if (end - start >= FEW_ROWS) {
        this.site ??= new CallSite(
          first.callback,
          (first.next === null ? '' : textOf(first.next.callback)) + steps.use,
        );
        loop = this.site.loop(loop, end - start);
      }
      output.end = loop(items, start, end, first, output.items, output.start, single ? output.start + 1 : -1);
      if (first.next === null) first.index += Math.min(end, Math.max(items.length, start)) - start;
      const reached = start + first.index - index;
      this.rest = reached < Math.min(block.end, items.length) ? new Block(items, reached, block.end) : null;
      this.kept += output.end - output.start;
      if (output.end > output.start) return output;
    }
  }

  override checkFits(held: number): void {
    if (this.steps.mapsOnly && this.rest === null) this.source.checkFits(held);
  }

  override expected(): number {
    const seen = this.first.index;
    const { rest } = this;
    const rows = this.source.expected() + (rest === null ? 0 : rest.end - rest.start);
    if (seen > (rest === null ? 0 : FEW_ROWS)) return Math.ceil((rows * this.kept) / seen);
    return this.steps.mapsOnly ? rows : Math.min(rows, UNTRIED_FILTER);
  }

  private takeFrom(rest: Block<unknown>): unknown {
    // A callback may shorten the source array.
    if (rest.start < Math.min(rest.end, rest.items.length)) return rest.items[rest.start++];
    this.rest = null;
    return this.source.next();
  }
}
