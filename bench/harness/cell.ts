import type { Checksum } from './checksum.js';

/** Every contestant, under the name that `--only` takes, with its heading in the report. */
export const CONTESTANTS = {
  hashlinq: 'hashlinq',
  ts: 'TS engine',
  wasm: 'forced Wasm',
  hand: 'hand-written',
  array: 'array methods',
  tuple: 'tuple keys',
  sync: 'synchronous',
  linq: 'linq',
  ix: 'ix',
  lodash: 'lodash',
  arquero: 'Arquero',
  duckdb: 'DuckDB-Wasm',
  native: 'DuckDB, 1 thread',
  nativeAll: 'DuckDB, all cores',
  dotnet: '.NET',
  owner: 'owner thread',
  sharedmap: 'sharedmap',
  sharedStructures: 'shared-memory-datastructures',
} as const;

export type Contestant = keyof typeof CONTESTANTS;

export const LIBRARY_PEERS: readonly Contestant[] = ['linq', 'ix', 'lodash'];
export const PEERS: readonly Contestant[] = [
  ...LIBRARY_PEERS,
  'arquero',
  'duckdb',
  'native',
  'nativeAll',
  'dotnet',
  'sharedmap',
  'sharedStructures',
];

/** A bound on hashlinq's figure in one cell. */
export interface Target {
  /** `speedUp` is rival ÷ hashlinq, to be reached; `cost` is hashlinq ÷ rival and `value` its own figure, not to be passed. */
  readonly measure: 'speedUp' | 'cost' | 'value';
  readonly bound: number;
  readonly rival?: Contestant;
  /** Where the rival ran, if in another cell. */
  readonly rivalCell?: string;
}

export interface Measurement {
  readonly median: number;
  readonly min: number;
  readonly max: number;
  readonly samples: number;
  readonly checksum: Checksum;
  /** What served a `Dictionary`. */
  readonly engine?: string;
}

export type Outcome = Measurement | { readonly skipped: string };
export type Outcomes = Partial<Record<Contestant, Outcome>>;

export interface RunOptions {
  readonly contestants: readonly Contestant[];
  readonly minimumRounds?: number;
}

export interface Cell {
  /** `job/size/key` */
  readonly id: string;
  readonly unit: 'ms' | 'MB';
  readonly targets: readonly Target[];
  /** Contestants that each need a process of their own. Otherwise the cell has one process. */
  readonly isolated?: readonly Contestant[];
  /** Reads its data with a package from bench/peers. */
  readonly needsPeers?: boolean;
  run(options: RunOptions): Promise<Outcomes>;
}

export function speedUp(bound: number, rival: Contestant = 'hand'): Target {
  return { measure: 'speedUp', bound, rival };
}

export function summarize(samples: readonly number[], checksum: Checksum): Measurement {
  const sorted = [...samples].sort((a, b) => a - b);
  const last = sorted.length - 1;
  const median = (sorted[Math.floor(last / 2)] + sorted[Math.ceil(last / 2)]) / 2;
  return { median, min: sorted[0], max: sorted[last], samples: sorted.length, checksum };
}
