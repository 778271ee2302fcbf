// A shared table as one thread sees it. `hand` is a private `Map`, which no other thread could use.
import { from } from 'hashlinq';
import { ConcurrentDictionary } from 'hashlinq/concurrent';
import { loadPeer, type Untyped } from '../contestants/load-peer.js';
import { Thread } from '../contestants/threads.js';
import { scaled } from '../data/tables.js';
import type { Entry, Race } from '../harness/cell.js';
import { type Cell, speedUp, type Target } from '../harness/cell.js';
import { race } from '../harness/race.js';
import { ENTRIES, KEY_KINDS, type Key, type KeyKind, probeKeys, sharedTable, tableKeys } from './concurrent-data.js';
import { threadCells } from './concurrent-threads.js';

const LOOKUPS = scaled(100_000);
const PACKAGES = ['sharedmap', 'sharedStructures'] as const;
const ONE_KEY_TARGETS = [...PACKAGES.map((name) => speedUp(2, name)), speedUp(20, 'owner')];

/** One contestant's loops. Each has its own, so that every call in them meets one class. */
interface Loops {
  fill(keys: Key[]): Untyped;
  sum(table: Untyped, keys: Key[]): number;
}

const LOOPS = {
  hashlinq: async (): Promise<Loops> => ({
    fill: sharedTable,
    sum(table, keys) {
      let sum = 0;
      for (let i = 0; i < keys.length; i++) sum = (sum + table.get(keys[i])) | 0;
      return sum;
    },
  }),
  hand: async (): Promise<Loops> => ({
    fill: privateTable,
    sum(table, keys) {
      let sum = 0;
      for (let i = 0; i < keys.length; i++) sum = (sum + table.get(keys[i])) | 0;
      return sum;
    },
  }),
  // It holds only strings, and cannot grow. Both packages are told the size beforehand.
  async sharedmap(): Promise<Loops> {
    const { default: SharedMap } = await loadPeer('sharedmap');
    return {
      fill(keys) {
        const table = new SharedMap(keys.length * 2, 16, 8);
        for (let i = 0; i < keys.length; i++) table.set(String(keys[i]), i);
        return table;
      },
      sum(table, keys) {
        let sum = 0;
        for (let i = 0; i < keys.length; i++) sum = (sum + Number(table.get(String(keys[i])))) | 0;
        return sum;
      },
    };
  },
  // It has no locks, and can neither overwrite nor delete.
  async sharedStructures(): Promise<Loops> {
    const { ShareableMap } = (await loadPeer('shared-memory-datastructures')).default;
    return {
      fill(keys) {
        const table = new ShareableMap(keys.length * 2, 32);
        for (let i = 0; i < keys.length; i++) table.set(String(keys[i]), i);
        return table;
      },
      sum(table, keys) {
        let sum = 0;
        for (let i = 0; i < keys.length; i++) sum = (sum + table.get(String(keys[i]))) | 0;
        return sum;
      },
    };
  },
};

function privateTable(keys: Key[]): Map<Key, number> {
  const table = new Map<Key, number>();
  for (let i = 0; i < keys.length; i++) table.set(keys[i], i);
  return table;
}

function entrantsOf(entry: (loops: Loops) => Entry): Race['entrants'] {
  return Object.fromEntries(Object.entries(LOOPS).map(([name, load]) => [name, async () => entry(await load())]));
}

function getRace(kind: KeyKind): Race {
  const [keys, probes] = [tableKeys(kind), probeKeys(kind, LOOKUPS)];
  const read = (sum: number): number[] => [sum];
  const entrants = entrantsOf(({ fill, sum }) => {
    const table = fill(keys);
    return { run: () => sum(table, probes), read };
  });
  async function owner(): Promise<Entry<number>> {
    const thread = new Thread();
    await thread.ask('own', keys);
    return { run: () => thread.askEach(probes.length, (i) => ['get', probes[i]]), read, async: true };
  }
  return { entrants: { ...entrants, owner }, rows: probes.length, rival: PACKAGES };
}

