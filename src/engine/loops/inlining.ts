import { copiesOf } from '../generated/loop-copies.js';

// Hands out the copies of the loops of template.ts. All copies are the same code, so the choice never changes a result.

/** A new copy starts in the interpreter, so a callback has to have seen this many rows to be worth one. */
export const HOT_ROWS = 2 ** 16;
/** Fewer rows do not repay finding the copy. */
export const FEW_ROWS = 48;
/** How many callbacks are watched at a time. */
const MAX_CANDIDATES = 512;

class Pool<F> {
  readonly taken = new Map<string, F>();
  readonly rowsSeen = new Map<string, number>();
  free: F[] | null = null;
}

const pools = /* @__PURE__ */ new Map<unknown, Pool<unknown>>();

/** Whether any callback has proved hot. */
export let isHot = false;

/**
 * The version of a loop to run on `rows` rows with a callback: a copy of its own once it is hot, and otherwise, or when
 * the copies have run out, the shared one.
 *
 * Each run of a query makes its closures anew, so a callback is known by its source text. `variant` tells apart uses of
 * one text that take different ways through the loop.
 */
export function inlined<F>(loop: F, callback: (...parts: never[]) => unknown, rows: number, variant = ''): F {
  if (rows < FEW_ROWS) return loop;
  let pool = pools.get(loop) as Pool<F> | undefined;
  if (pool === undefined) {
    pool = new Pool();
    pools.set(loop, pool);
  }
  const text = textOf(callback) + variant;
  const copy = pool.taken.get(text);
  if (copy !== undefined || pool.free?.length === 0) return copy ?? loop;
  if (provesHot(pool.rowsSeen, text, rows, HOT_ROWS)) {
    isHot = true;
    pool.free ??= copiesOf(loop) as F[];
    pool.taken.set(text, pool.free.pop()!);
  }
  return loop;
}

/** Counts some more rows for a candidate. Says whether it has now seen `enough`, and then forgets it. */
export function provesHot(rowsSeen: Map<string, number>, name: string, rows: number, enough: number): boolean {
  const seen = (rowsSeen.get(name) ?? 0) + rows;
  if (rowsSeen.size === MAX_CANDIDATES) rowsSeen.clear();
  rowsSeen.set(name, seen);
  return seen >= enough && rowsSeen.delete(name);
}

/** One callback in one run of an operator. It asks for a loop only until it has been given a copy. */
export class CallSite {
  private template: unknown = null;
  private chosen: unknown = null;

  constructor(
    private readonly callback: (...parts: never[]) => unknown,
    private readonly variant = '',
  ) {}

  loop<F>(template: F, rows: number): F {
    if (template !== this.template || template === this.chosen) {
      this.template = template;
      this.chosen = inlined(template, this.callback, rows, this.variant);
    }
    return this.chosen as F;
  }
}

export function textOf(callback: (...parts: never[]) => unknown): string {
  return Function.prototype.toString.call(callback);
}
