import { checkOptionalFunction } from '../../arguments.js';
import { isEqualityComparer } from '../../comparers/equality.js';
import { ABSENT } from '../../engine/keys/key-index.js';
import { newArray } from '../../engine/new-array.js';
import { JoinCursor } from '../cursors/join-rows.js';
import { type JoinSides, JoinStage, joinSides } from '../cursors/join-stage.js';
import { Block, Deferred, type Query, type Run, STOP, type Stop } from '../pipeline.js';

type Combine<R> = (outer: unknown, inner: unknown) => R;

function pair(outer: unknown, inner: unknown): unknown {
  return [outer, inner];
}

/** Whether a comparer stands where the optional result selector would. */
function isShifted(result: unknown, comparer: unknown): boolean {
  return comparer === undefined && typeof result === 'object' && isEqualityComparer(result);
}

function resultSelector<R>(operation: string, result: unknown): Combine<R> {
  checkOptionalFunction(operation, 'resultSelector', result);
  return (result ?? pair) as Combine<R>;
}

export function join<O, I, K, R>(
  kind: 'join' | 'leftJoin' | 'rightJoin' | 'fullJoin',
  outer: Query<O>,
  inner: Query<I>,
  outerKey: (row: O) => K,
  innerKey: (row: I) => K,
  result?: unknown,
  comparer?: unknown,
): Query<R> {
  if (isShifted(result, comparer)) return join(kind, outer, inner, outerKey, innerKey, undefined, result);
  const sides = joinSides(kind, outer, inner, outerKey, innerKey, comparer);
  const combine = resultSelector<R>(kind, result);
  if (kind === 'rightJoin') {
    const swapped = { outer: inner, inner: outer, outerKey: innerKey, innerKey: outerKey, plan: sides.plan };
    return new Deferred((run) => new JoinCursor(swapped, run, 'outer', (right, left) => combine(left, right)));
  }
  const unmatched = kind === 'join' ? 'none' : kind === 'leftJoin' ? 'outer' : 'both';
  return new Deferred((run) => new JoinCursor(sides, run, unmatched, combine));
}

export function groupJoin<O, I, K, R>(
  outer: Query<O>,
  inner: Query<I>,
  outerKey: (row: O) => K,
  innerKey: (row: I) => K,
  result: unknown,
  comparer: unknown,
  wrap: (matches: Query<I>) => unknown,
): Query<R> {
  if (isShifted(result, comparer)) return groupJoin(outer, inner, outerKey, innerKey, undefined, result, wrap);
  const sides = joinSides('groupJoin', outer, inner, outerKey, innerKey, comparer);
  const combine = resultSelector<R>('groupJoin', result);
  return new Deferred((run) => new GroupJoinCursor(sides, run, (row, matches) => combine(row, wrap(matches))));
}

class GroupJoinCursor<O, I, K, R> extends JoinStage<O, I, K, R> {
  constructor(
    sides: JoinSides<O, I, K>,
    run: Run,
    private readonly result: (row: O, matches: Query<I>) => R,
  ) {
    super(sides, run);
  }

  next(): R | Stop {
    const row = this.nextOuter();
    return row === STOP ? STOP : this.result(row, this.inner!.group(this.probe(row)));
  }

  override block(): Block<R> | null {
    const block = this.outerBlock();
    if (block === null) return null;
    const ids = this.probeBlock(block);
    const results = newArray<R>(block.end - block.start);
    for (let i = 0; i < results.length; i++)
      results[i] = this.result(block.items[block.start + i], this.inner!.group(ids[i]));
    return new Block(results, 0, results.length);
  }
}

export function filterJoin<O, I, K>(
  kind: 'semiJoin' | 'antiJoin',
  outer: Query<O>,
  inner: Query<I>,
  outerKey: (row: O) => K,
  innerKey: (row: I) => K,
  comparer?: unknown,
): Query<O> {
  const sides = joinSides(kind, outer, inner, outerKey, innerKey, comparer);
  return new Deferred((run) => new FilterJoinCursor(sides, run, kind === 'semiJoin'));
}

class FilterJoinCursor<O, I, K> extends JoinStage<O, I, K, O> {
  constructor(
    sides: JoinSides<O, I, K>,
    run: Run,
    private readonly keepsMatches: boolean,
  ) {
    super(sides, run);
  }

  next(): O | Stop {
    for (;;) {
      const row = this.nextOuter();
      if (row === STOP || (this.probe(row) !== ABSENT) === this.keepsMatches) return row;
    }
  }

  override block(): Block<O> | null {
    for (let block = this.outerBlock(); block !== null; block = this.outerBlock()) {
      const { items, start } = block;
      const rows = block.end - start;
      const ids = this.probeBlock(block);
      const kept = newArray<O>(rows);
      let count = 0;
      for (let i = 0; i < rows; i++) if ((ids[i] !== ABSENT) === this.keepsMatches) kept[count++] = items[start + i];
      if (count > 0) return new Block(kept, 0, count, true);
    }
    return null;
  }
}
