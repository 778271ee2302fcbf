import * as library from 'hashlinq';
import { scaled } from '../../data/tables.js';
import { type Cell, summarize } from '../../harness/cell.js';
import { checksumOf } from '../../harness/checksum.js';
import { liveMegabytes } from '../../harness/memory.js';
import { shuffled } from './workload.js';

const COUNT = scaled(1_000_000);

/** An empty collection, with the way to add one item to it. */
interface Subject {
  add(key: number): unknown;
  size(): number;
}

const adding =
  <C extends { size: number }>(create: () => C, add: (collection: C, key: number) => unknown) =>
  (): Subject => {
    const collection = create();
    return { add: (key) => add(collection, key), size: () => collection.size };
  };
const set = (Type: new () => { size: number; add(item: number): unknown }) =>
  adding(
    () => new Type(),
    (c, key) => c.add(key),
  );
const map = (Type: new () => { size: number; set(key: number, value: number): unknown }) =>
  adding(
    () => new Type(),
    (c, key) => c.set(key, key),
  );

const SUBJECTS: Record<string, () => Subject> = {
  List: set(library.List),
  ObservableCollection: set(library.ObservableCollection),
  Stack: adding(
    () => new library.Stack(),
    (c, key) => c.push(key),
  ),
  Queue: adding(
    () => new library.Queue(),
    (c, key) => c.enqueue(key),
  ),
  Deque: adding(
    () => new library.Deque(),
    (c, key) => c.addLast(key),
  ),
  LinkedList: adding(
    () => new library.LinkedList(),
    (c, key) => c.addLast(key),
  ),
  PriorityQueue: adding(
    () => new library.PriorityQueue(),
    (c, key) => c.enqueue(key, key),
  ),
  HashSet: set(library.HashSet),
  Dictionary: map(library.Dictionary),
  OrderedDictionary: map(library.OrderedDictionary),
  Bag: set(library.Bag),
  DisjointSet: set(library.DisjointSet),
  SortedSet: set(library.SortedSet),
  SortedDictionary: map(library.SortedDictionary),
  SortedBag: set(library.SortedBag),
  // Ascending keys, because adding elsewhere takes linear time.
  SortedList: adding(
    () => new library.SortedList(),
    (c, key) => c.set(c.size, key),
  ),
  // These two have ten values a key.
  MultiDictionary: adding(
    () => new library.MultiDictionary(),
    (c, key) => c.add(key % (COUNT / 10), key),
  ),
  Lookup: () => {
    const keys: number[] = [];
    let lookup: { size: number } | undefined;
    const add = (key: number): void => {
      if (keys.push(key) === COUNT) lookup = library.from(keys.splice(0)).toLookup((each) => each % (COUNT / 10));
    };
    return { add, size: () => lookup!.size };
  },
};

const BUILT_IN: Record<string, () => Subject> = { HashSet: set(Set), Dictionary: map(Map) };

/** What each collection needs for a million small integers, which have no memory of their own: MB are bytes an item. */
export const collectionMemoryCells: Cell[] = Object.entries(SUBJECTS).map(([type, create]) => ({
  id: `memory/1M/${type}`,
  unit: 'MB',
  targets: type in BUILT_IN ? [{ measure: 'cost', bound: 1, rival: 'hand' }] : [],
  isolated: type in BUILT_IN ? ['hashlinq', 'hand'] : ['hashlinq'],
  async run({ contestants: [name] }) {
    const keys = shuffled(COUNT);
    const before = await liveMegabytes();
    const subject = name === 'hand' ? BUILT_IN[type]() : create();
    for (const key of keys) subject.add(key);
    const megabytes = (await liveMegabytes()) - before;
    // Reading both keeps them alive until here.
    return { [name]: summarize([megabytes], checksumOf([subject.size(), keys.length])) };
  },
}));
