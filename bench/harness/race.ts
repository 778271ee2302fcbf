import { configure } from 'hashlinq';
import { Bench } from 'tinybench';
import { forgetShared } from '../data/shared.js';
import {
  BUILDS,
  type Contestant,
  type Entry,
  type Outcomes,
  PEERS,
  type Race,
  type RunOptions,
  summarize,
} from './cell.js';
import { agree, type Checksum, checksumOf } from './checksum.js';
import { excuse, LACKING } from './excuses.js';
import { collectGarbage } from './memory.js';
import { warmUpLibrary } from './warm-up.js';

/** From this size on, a turn is one sample on a collected heap. Below it, a turn is as many as fit in `TURN_MS`. */
const LARGE_ROWS = 100_000;
const TURN_MS = 10;
const WARM_UP_MS = 80;
/** Rounds go on past the minimum until they have taken this long, preparation included. */
const ROUNDS_MS = process.env.BENCH_SMOKE ? 0 : 1000;
const MAXIMUM_ROUNDS = 15;
const USUAL_ROUNDS = 3;
/** A contestant gets no more turns once its samples add up to this. Asking for rounds lifts the limit, except for peers. */
const ENOUGH_MS = { peer: 300, ts: 1000, other: 2000 };
/** A first run this long has spent next to none of its time on compiling, so it counts as a sample. */
const SELF_WARMING_MS = 300;

/** Selects the engine that a contestant stands for. */
function useEngineOf(contestant: Contestant): void {
  configure({ engine: contestant === 'ts' ? 'js' : contestant === 'wasm' ? 'wasm' : 'auto' });
}

class Runner {
  readonly samples: number[] = [];
  readonly isPeer: boolean;
  /** For each turn: the processor's time over that of the clock. */
  readonly busyCores: number[] = [];
  spentMs = 0;
  checksum?: Checksum;

  constructor(
    readonly name: Contestant,
    readonly entry: Entry,
  ) {
    this.isPeer = PEERS.includes(name);
  }

  async warmUp(): Promise<void> {
    useEngineOf(this.name);
    await this.entry.run();
  }

  /** Samples for `time` ms, at least once, and checks the last result. */
  async takeTurn(time: number, prepare?: () => void): Promise<number[]> {
    const { name, entry } = this;
    let result: unknown;
    const runSync = (): void => {
      result = entry.run();
    };
    const runAsync = async (): Promise<void> => {
      result = await entry.run();
    };
    const beforeEach = (): void => {
      result = undefined;
      prepare?.();
    };

    useEngineOf(name);
    const bench = new Bench({ time, iterations: 1, warmup: false, retainSamples: true, throws: true });
    bench.add(name, entry.async ? runAsync : runSync, { async: entry.async === true, beforeEach });
    const [usage, start] = [process.cpuUsage(), performance.now()];
    const [task] = entry.async ? await bench.run() : bench.runSync();
    const { user, system } = process.cpuUsage(usage);
    this.busyCores.push((user + system) / 1000 / (performance.now() - start));
    if (task.result.state !== 'completed') throw new Error(`${name} ended as '${task.result.state}'.`);

    const checksum = checksumOf(entry.read(result), !entry.unordered);
    result = undefined;
    if (this.checksum && !agree(this.checksum, checksum)) throw new Error(`${name} changed its result between runs.`);
    this.checksum = checksum;
    this.spentMs += task.result.totalTime;
    return [...task.result.latency.samples!];
  }
}

/** Times the contestants in interleaved rounds, so that a slow spell of the machine falls on all of them. */
export async function race(makeRace: () => Race | Promise<Race>, options: RunOptions): Promise<Outcomes> {
  warmUpLibrary();
  const made = await makeRace();
  if (options.lend) return options.lend(made);
  const entrants = { ...made.entrants };
  // The copies of a race have one `reset` if they share their data.
  const resets = new Set([made.reset]);
  for (const build of BUILDS.filter((name) => options.contestants.includes(name))) {
    const borrowed = await options.borrow?.(build);
    entrants[build] = borrowed?.entrants.hashlinq ?? (() => LACKING);
    resets.add(borrowed?.reset);
  }
  forgetShared();

  const { rows, queries = 1, fresh, rival = [], rounds = USUAL_ROUNDS } = made;
  const rivals: readonly Contestant[] = [rival].flat();
  const reset = (): void => {
    for (const each of resets) each?.();
  };

  const large = rows >= LARGE_ROWS;
  let stale = false;
  const turn = async (runner: Runner, time: number): Promise<number[]> => {
    if (stale || (fresh && large)) reset();
    if (large) await collectGarbage();
    // A peer that uses keys as property names interns them, which would let the next contestant compare pointers.
    stale = runner.isPeer;
    // V8 optimises for a function literal, and not for one closure of it, only once it has seen two with no collection
    // between, as it does in any program that repeats a query.
    if (large && time === WARM_UP_MS && !runner.isPeer) await runner.warmUp();
    return large ? runner.takeTurn(0) : runner.takeTurn(time, fresh ? reset : undefined);
  };

  const outcomes: Outcomes = {};
  const runners: Runner[] = [];
  for (const name of options.contestants) {
    try {
      useEngineOf(name);
      const entry = await entrants[name]?.();
      if (entry === undefined) continue;
      if (!('run' in entry)) {
        outcomes[name] = entry;
        continue;
      }
      const runner = new Runner(name, entry);
      const samples = await turn(runner, WARM_UP_MS);
      if (samples[0] >= SELF_WARMING_MS && !rivals.includes(name) && !made.rounds) runner.samples.push(...samples);
      else runner.spentMs = 0;
      runners.push(runner);
    } catch (error) {
      outcomes[name] = excuse(name, error);
    }
  }

  const { minimumRounds = rounds } = options;
  const isLimited = options.minimumRounds === undefined && made.rounds === undefined;
  const isDue = ({ name, isPeer, spentMs, samples }: Runner, round: number, inTime: boolean): boolean => {
    if (isPeer && !rivals.includes(name) && !(name === 'nativeAll' && 'threads' in entrants))
      return spentMs < ENOUGH_MS.peer && round < minimumRounds;
    if (isLimited && spentMs >= ENOUGH_MS[name === 'ts' ? 'ts' : 'other']) return false;
    return inTime || (large ? samples.length : round) < minimumRounds;
  };
  const start = performance.now();
  for (let round = 0; round < Math.max(MAXIMUM_ROUNDS, minimumRounds); round++) {
    const inTime = performance.now() - start < ROUNDS_MS;
    const due = runners.filter((runner) => isDue(runner, round, inTime));
    for (const runner of round % 2 === 0 ? due : due.reverse()) {
      for (const sample of await turn(runner, TURN_MS)) runner.samples.push(sample);
    }
  }

  for (const { name, entry, samples, checksum, busyCores: turns } of runners) {
    const perQuery = samples.map((sample) => sample / queries);
    const busyCores = name === 'threads' ? summarize(turns, checksum!).median : undefined;
    outcomes[name] = { ...summarize(perQuery, checksum!), first: entry.first, engine: entry.engine, busyCores };
  }
  return outcomes;
}
