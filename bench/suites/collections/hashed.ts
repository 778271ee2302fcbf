import { Bag, DisjointSet, MultiDictionary, OrderedDictionary } from 'hashlinq';
import { mnemonist, sdsl } from './peers.js';
import { mix, shuffled, type Workload } from './workload.js';

/** Each key ten times. */
const repeating = (size: number): number[] => shuffled(size).map((n) => n % (size / 10));

export const hashedWorkloads: Workload[] = [
  {
    name: 'OrderedDictionary set, get',
    prepare(size) {
      const keys = shuffled(size);
      return {
        hashlinq: () => {
          const c = new OrderedDictionary<number, number>();
          for (const key of keys) c.set(key, key);
          let sum = 0;
          for (const key of keys) sum = mix(sum, c.get(key)!);
          return sum;
        },
        sdsl: () => {
          const c = new sdsl.HashMap();
          for (const key of keys) c.setElement(key, key);
          let sum = 0;
          for (const key of keys) sum = mix(sum, c.getElementByKey(key));
          return sum;
        },
      };
    },
  },
  {
    name: 'MultiDictionary add',
    prepare(size) {
      const keys = repeating(size);
      return {
        hashlinq: () => {
          const c = new MultiDictionary<number, number>();
          for (let i = 0; i < size; i++) c.add(keys[i], i);
          return c.keyCount;
        },
        mnemonist: () => {
          const c = new mnemonist.MultiMap();
          for (let i = 0; i < size; i++) c.set(keys[i], i);
          return c.dimension;
        },
      };
    },
  },
  {
    name: 'MultiDictionary add: unique values',
    prepare(size) {
      const keys = repeating(size);
      return {
        hashlinq: () => {
          const c = new MultiDictionary<number, number>([], { unique: true });
          for (let i = 0; i < size; i++) c.add(keys[i], i & 7);
          return c.size;
        },
        mnemonist: () => {
          const c = new mnemonist.MultiMap(Set);
          for (let i = 0; i < size; i++) c.set(keys[i], i & 7);
          return c.size;
        },
      };
    },
  },
  {
    name: 'MultiDictionary get, read the values',
    prepare(size) {
      const keys = repeating(size);
      const ours = new MultiDictionary(keys.map((key, i) => [key, i] as const));
      const map = new mnemonist.MultiMap();
      for (let i = 0; i < size; i++) map.set(keys[i], i);
      return {
        hashlinq: () => {
          let sum = 0;
          for (const key of keys) for (const value of ours.get(key)) sum = mix(sum, value);
          return sum;
        },
        mnemonist: () => {
          let sum = 0;
          for (const key of keys) for (const value of map.get(key)) sum = mix(sum, value);
          return sum;
        },
      };
    },
  },
  {
    name: 'Bag add, countOf',
    prepare(size) {
      const keys = repeating(size);
      return {
        hashlinq: () => {
          const c = new Bag<number>();
          for (const key of keys) c.add(key);
          let sum = 0;
          for (const key of keys) sum = mix(sum, c.countOf(key));
          return sum;
        },
        mnemonist: () => {
          const c = new mnemonist.MultiSet();
          for (const key of keys) c.add(key);
          let sum = 0;
          for (const key of keys) sum = mix(sum, c.multiplicity(key));
          return sum;
        },
      };
    },
  },
  {
    name: 'DisjointSet union, connected',
    prepare(size) {
      const left = shuffled(size);
      const right = shuffled(size, 2);
      return {
        hashlinq: () => {
          const c = new DisjointSet<number>(left);
          for (let i = 0; i < size; i += 2) c.union(left[i], right[i >> 1]);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, Number(c.connected(left[i], right[i >> 1])));
          return sum;
        },
        mnemonist: () => {
          // It takes only the numbers below a fixed size, so a Map turns the keys into those.
          const ids = new Map<number, number>();
          for (const key of left) ids.set(key, ids.size);
          const c = new mnemonist.StaticDisjointSet(size);
          for (let i = 0; i < size; i += 2) c.union(ids.get(left[i]), ids.get(right[i >> 1]));
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, Number(c.connected(ids.get(left[i]), ids.get(right[i >> 1]))));
          return sum;
        },
      };
    },
  },
];
