import { PriorityQueue } from 'hashlinq';
import { mnemonist, sdsl } from './peers.js';
import { mix, shuffled, type Workload } from './workload.js';

interface Job {
  readonly id: number;
  readonly cost: number;
}

// The costs differ, since the peers do not keep ties in arrival order.
const jobsOf = (size: number): Job[] => shuffled(size).map((cost, id) => ({ id, cost }));
const ascending = (a: number, b: number): number => a - b;
const cheapest = (a: Job, b: Job): number => a.cost - b.cost;
const dearest = (a: Job, b: Job): number => b.cost - a.cost;

export const heapWorkloads: Workload[] = [
  {
    name: 'PriorityQueue fill, drain: bare numbers',
    prepare(size) {
      const keys = shuffled(size);
      return {
        hashlinq: () => {
          const c = new PriorityQueue<number>();
          for (const key of keys) c.enqueue(key, key);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.dequeue());
          return sum;
        },
        sdsl: () => {
          const c = new sdsl.PriorityQueue([], ascending);
          for (const key of keys) c.push(key);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.pop());
          return sum;
        },
        mnemonist: () => {
          const c = new mnemonist.Heap();
          for (const key of keys) c.push(key);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.pop());
          return sum;
        },
      };
    },
  },
  {
    name: 'PriorityQueue fill, drain: objects',
    prepare(size) {
      const jobs = jobsOf(size);
      return {
        hashlinq: () => {
          const c = new PriorityQueue<Job>();
          for (const job of jobs) c.enqueue(job, job.cost);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.dequeue().id);
          return sum;
        },
        sdsl: () => {
          const c = new sdsl.PriorityQueue([], cheapest);
          for (const job of jobs) c.push(job);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.pop().id);
          return sum;
        },
        mnemonist: () => {
          const c = new mnemonist.Heap(cheapest);
          for (const job of jobs) c.push(job);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.pop().id);
          return sum;
        },
      };
    },
  },
  {
    name: 'PriorityQueue fill, drain: comparer',
    prepare(size) {
      const jobs = jobsOf(size);
      return {
        hashlinq: () => {
          const c = new PriorityQueue<Job, Job>(dearest);
          for (const job of jobs) c.enqueue(job, job);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.dequeue().id);
          return sum;
        },
        sdsl: () => {
          const c = new sdsl.PriorityQueue([], dearest);
          for (const job of jobs) c.push(job);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.pop().id);
          return sum;
        },
        mnemonist: () => {
          const c = new mnemonist.Heap(dearest);
          for (const job of jobs) c.push(job);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.pop().id);
          return sum;
        },
      };
    },
  },
  {
    name: 'PriorityQueue construct',
    prepare(size) {
      const jobs = jobsOf(size);
      const pairs = jobs.map((job) => [job, job.cost] as const);
      return {
        hashlinq: () => {
          return new PriorityQueue(pairs).peek().id;
        },
        sdsl: () => {
          return new sdsl.PriorityQueue(jobs, cheapest).top().id;
        },
        mnemonist: () => {
          return mnemonist.Heap.from(jobs, cheapest).peek().id;
        },
      };
    },
  },
];
