import { arqueroQueries } from '../contestants/arquero.js';
import { DOTNET_JOBS, runDotnet } from '../contestants/dotnet.js';
import { duckDbQueries } from '../contestants/duckdb.js';
import { arrayPipeline, handWritten } from '../contestants/hand.js';
import { hashlinqQuery, type Keying } from '../contestants/hashlinq.js';
import { type Job, type Query, readResult } from '../contestants/job.js';
import { ixQueries, linqQueries, lodashQueries } from '../contestants/libraries.js';
import type { KeyKind } from '../data/keys.js';
import { type Data, generate, type Layout } from '../data/tables.js';
import type { Cell, Contestant, Entry, Race, Target } from '../harness/cell.js';
import { race } from '../harness/race.js';

export interface RowCellOptions {
  readonly title?: string;
  readonly targets?: readonly Target[];
  /** Who races beside hashlinq and the hand-written code. The others are slow, and enter on request. */
  readonly field?: readonly Contestant[];
  /** Replaces hashlinq's usual selector and comparer for the kind of key. */
  readonly keying?: () => Keying;
}

export const LIBRARIES: readonly Contestant[] = ['linq', 'ix', 'lodash'];
export const EVERYONE: readonly Contestant[] = ['ts', ...LIBRARIES, 'arquero', 'duckdb', 'dotnet'];

/** 1000 as `1k`, 1000000 as `1M`. */
export function sizeName(count: number): string {
  return count >= 1e6 ? `${count / 1e6}M` : count >= 1e3 ? `${count / 1e3}k` : String(count);
}

function rowRace(job: Job, kind: KeyKind, { inputs, renew }: Data, options: RowCellOptions): Race {
  const { form } = kind;
  const rows = inputs[0].outer.length;
  const enter = (query: Query, unordered = false): Entry<unknown[]> => ({
    run: () => inputs.map((tables) => query(tables)),
    read: (results) =>
      results.length === 1
        ? readResult(job, results[0])
        : results.flatMap((result) => Array.from(readResult(job, result))),
    unordered,
  });
  const hashlinq = () => enter(hashlinqQuery(job, form, options.keying?.()));

  const entrants: Race['entrants'] = {
    hashlinq,
    ts: hashlinq,
    hand: () => enter(handWritten(job, kind)),
    linq: async () => enter((await linqQueries(form))[job]),
    ix: async () =>
      job === 'distinctBy' && inputs.length === 1
        ? { skipped: 'its `distinct` is quadratic' }
        : enter((await ixQueries(form))[job]),
    // lodash groups into an object, which lists integer keys in ascending order.
    lodash: async () => enter((await lodashQueries(form))[job], job === 'countBy' || job === 'groupBy'),
  };
  if (job === 'pipeline') entrants.array = () => enter(arrayPipeline);
  if (inputs.length === 1 && DOTNET_JOBS.includes(job)) entrants.dotnet = () => runDotnet(job, form, inputs[0]);
  if (job === 'join' || job === 'countBy') {
    entrants.arquero = async () => enter((await arqueroQueries(form))[job], true);
    entrants.duckdb = async () => enter((await duckDbQueries(form))[job], true);
  }
  return { entrants, rows, queries: inputs.length, reset: renew, fresh: kind.fresh };
}

/** A cell in which every contestant runs one query on arrays of row objects. */
export function rowCell(
  id: string,
  job: Job,
  kind: KeyKind,
  source: Layout | (() => Promise<Data>),
  options: RowCellOptions = {},
): Cell {
  const load = typeof source === 'function' ? source : () => generate(source, kind);
  return {
    id,
    title: options.title,
    unit: 'ms',
    targets: options.targets ?? [],
    onRequest: EVERYONE.filter((name) => !options.field?.includes(name)),
    run: (runOptions) => race(async () => rowRace(job, kind, await load(), options), runOptions),
  };
}
