// What several threads get from one shared table.
import { ConcurrentDictionary } from 'hashlinq/concurrent';
import { Thread } from '../contestants/threads.js';
import type { Entry, Race } from '../harness/cell.js';
import { type Cell, summarize } from '../harness/cell.js';
import { checksumOf } from '../harness/checksum.js';
import { liveMegabytes } from '../harness/memory.js';
import { race } from '../harness/race.js';
import { ENTRIES, KEY_KINDS, type KeyKind, probeKeys, sharedTable, tableKeys } from './concurrent-data.js';

const ATTACHES = 100;

const startThreads = (count: number): Thread[] => Array.from({ length: count }, () => new Thread());
const askAll = (threads: Thread[], ...request: unknown[]): Promise<number[]> =>
  Promise.all(threads.map((thread) => thread.ask(...request)));

/** The threads divide the same lookups among them. */
function readRace(kind: KeyKind, count: number): Race {
  async function hashlinq(): Promise<Entry<number[]>> {
    const threads = startThreads(count);
    const probes = probeKeys(kind, ENTRIES);
    const share = ENTRIES / count;
    await askAll(threads, 'attach', sharedTable(tableKeys(kind)).handle);
    await Promise.all(threads.map((thread, i) => thread.ask('keep', probes.slice(i * share, (i + 1) * share))));
    return { run: () => askAll(threads, 'sum'), read: (sums) => [sums.reduce((a, b) => (a + b) | 0)], async: true };
  }
  return { entrants: { hashlinq }, rows: ENTRIES };
}

function attachRace(entries: number): Race {
  function hashlinq(): Entry<number[]> {
    const keys = tableKeys('int', entries);
    const { handle } = sharedTable(keys);
    const run = (): number[] => keys.slice(0, ATTACHES).map((key) => ConcurrentDictionary.attach(handle).get(key)!);
    return { run, read: (values) => values };
  }
  return { entrants: { hashlinq }, rows: ATTACHES, queries: ATTACHES };
}

/** Only the resident size counts all threads, and shared memory once. */
async function residentMegabytes(threads: Thread[]): Promise<number> {
  await askAll(threads, 'collect');
  await liveMegabytes();
  return process.memoryUsage.rss() / 1e6;
}

/** What it adds to the process when each of the workers can look up every key, and has. */
function memoryCell(workers: number): Cell {
  const rivalCell = 'threads/memory/1-worker/int';
  return {
    id: workers === 1 ? rivalCell : `threads/memory/${workers}-workers/int`,
    title: `The memory of a table for ${workers === 1 ? 'one worker' : `${workers} workers`}`,
    unit: 'MB',
    targets: workers === 1 ? [] : [{ measure: 'cost', bound: 1.5, rival: 'hashlinq', rivalCell }],
    isolated: ['hashlinq', 'hand'],
    async run({ contestants: [name] }) {
      const threads = startThreads(workers);
      const keys = new Int32Array(new SharedArrayBuffer(ENTRIES * 4));
      keys.set(tableKeys('int') as number[]);
      await askAll(threads, 'keep', keys);
      const before = await residentMegabytes(threads);
      await (name === 'hand' ? askAll(threads, 'own', keys) : askAll(threads, 'attach', sharedTable(keys).handle));
      const sums = await askAll(threads, 'sum');
      return { [name]: summarize([(await residentMegabytes(threads)) - before], checksumOf(sums)) };
    },
  };
}

const readCells = KEY_KINDS.flatMap((kind): Cell[] => {
  const rivalCell = `threads/get/1-thread/${kind}`;
  return [
    {
      id: rivalCell,
      title: '1M lookups by one worker',
      unit: 'ms',
      targets: [],
      run: (options) => race(() => readRace(kind, 1), options),
    },
    {
      id: `threads/get/2-threads/${kind}`,
      title: 'The same, shared between two',
      unit: 'ms',
      targets: [{ measure: 'speedUp', bound: 1.6, rival: 'hashlinq', rivalCell }],
      run: (options) => race(() => readRace(kind, 2), options),
    },
  ];
});

export const threadCells: Cell[] = [
  ...readCells,
  {
    id: 'threads/attach/1k/int',
    title: '`attach` to 1,000 keys',
    unit: 'ms',
    targets: [],
    run: (options) => race(() => attachRace(1000), options),
  },
  {
    id: 'threads/attach/1M/int',
    title: '`attach` to 1M keys',
    unit: 'ms',
    targets: [{ measure: 'cost', bound: 1.5, rival: 'hashlinq', rivalCell: 'threads/attach/1k/int' }],
    run: (options) => race(() => attachRace(ENTRIES), options),
  },
  memoryCell(1),
  memoryCell(4),
];
