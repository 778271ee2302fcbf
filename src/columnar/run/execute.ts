import { KernelFull, Machine } from '../machine/machine.js';
import { StoreSink } from '../operators/store.js';
import { appendAtOnce } from '../plan/append.js';
import { sourceRowsOf } from '../plan/plan.js';
import { planOf } from '../plan/planner.js';
import { type Pending, type Relation, relationsOf, type Stored, type WrittenTerm } from '../plan/query.js';
import type { Planned } from '../plan/writer.js';
import type { StoredColumn } from '../storage/column.js';
import { deliver } from './deliver.js';
import { fillIndex } from './lookup.js';
import { meter, type Work } from './pipelines.js';
import { driver, PlanRun } from './run.js';
import { keepSpecimens } from './specimens.js';

/** The driver that never pauses. */
export function atOnce<R>(work: Work<R>): R {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

interface RunOptions {
  /** May hand the run what the caller has already. */
  readonly start?: (run: PlanRun) => void;
  /** Keeps the machine of a run that succeeds. */
  readonly owner?: object;
}

/**
 * Runs a plan in the kernel if that can serve, and otherwise, from the start, in TypeScript.
 *
 * @param finish Makes the result of its last node's rows. A generator function that is made anew for each call costs more
 * than a small query, since each has a hidden class of its own.
 */
export function* execute<R>(
  planned: Planned,
  finish: (run: PlanRun) => Work<R>,
  { start, owner }: RunOptions = {},
): Work<R> {
  const sourceRows = sourceRowsOf(planned.plan);
  meter.planned += sourceRows;
  for (let rows = Math.max(sourceRows, 1); ; rows = 0) {
    const machine = driver.openMachine(rows, owner);
    let isKept = false;
    try {
      const run = new PlanRun(machine, planned);
      start?.(run);
      yield* run.prepare();
      const result = yield* finish(run);
      isKept = owner !== undefined;
      keepSpecimens(sourceRows, runSample);
      return result;
    } catch (error) {
      if (!(error instanceof KernelFull)) throw error;
    } finally {
      if (!isKept) machine.close();
    }
  }
}

/** Its machine is kept with the specimens, and so must be one that no other query can make large. */
export function runSample(planned: Planned): void {
  const run = new PlanRun(new Machine(null), planned);
  atOnce(run.prepare());
  atOnce(deliver(run, 0, () => () => {}));
}

function storedIn(root: Relation): Stored[] {
  return relationsOf(root)[0].filter((each) => each.type === 'stored');
}

/** The same for a query as it was written. It first runs the `memoize`s that it needs, the innermost first, and fills their indexes. */
export function* executeQuery<R>(
  relation: Relation,
  terms: readonly WrittenTerm[],
  finish: (run: PlanRun) => Work<R>,
): Work<R> {
  const sources = storedIn(relation);
  for (const tables = [...sources]; tables.length > 0; ) {
    const table = tables[tables.length - 1];
    const { pending } = table;
    const earlier = pending === null ? [] : storedIn(pending.input).filter((each) => each.pending !== null);
    for (const each of earlier) tables.push(each);
    if (earlier.length > 0) continue;
    tables.pop();
    if (pending !== null) yield* share(table, pending);
  }
  for (const table of sources) {
    for (const index of table.indexes ?? []) {
      if (index.rows.lacksRows(table.length))
        yield* execute(planOf(table, index.key.terms), (run) => fillIndex(run, index));
    }
  }
  return yield* execute(planOf(relation, terms), finish);
}

/** All the queries that need a `memoize` step one run of it, which ends with the last of them. */
function* share(memo: Stored, pending: Pending): Work {
  pending.users++;
  try {
    while (memo.pending !== null) {
      const work = pending.work ?? settle(memo, pending);
      // If it throws, each of the others starts it again, and so gets the error too.
      pending.work = undefined;
      work.next();
      pending.work = work;
      yield;
    }
  } finally {
    if (--pending.users === 0) {
      pending.work?.return();
      pending.work = undefined;
    }
  }
}

function* settle(memo: Stored, { input, terms }: Pending): Work {
  if (appendAtOnce(memo)) return;
  [memo.length, memo.columns] = yield* executeQuery(input, terms, (run) => store(run, 0));
  memo.pending = null;
}

/** Gives the result as columns that outlive the run. `extraBytes` is what the caller will spend on each row. */
export function* store(run: PlanRun, extraBytes: number): Work<[length: number, StoredColumn[]]> {
  const sink = new StoreSink(run, run.plan.outputs, extraBytes);
  yield* run.feed(run.root, sink);
  return [sink.rows, sink.columns()];
}
