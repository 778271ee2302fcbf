import { SortedDictionary, SortedList, SortedSet } from 'hashlinq';
import { SortedBTree, sdsl } from './peers.js';
import { mix, probes, shuffled, type Workload } from './workload.js';

const descending = (a: number, b: number): number => b - a;

function filled(size: number) {
  const ours = new SortedDictionary<number, number>();
  const btree = new SortedBTree();
  const map = new sdsl.OrderedMap();
  const keys = shuffled(size);
  for (const key of keys) ours.set(key, key);
  for (const key of keys) btree.set(key, key);
  for (const key of keys) map.setElement(key, key);
  return { ours, btree, map, keys: probes(size) };
}

export const sortedWorkloads: Workload[] = [
  {
    name: 'SortedDictionary set: numbers',
    prepare(size) {
      const keys = shuffled(size);
      return {
        hashlinq: () => {
          const c = new SortedDictionary<number, number>();
          for (const key of keys) c.set(key, 1);
          return c.size;
        },
        btree: () => {
          const c = new SortedBTree();
          for (const key of keys) c.set(key, 1);
          return c.size;
        },
        sdsl: () => {
          const c = new sdsl.OrderedMap();
          for (const key of keys) c.setElement(key, 1);
          return c.size();
        },
      };
    },
  },
  {
    name: 'SortedDictionary set: ascending',
    prepare(size) {
      const keys = Array.from({ length: size }, (_, i) => i);
      return {
        hashlinq: () => {
          const c = new SortedDictionary<number, number>();
          for (const key of keys) c.set(key, 1);
          return c.size;
        },
        btree: () => {
          const c = new SortedBTree();
          for (const key of keys) c.set(key, 1);
          return c.size;
        },
        sdsl: () => {
          const c = new sdsl.OrderedMap();
          for (const key of keys) c.setElement(key, 1);
          return c.size();
        },
      };
    },
  },
  {
    name: 'SortedDictionary set: strings',
    prepare(size) {
      const keys = shuffled(size).map((n) => (n * 7919).toString(36));
      return {
        hashlinq: () => {
          const c = new SortedDictionary<string, number>();
          for (const key of keys) c.set(key, 1);
          return c.size;
        },
        btree: () => {
          const c = new SortedBTree();
          for (const key of keys) c.set(key, 1);
          return c.size;
        },
        sdsl: () => {
          const c = new sdsl.OrderedMap();
          for (const key of keys) c.setElement(key, 1);
          return c.size();
        },
      };
    },
  },
  {
    name: 'SortedDictionary set: comparer',
    prepare(size) {
      const keys = shuffled(size);
      return {
        hashlinq: () => {
          const c = new SortedDictionary<number, number>(descending);
          for (const key of keys) c.set(key, 1);
          return c.size;
        },
        btree: () => {
          const c = new SortedBTree(undefined, descending);
          for (const key of keys) c.set(key, 1);
          return c.size;
        },
        sdsl: () => {
          const c = new sdsl.OrderedMap([], descending);
          for (const key of keys) c.setElement(key, 1);
          return c.size();
        },
      };
    },
  },
  {
    name: 'SortedDictionary get',
    prepare(size) {
      const { ours, btree, map, keys } = filled(size);
      return {
        hashlinq: () => {
          let sum = 0;
          for (const key of keys) sum = mix(sum, ours.get(key)!);
          return sum;
        },
        btree: () => {
          let sum = 0;
          for (const key of keys) sum = mix(sum, btree.get(key));
          return sum;
        },
        sdsl: () => {
          let sum = 0;
          for (const key of keys) sum = mix(sum, map.getElementByKey(key));
          return sum;
        },
      };
    },
  },
  {
    name: 'SortedDictionary floor',
    prepare(size) {
      const { ours, btree, map, keys } = filled(size);
      return {
        hashlinq: () => {
          let sum = 0;
          for (const key of keys) sum = mix(sum, ours.floor(key + 0.5)![1]);
          return sum;
        },
        btree: () => {
          let sum = 0;
          for (const key of keys) sum = mix(sum, btree.getPairOrNextLower(key + 0.5)[1]);
          return sum;
        },
        sdsl: () => {
          let sum = 0;
          for (const key of keys) sum = mix(sum, map.reverseLowerBound(key + 0.5).pointer[1]);
          return sum;
        },
      };
    },
  },
  {
    name: 'SortedDictionary iterate',
    prepare(size) {
      const { ours, btree, map } = filled(size);
      return {
        hashlinq: () => {
          let sum = 0;
          for (const entry of ours) sum = mix(sum, entry[1]);
          return sum;
        },
        btree: () => {
          let sum = 0;
          for (const entry of btree.entries()) sum = mix(sum, entry[1]);
          return sum;
        },
        sdsl: () => {
          let sum = 0;
          for (const entry of map) sum = mix(sum, entry[1]);
          return sum;
        },
      };
    },
  },
  {
    name: 'SortedDictionary delete, set again',
    prepare(size) {
      const { ours, btree, map, keys } = filled(size);
      return {
        hashlinq: () => {
          for (const key of keys) ours.delete(key);
          const left = ours.size;
          for (const key of keys) ours.set(key, key);
          return left;
        },
        btree: () => {
          for (const key of keys) btree.delete(key);
          const left = btree.size;
          for (const key of keys) btree.set(key, key);
          return left;
        },
        sdsl: () => {
          for (const key of keys) map.eraseElementByKey(key);
          const left = map.size();
          for (const key of keys) map.setElement(key, key);
          return left;
        },
      };
    },
  },
  {
    name: 'SortedList get',
    prepare(size) {
      const { ours, btree, keys } = filled(size);
      const list = new SortedList(ours);
      return {
        hashlinq: () => {
          let sum = 0;
          for (const key of keys) sum = mix(sum, list.get(key)!);
          return sum;
        },
        btree: () => {
          let sum = 0;
          for (const key of keys) sum = mix(sum, btree.get(key));
          return sum;
        },
      };
    },
  },
  {
    name: 'SortedSet add',
    prepare(size) {
      const keys = shuffled(size);
      return {
        hashlinq: () => {
          const c = new SortedSet<number>();
          for (const key of keys) c.add(key);
          return c.size;
        },
        btree: () => {
          const c = new SortedBTree();
          for (const key of keys) c.set(key, undefined);
          return c.size;
        },
        sdsl: () => {
          const c = new sdsl.OrderedSet();
          for (const key of keys) c.insert(key);
          return c.size();
        },
      };
    },
  },
  {
    name: 'SortedSet rank',
    prepare(size) {
      const keys = probes(size);
      const ours = new SortedSet(shuffled(size));
      const set = new sdsl.OrderedSet(shuffled(size), undefined, true);
      return {
        hashlinq: () => {
          let sum = 0;
          for (const key of keys) sum = mix(sum, ours.rank(key));
          return sum;
        },
        sdsl: () => {
          let sum = 0;
          for (const key of keys) sum = mix(sum, set.find(key).index);
          return sum;
        },
      };
    },
  },
];