function setRace(kind: KeyKind): Race {
  const [keys, probes] = [tableKeys(kind), probeKeys(kind, 1000)];
  const entrants = entrantsOf(({ fill, sum }) => ({ run: () => fill(keys), read: (table) => [sum(table, probes)] }));
  async function owner(): Promise<Entry<number>> {
    const thread = new Thread();
    await thread.ask('keep', probes);
    async function run(): Promise<number> {
      await thread.ask('own', []);
      await thread.askEach(keys.length, (i) => ['set', keys[i], i]);
      return thread.ask('sum');
    }
    return { run, read: (sum) => [sum], async: true };
  }
  return { entrants: { ...entrants, owner }, rows: keys.length, rival: PACKAGES };
}

function getManyRace<V>(kind: KeyKind, makeValue: (id: number) => V, idOf: (value: V) => number): Race {
  const entries = tableKeys(kind).map((key, id) => [key, makeValue(id)] as const);
  const probes = probeKeys(kind, ENTRIES);
  const read = (values: (V | undefined)[]): number[] => values.map((value) => idOf(value!));
  function hashlinq(): Entry<(V | undefined)[]> {
    const table = new ConcurrentDictionary(entries);
    return { run: () => table.getMany(probes), read };
  }
  function hand(): Entry<(V | undefined)[]> {
    const table = new Map(entries);
    function run(): (V | undefined)[] {
      const values = new Array<V | undefined>(probes.length);
      for (let i = 0; i < probes.length; i++) values[i] = table.get(probes[i]);
      return values;
    }
    return { run, read };
  }
  return { entrants: { hashlinq, hand }, rows: probes.length };
}

function joinToRace(kind: KeyKind): Race {
  const keys = tableKeys(kind);
  const rows = probeKeys(kind, ENTRIES).map((key, i) => ({ key, amount: i & 1023 }));
  const read = (totals: number[]): number[] => totals;
  function hashlinq(): Entry<number[]> {
    const table = sharedTable(keys);
    const query = from(rows).joinTo(
      table,
      (row) => row.key,
      (row, value) => row.amount + value,
    );
    return { run: () => query.toArray(), read };
  }
  function hand(): Entry<number[]> {
    const table = privateTable(keys);
    function run(): number[] {
      const totals = new Array<number>(rows.length);
      let count = 0;
      for (let i = 0; i < rows.length; i++) {
        const value = table.get(rows[i].key);
        if (value !== undefined) totals[count++] = rows[i].amount + value;
      }
      totals.length = count;
      return totals;
    }
    return { run, read };
  }
  return { entrants: { hashlinq, hand }, rows: rows.length };
}

function cellsOf(job: string, work: string, targets: Target[], makeRace: (kind: KeyKind) => Race): Cell[] {
  return KEY_KINDS.map((kind) => ({
    id: `concurrent/${job}/1M/${kind}`,
    title: `\`${job}\` of ${work}`,
    unit: 'ms',
    targets,
    run: (options) => race(() => makeRace(kind), options),
  }));
}

/** Here the shared table makes a copy of each record, and the `Map` hands out a reference. */
const recordValues: Cell = {
  id: 'concurrent/getMany-records/1M/int',
  title: 'The same, when the values are records',
  unit: 'ms',
  targets: [],
  run: (options) =>
    race(
      () =>
        getManyRace(
          'int',
          (id) => ({ id, code: `c${id % 1000}` }),
          ({ id }) => id,
        ),
      options,
    ),
};

export const concurrentCells: Cell[] = [
  ...cellsOf('get', '100k keys, one at a time', ONE_KEY_TARGETS, getRace),
  ...cellsOf('set', '1M new keys', ONE_KEY_TARGETS, setRace),
  ...cellsOf('getMany', '1M keys', [speedUp(1)], (kind) => getManyRace(kind, Number, Number)),
  recordValues,
  ...cellsOf('joinTo', '1M rows', [speedUp(1)], joinToRace),
  ...threadCells,
];
