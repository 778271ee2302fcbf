export type KeyKind = 'int' | 'string' | 'ignoreCase' | 'pair';

export interface RaceRequest {
  readonly kind: KeyKind;
  readonly innerRows: number;
  readonly outerRows: number;
}

export interface Timing {
  readonly name: 'wasm' | 'js' | 'map';
  readonly ms: number;
}

export interface Outcome {
  readonly type: 'outcome';
  readonly rows: number;
  readonly timings: readonly Timing[];
  /** Why Wasm did not take part. */
  readonly noWasm?: string;
}

export type RaceMessage = Outcome | { readonly type: 'progress'; readonly stage: string; readonly fraction: number };
