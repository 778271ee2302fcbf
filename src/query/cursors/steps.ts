import { settled } from '../../checks/promises.js';
import { CallSite, FEW_ROWS, textOf } from '../../engine/loops/inlining.js';
import { keepWhere, mapEach, runSteps, type Step } from '../../engine/loops/template.js';
import { type Block, type Cursor, Query, type Room, type Run, STOP, Stage, type Stop } from '../pipeline.js';
import { plugIn } from '../plug-in.js';

// `where`, `select` and the like fuse into one cursor that takes each element through all of them in turn.
// That keeps their callbacks in exact order even inside a block, and a long chain needs no stack.

/** A filter may keep next to nothing, so until it has run, no more than this many elements are prepared for. */
const UNTRIED_FILTER = 2 ** 17;

type Callback = (item: unknown, index: number) => unknown;

export function filterStep<T>(source: Query<T>, predicate: (item: T, index: number) => unknown): Query<T> {
  return new Steps(source, predicate as Callback, true);
}

export function mapStep<T, R>(source: Query<T>, selector: (item: T, index: number) => R, use = ''): Query<R> {
  return new Steps(source, selector as Callback, false, use);
}

/** The last step of a chain. */
export class Steps<T> extends Query<T> {
  /** What the first step reads. */
  readonly source: Query<unknown>;
  readonly previous: Steps<unknown> | null;
  private readonly mapsOnly: boolean;

  constructor(
    source: Query<unknown>,
    readonly callback: Callback,
    readonly filters: boolean,
    /** The terminal that the step is for. Two on one field have selectors of the same text, which want a loop each. */
    private readonly use = '',
  ) {
    super();
    this.previous = source instanceof Steps ? source : null;
    this.source = this.previous === null ? source : this.previous.source;
    this.mapsOnly = !filters && (this.previous === null || this.previous.mapsOnly);
  }

  open(run: Run): Cursor<T> {
    return plugIn.fuse(new StepsCursor(this.source.open(run), run, this.link(), this.mapsOnly, this.use), run);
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

export class StepsCursor<T> extends Stage<unknown, T> {
  private kept = 0;
  private site: CallSite | null = null;

  constructor(
    source: Cursor<unknown>,
    run: Run,
    readonly first: Step,
    private readonly mapsOnly: boolean,
    private readonly use: string,
  ) {
    super(source, run);
  }

  next(): T | Stop {
    elements: for (;;) {
      let item = this.source.next();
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
    for (;;) {
      const block = this.source.block(ahead);
      if (block === null) return null;
      const { items, start, end } = block;
      const output = this.openBlock(end - start, room);
      const { first } = this;
      let loop = first.next !== null ? runSteps : first.filters ? keepWhere : mapEach;
      if (end - start >= FEW_ROWS) {
        this.site ??= new CallSite(first.callback, (first.next === null ? '' : textOf(first.next.callback)) + this.use);
        loop = this.site.loop(loop, end - start);
      }
      output.end = loop(items, start, end, first, output.items, output.start);
      first.index += Math.min(end, Math.max(items.length, start)) - start;
      this.kept += output.end - output.start;
      if (output.end > output.start) return output;
    }
  }

  override checkFits(held: number): void {
    if (this.mapsOnly) this.source.checkFits(held);
  }

  override expected(): number {
    const seen = this.first.index;
    const rows = this.source.expected();
    if (seen > 0) return Math.ceil((rows * this.kept) / seen);
    return this.mapsOnly ? rows : Math.min(rows, UNTRIED_FILTER);
  }
}
