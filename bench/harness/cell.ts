import type { Checksum } from './checksum.js';

/** Every contestant, under the name that `--only` takes, with its heading in the report. */
export const CONTESTANTS = {
  hashlinq: 'hashlinq',
  against: 'other build',
  page: 'without compiling',
  threads: 'hashlinq, all cores',
  ts: 'TS engine',
  wasm: 'forced Wasm',
  hand: 'hand-written',
  nested: 'nested Maps',
  array: 'array methods',
  sync: 'synchronous',
  once: 'made at once',
  decimal: 'decimal.js',
  linq: 'linq',
  ix: 'ix',
  lodash: 'lodash',
  arquero: 'Arquero',
  duckdb: 'DuckDB-Wasm',
  native: 'DuckDB, 1 thread',
  nativeAll: 'DuckDB, all cores',
  polars: 'Polars, 1 thread',
  udsv: 'uDSV',
  papa: 'Papa Parse',
  dotnet: '.NET',
  denque: 'denque',
  sdsl: 'js-sdsl',
  mnemonist: 'mnemonist',
  btree: 'sorted-btree',
  owner: 'owner thread',
  sharedmap: 'sharedmap',
  sharedStructures: 'shared-memory-datastructures',
} as const;

export type Contestant = keyof typeof CONTESTANTS;

/** The builds that run their own copy of the suites: the one that `--against` names, the one that pages get, and one with threads. */
export const BUILDS: readonly Contestant[] = ['against', 'page', 'threads'];
/** hashlinq itself, built, set up or used in another way. Every other contestant is an alternative to it. */
export const VARIANTS: readonly Contestant[] = ['hashlinq', ...BUILDS, 'ts', 'wasm', 'sync', 'once'];
export const COLLECTION_PEERS = ['denque', 'sdsl', 'mnemonist', 'btree'] as const;
export const PEERS: readonly Contestant[] = [
  'linq',
  'ix',
  'lodash',
  'arquero',
  'duckdb',
  'native',
  'nativeAll',
  'polars',
  'udsv',
  'papa',
  'dotnet',
  ...COLLECTION_PEERS,
  'sharedmap',
  'sharedStructures',
];

export const H2O_RIVALS: readonly Contestant[] = ['native', 'polars'];

/** Of several rivals, the fastest in each cell counts. */
export type Rival = Contestant | readonly Contestant[];

/** A bound on hashlinq's figure in one cell. */
export interface Target {
  /** `speedUp` is rival ÷ hashlinq, to be reached; `cost` is hashlinq ÷ rival and `value` its own figure, not to be passed. */
  readonly measure: 'speedUp' | 'cost' | 'value';
  readonly bound: number;
  readonly rival?: Rival;
  /** The variant that it is about, if not hashlinq as it comes. */
  readonly of?: Contestant;
  /** Where the rival ran, if in another cell. */
  readonly rivalCell?: string;
}

/** A bound on the geometric mean of hashlinq's speed-ups over a rival, in the cells whose id matches. */
export interface MeanTarget {
  readonly title: string;
  readonly ids: RegExp;
  readonly of?: Contestant;
  readonly rival: Rival;
  readonly bound: number;
}

export interface Measurement {
  readonly median: number;
  readonly min: number;
  readonly max: number;
  readonly samples: number;
  /** The first run on data that no query has read, where a cell times that. */
  readonly first?: number;
  /** With threads: the processor's time over that of the clock. */
  readonly busyCores?: number;
  readonly checksum: Checksum;
  /** What served a `Dictionary`, or the form of DuckDB's tables. */
  readonly engine?: string;
}

export type Outcome = Measurement | { readonly skipped: string };
export type Outcomes = Partial<Record<Contestant, Outcome>>;

/** One contestant's way to do a cell's job. */
export interface Entry<Result = unknown> {
  /** The timed part. */
  run(): Result | Promise<Result>;
  /** Turns the result into the integers that are compared with the other contestants'. Not timed. */
  read(result: Result): ArrayLike<number>;
  readonly async?: boolean;
  readonly unordered?: boolean;
  /** The time of a first run, which the entrant has made itself. */
  readonly first?: number;
  readonly engine?: string;
}

/** Makes an entry. A contestant that is skipped, or timed by its own runtime, gives its outcome instead. */
export type Entrant = () => Entry | Outcome | Promise<Entry | Outcome>;

export interface Race {
  readonly entrants: Partial<Record<Contestant, Entrant>>;
  /** Rows read by one query. */
  readonly rows: number;
  /** Queries made by one `run`; times are reported per query. */
  readonly queries?: number;
  /** Puts the input back into its first state. */
  readonly reset?: () => void;
  /** Reset before every sample, not just after a peer has run. */
  readonly fresh?: boolean;
  /** The peers that hashlinq is measured against, and which so take part in every round. */
  readonly rival?: Rival;
  /** More rounds than usual, for figures that many will read. */
  readonly rounds?: number;
}

export interface RunOptions {
  readonly contestants: readonly Contestant[];
  readonly minimumRounds?: number;
  /** Gets the same race from the copy of the suites that runs on another build. */
  readonly borrow?: (build: Contestant) => Promise<Race | undefined>;
  /** Set in that copy, which hands its race over instead of running it. */
  readonly lend?: (race: Race) => Promise<never>;
}

export interface Cell {
  /** `job/size/key` */
  readonly id: string;
  /** What the docs call the cell, where its id would not tell a reader. */
  readonly title?: string;
  readonly unit: 'ms' | 'MB';
  readonly targets: readonly Target[];
  /** Contestants that each need a process of their own. Otherwise the cell has one process. */
  readonly isolated?: readonly Contestant[];
  /** Contestants that would cost more time here than they tell, and so enter only if `--only` names them. */
  readonly onRequest?: readonly Contestant[];
  /** Loads a package from bench/peers, whoever enters. */
  readonly needsPeers?: boolean;
  run(options: RunOptions): Promise<Outcomes>;
}

export function speedUp(bound: number, rival: Rival = 'hand'): Target {
  return { measure: 'speedUp', bound, rival };
}

/** The same for a query on all cores. */
export function threadedSpeedUp(bound: number, rival: Contestant): Target {
  return { ...speedUp(bound, rival), of: 'threads' };
}

export function summarize(samples: readonly number[], checksum: Checksum): Measurement {
  const sorted = [...samples].sort((a, b) => a - b);
  const last = sorted.length - 1;
  const median = (sorted[Math.floor(last / 2)] + sorted[Math.ceil(last / 2)]) / 2;
  return { median, min: sorted[0], max: sorted[last], samples: sorted.length, checksum };
}
