export type KeyKind = 'int' | 'string' | 'ignoreCase' | 'pair';

export interface JoinRequest {
  readonly kind: KeyKind;
  readonly innerRows: number;
  readonly outerRows: number;
}

export type RaceRequest = JoinRequest | { readonly kind: 'routes'; readonly flights: number };

export interface Timing {
  readonly label: string;
  readonly engine: 'table' | 'wasm' | 'js' | 'map';
  readonly ms: number;
}

export interface Outcome {
  readonly type: 'outcome';
  readonly rows: number;
  readonly timings: readonly Timing[];
  /** What the query found, in words. */
  readonly finding?: string;
  /** Why Wasm did not take part. */
  readonly noWasm?: string;
}

export type RaceMessage =
  | Outcome
  | { readonly type: 'progress'; readonly stage: string; readonly fraction: number }
  | { readonly type: 'failure'; readonly reason: string };
