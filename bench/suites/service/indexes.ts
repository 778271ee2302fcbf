import type { TableRow } from 'hashlinq/columns';
import { scatter, seededRandom } from '../../data/random.js';
import { scaled } from '../../data/tables.js';
import { type Cell, type Entry, type Race, speedUp } from '../../harness/cell.js';
import { liveMegabytes } from '../../harness/memory.js';
import { atMost, measured, raced } from './cells.js';

// Small queries on a large table with an index. Each has keys that no earlier one had, fresh from JSON.

const ROWS = scaled(3_000_000);
const BATCH_ROWS = 500;
const WARM_UP_QUERIES = 2000;
const COUNTRIES = ['BR', 'DE', 'FR', 'IN', 'JP', 'KE', 'US'];

interface Keyed {
  readonly key: number | string;
  readonly part: number;
  readonly n: number;
}

interface Reference extends Keyed {
  readonly country: string;
}

interface Joined {
  readonly asked: number;
  readonly n: number;
  readonly country: string;
}

const KEYS = {
  int: (n: number): Keyed => ({ key: scatter(n), part: 0, n }),
  string: (n: number): Keyed => ({ key: `user-${scatter(n).toString(36)}`, part: 0, n }),
  pair: (n: number): Keyed => ({ key: scatter(Math.floor(n / 100)), part: n % 100, n }),
};

function referenceRows(kind: keyof typeof KEYS): Reference[] {
  return Array.from({ length: ROWS }, (_, n) => {
    const { key, part } = KEYS[kind](n);
    return { key, part, n, country: COUNTRIES[n % COUNTRIES.length] };
  });
}

function mapOf(rows: readonly Reference[]): Map<Keyed['key'], Reference> {
  const map = new Map<Keyed['key'], Reference>();
  for (const row of rows) map.set(row.key, row);
  return map;
}

/** A pair goes to a `Map` for each part, which is faster than one of joined strings. */
function joinByHand(rows: readonly Reference[], isPair: boolean): (batch: readonly Keyed[]) => Joined[] {
  const parts: Reference[][] = [];
  for (const row of rows) {
    parts[row.part] ??= [];
    parts[row.part].push(row);
  }
  const byPart = new Map(parts.map((members, part) => [part, mapOf(members)]));
  const only = byPart.get(0)!;
  return (batch) => {
    const joined: Joined[] = [];
    for (const { key, part, n } of batch) {
      const found = (isPair ? byPart.get(part) : only)?.get(key);
      if (found !== undefined) joined.push({ asked: n, n: found.n, country: found.country });
    }
    return joined;
  };
}

function warmed(run: () => Joined[], reset: () => void): Entry<Joined[]> {
  for (let i = 0; i < WARM_UP_QUERIES; i++) {
    reset();
    run();
  }
  const isRight = ({ asked, n, country }: Joined): boolean =>
    asked === n && country === COUNTRIES[n % COUNTRIES.length];
  return { run, read: (rows) => [rows.length, rows.filter(isRight).length] };
}

async function joinRace(kind: keyof typeof KEYS): Promise<Race> {
  const { table } = await import('hashlinq/columns');
  const [rows, random] = [referenceRows(kind), seededRandom(5)];
  let batch: Keyed[] = [];
  const reset = (): void => {
    const asked = Array.from({ length: BATCH_ROWS }, () => KEYS[kind](Math.floor(random() * ROWS)));
    batch = JSON.parse(JSON.stringify(asked));
  };
  const hashlinq = (): Entry<Joined[]> => {
    type Row = TableRow<Keyed>;
    const key = kind === 'pair' ? (r: Row) => [r.key, r.part] : (r: Row) => [r.key];
    const indexed = table(rows).indexBy(key);
    const run = (): Joined[] =>
      table(batch)
        .join(indexed, key, key, (a, b) => ({ asked: a.n, n: b.n, country: b.country }))
        .toArray();
    return warmed(run, reset);
  };
  const hand = (): Entry<Joined[]> => {
    const join = joinByHand(rows, kind === 'pair');
    return warmed(() => join(batch), reset);
  };
  return { entrants: { hashlinq, hand }, rows: BATCH_ROWS, reset, fresh: true };
}

async function whereRace(): Promise<Race> {
  const { table } = await import('hashlinq/columns');
  const [indexed, random] = [table(referenceRows('int')).indexBy((r) => r.key), seededRandom(5)];
  let asked = 0;
  const reset = (): void => {
    asked = Math.floor(random() * ROWS);
  };
  const run = (): Joined[] => {
    const [{ n, country }] = indexed.where((r) => r.key.eq(scatter(asked))).toArray();
    return [{ asked, n, country }];
  };
  return { entrants: { hashlinq: () => warmed(run, reset) }, rows: 1, reset, fresh: true };
}

const KEY_NAMES = { int: 'an int', string: 'a string', pair: 'a pair of ints' };

export const indexCells: Cell[] = [
  ...(['int', 'string', 'pair'] as const).map((kind) =>
    raced([`join/${kind}`, `Join 500 rows to 3M on ${KEY_NAMES[kind]}`], () => joinRace(kind), speedUp(1)),
  ),
  raced(['where', 'One row of 3M by `where`'], whereRace, atMost(0.05)),
  measured(
    ['index-memory', 'Memory of an index of 3M rows, without the rows'],
    { unit: 'MB', targets: [atMost(0.5, 'hand')], isolated: ['hashlinq', 'hand'] },
    async (name) => {
      const { table } = await import('hashlinq/columns');
      const rows = referenceRows('int');
      const stored = table(rows);
      const before = await liveMegabytes();
      const index = name === 'hand' ? mapOf(rows) : stored.indexBy((r) => r.key);
      const size = (): number => (index instanceof Map ? index.size : index.count());
      size();
      // Reading all three keeps them alive until here.
      return [(await liveMegabytes()) - before, [size(), rows.length, stored.count()]];
    },
  ),
];
