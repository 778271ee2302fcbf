import { type KeyKind, secondOfPair } from './keys.js';
import { seededRandom } from './random.js';
import { shared } from './shared.js';
import { spell } from './text.js';

export type Key = number | string;

export interface Row<K = Key> {
  key: K;
  /** The second part of a composite key. */
  readonly part: Key;
  readonly value: number;
}

/** The input of one query. Jobs on a single table read `outer`. */
export interface Tables<K = Key> {
  readonly inner: Row<K>[];
  readonly outer: Row<K>[];
}

export interface Data {
  /** Many inputs when they are tiny, so that a sample is long enough to time and too varied to be learnt. */
  readonly inputs: Tables[];
  /** Gives the rows new, equal strings. */
  renew(side?: keyof Tables): void;
}

/** Which keys the rows have. Unless a shape says otherwise, inner keys are unique and each outer row matches one. */
export type Shape = 'uniform' | 'misses' | 'duplicates' | 'skew' | 'unique';

export interface Layout {
  /** Inner rows; for a job on one table, distinct keys. */
  readonly keys: number;
  readonly rows: number;
  readonly shape?: Shape;
  readonly oneTable?: boolean;
}

const ROWS_PER_SAMPLE = 10_000;
const ROWS_PER_DUPLICATE_KEY = 4;

/** `--smoke` shrinks the large tables, to prove in seconds that every cell runs and agrees. */
export function scaled(count: number): number {
  return process.env.BENCH_SMOKE && count > 10_000 ? count / 100 : count;
}

function drawIds({ keys, rows, shape = 'uniform', oneTable }: Layout, random: () => number): [Int32Array, Int32Array] {
  const distinct = shape === 'duplicates' ? keys / ROWS_PER_DUPLICATE_KEY : keys;
  const outerId = (row: number): number => {
    if (shape === 'unique') return row;
    // Zipf's law with exponent 1: the logarithm of the rank is uniform.
    if (shape === 'skew') return distinct ** random() - 1;
    return random() * distinct * (shape === 'misses' ? 10 : 1);
  };
  return [
    new Int32Array(oneTable ? 0 : keys).map((_, row) => row % distinct),
    new Int32Array(rows).map((_, row) => outerId(row)),
  ];
}

function makeRows(ids: Int32Array, kind: KeyKind, random: () => number): { rows: Row[]; renew(): void } {
  const { values } = kind;
  const keyAt: (row: number) => Key =
    typeof values === 'function'
      ? (row) => values(ids[row])
      : spell(ids, values, kind.form === 'nocase' ? random : undefined);
  const rows: Row[] = [];
  for (let i = 0; i < ids.length; i++) rows.push({ key: keyAt(i), part: secondOfPair(ids[i]), value: i });
  if (typeof values === 'function') return { rows, renew() {} };

  const hasher = new Set<Key>(['']);
  const cacheHashes = (): void => {
    if (!kind.fresh && rows.some((row) => hasher.has(row.key))) throw new Error('A generated key is empty.');
  };
  cacheHashes();
  return {
    rows,
    renew() {
      for (let i = 0; i < rows.length; i++) rows[i].key = keyAt(i);
      cacheHashes();
    },
  };
}

/** The same layout and kind always give the same rows. Equal strings are never the same string object. */
export function generate(layout: Layout, kind: KeyKind): Data {
  return shared(JSON.stringify([layout, kind, String(kind.values)]), () => makeData(layout, kind));
}

function makeData(layout: Layout, kind: KeyKind): Data {
  const random = seededRandom(2001);
  const sized = { ...layout, keys: scaled(layout.keys), rows: scaled(layout.rows) };
  const made = Array.from({ length: Math.ceil(ROWS_PER_SAMPLE / layout.rows) }, (_, input) => {
    const [inner, outer] = drawIds(sized, random).map((ids) => {
      const ownIds = ids.map((id) => id + input * sized.rows);
      return makeRows(ownIds, kind, random);
    });
    return { inner, outer };
  });
  return {
    inputs: made.map(({ inner, outer }) => ({ inner: inner.rows, outer: outer.rows })),
    renew(side) {
      for (const { inner, outer } of made) {
        if (side !== 'outer') inner.renew();
        if (side !== 'inner') outer.renew();
      }
    },
  };
}
