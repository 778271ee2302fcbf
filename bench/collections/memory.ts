import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as library from 'hashlinq';
import { shuffled } from './workload.js';

const COUNT = 1_000_000;

type Add = (key: number) => unknown;

/** Makes an empty collection, and gives the way to add one item to it. */
const adding =
  <C>(create: () => C, add: (collection: C, key: number) => unknown) =>
  (): Add => {
    const collection = create();
    return (key) => add(collection, key);
  };
const set = (Type: new () => { add(item: number): unknown }) =>
  adding(
    () => new Type(),
    (c, key) => c.add(key),
  );
const map = (Type: new () => { set(key: number, value: number): unknown }) =>
  adding(
    () => new Type(),
    (c, key) => c.set(key, key),
  );

const subjects: Record<string, () => Add> = {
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
  'MultiDictionary, 10 values a key': adding(
    () => new library.MultiDictionary(),
    (c, key) => c.add(key % (COUNT / 10), key),
  ),
  'Lookup, 10 values a key': () => {
    const keys: number[] = [];
    let lookup: unknown;
    return (key) => {
      if (keys.push(key) === COUNT) lookup = library.from(keys.splice(0)).toLookup((each) => each % (COUNT / 10));
      return lookup;
    };
  },
  'native Set': set(Set),
  'native Map': map(Map),
};

/** The JS heap, array buffers and Wasm memory in use after full collections. */
async function bytesInUse(): Promise<number> {
  for (let i = 0; i < 3; i++) {
    await new Promise((resolve) => setTimeout(resolve, 20));
    runInNewContext('gc')();
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** Prints what each collection needs for a small integer, which has no memory of its own. */
export async function printMemory(): Promise<void> {
  setFlagsFromString('--expose-gc');
  const keys = shuffled(COUNT);
  // All stay alive, so that none inherits the Wasm memory of another.
  const alive: Add[] = [];
  console.log('| Collection | Bytes per item |\n| --- | ---: |');
  for (const [name, create] of Object.entries(subjects)) {
    const before = await bytesInUse();
    alive.push(create());
    keys.forEach(alive.at(-1)!);
    console.log(`| ${name} | ${(((await bytesInUse()) - before) / COUNT).toFixed(1)} |`);
  }
}
