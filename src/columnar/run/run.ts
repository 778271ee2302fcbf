import { type Range, rangeOf } from '../expressions/range.js';
import type { Space } from '../machine/space.js';
import type { Term } from '../plan/plan.js';

/** What the cursors of one query share while it runs. */
export class Run {
  /** What it has made, for `keepSpecimens`. */
  readonly parts: unknown[] = [];
  private readonly ids = new Map<Term, number>();
  private readonly numbers = new Map<unknown, number>();
  private readonly ranges = new Map<Term, Range | null>();
  private readonly states = new Map<number, unknown>();

  /** @param rows How many its sources have in all. */
  constructor(
    readonly space: Space,
    readonly rows: number,
  ) {}

  /** A number that terms share if they are written alike, so that they are computed once. */
  idOf(term: Term): number {
    let id = this.ids.get(term);
    if (id === undefined) {
      const { operation, args, value, kind } = term;
      const spelling = `${operation} ${kind} ${args.map((arg) => this.idOf(arg))} ${this.numberOf(value)} ${Object.is(value, -0)}`;
      id = this.numberOf(operation === 'column' ? term : spelling);
      this.ids.set(term, id);
    }
    return id;
  }

  rangeOf(term: Term): Range | null {
    if (!this.ranges.has(term)) this.ranges.set(term, rangeOf(term));
    return this.ranges.get(term)!;
  }

  /** What a term keeps from block to block. */
  stateOf<S>(term: Term, make: () => S): S {
    const id = this.idOf(term);
    if (!this.states.has(id)) this.states.set(id, make());
    return this.states.get(id) as S;
  }

  private numberOf(value: unknown): number {
    if (!this.numbers.has(value)) this.numbers.set(value, this.numbers.size);
    return this.numbers.get(value)!;
  }
}
