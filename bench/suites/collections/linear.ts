import { Deque, LinkedList, List, Queue, Stack } from 'hashlinq';
import { Denque, mnemonist, sdsl } from './peers.js';
import { mix, shuffled, type Workload } from './workload.js';

export const linearWorkloads: Workload[] = [
  {
    name: 'List add',
    prepare(size) {
      return {
        hashlinq: () => {
          const c = new List<number>();
          for (let i = 0; i < size; i++) c.add(i);
          return c.size;
        },
        sdsl: () => {
          const c = new sdsl.Vector();
          for (let i = 0; i < size; i++) c.pushBack(i);
          return c.size();
        },
      };
    },
  },
  {
    name: 'List get',
    prepare(size) {
      const ours = new List(shuffled(size));
      const vector = new sdsl.Vector(shuffled(size));
      return {
        hashlinq: () => {
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, ours.get(i));
          return sum;
        },
        sdsl: () => {
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, vector.getElementByPos(i));
          return sum;
        },
      };
    },
  },
  {
    name: 'List iterate',
    prepare(size) {
      const ours = new List(shuffled(size));
      const vector = new sdsl.Vector(shuffled(size));
      return {
        hashlinq: () => {
          let sum = 0;
          for (const item of ours) sum = mix(sum, item);
          return sum;
        },
        sdsl: () => {
          let sum = 0;
          for (const item of vector) sum = mix(sum, item);
          return sum;
        },
      };
    },
  },
  {
    name: 'List sort, comparer',
    prepare(size) {
      const items = shuffled(size);
      return {
        hashlinq: () => {
          const c = new List(items);
          c.sort((a: number, b: number) => b - a);
          return c.get(size >> 2);
        },
        sdsl: () => {
          const c = new sdsl.Vector(items);
          c.sort((a: number, b: number) => b - a);
          return c.getElementByPos(size >> 2);
        },
      };
    },
  },
  {
    name: 'Stack push, pop',
    prepare(size) {
      return {
        hashlinq: () => {
          const c = new Stack<number>();
          for (let i = 0; i < size; i++) c.push(i);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.pop());
          return sum;
        },
        sdsl: () => {
          const c = new sdsl.Stack();
          for (let i = 0; i < size; i++) c.push(i);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.pop());
          return sum;
        },
        mnemonist: () => {
          const c = new mnemonist.Stack();
          for (let i = 0; i < size; i++) c.push(i);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.pop());
          return sum;
        },
        denque: () => {
          const c = new Denque();
          for (let i = 0; i < size; i++) c.push(i);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.pop());
          return sum;
        },
      };
    },
  },
  {
    name: 'Queue fill, drain',
    prepare(size) {
      return {
        hashlinq: () => {
          const c = new Queue<number>();
          for (let i = 0; i < size; i++) c.enqueue(i);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.dequeue());
          return sum;
        },
        sdsl: () => {
          const c = new sdsl.Queue();
          for (let i = 0; i < size; i++) c.push(i);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.pop());
          return sum;
        },
        mnemonist: () => {
          const c = new mnemonist.Queue();
          for (let i = 0; i < size; i++) c.enqueue(i);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.dequeue());
          return sum;
        },
        denque: () => {
          const c = new Denque();
          for (let i = 0; i < size; i++) c.push(i);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.shift());
          return sum;
        },
      };
    },
  },
  {
    name: 'Queue at a steady size',
    prepare(size) {
      const items = shuffled(size);
      const ours = new Queue(items);
      const queue = new sdsl.Queue([...items]);
      const other = mnemonist.Queue.from(items);
      const denque = new Denque(items);
      return {
        hashlinq: () => {
          let sum = 0;
          for (let i = 0; i < size; i++) {
            const item = ours.dequeue();
            sum = mix(sum, item);
            ours.enqueue(item);
          }
          return sum;
        },
        sdsl: () => {
          let sum = 0;
          for (let i = 0; i < size; i++) {
            const item = queue.pop();
            sum = mix(sum, item);
            queue.push(item);
          }
          return sum;
        },
        mnemonist: () => {
          let sum = 0;
          for (let i = 0; i < size; i++) {
            const item = other.dequeue();
            sum = mix(sum, item);
            other.enqueue(item);
          }
          return sum;
        },
        denque: () => {
          let sum = 0;
          for (let i = 0; i < size; i++) {
            const item = denque.shift();
            sum = mix(sum, item);
            denque.push(item);
          }
          return sum;
        },
      };
    },
  },
  {
    name: 'Deque fill, drain at both ends',
    prepare(size) {
      return {
        hashlinq: () => {
          const c = new Deque<number>();
          for (let i = 0; i < size; i += 2) {
            c.addFirst(i);
            c.addLast(i + 1);
          }
          let sum = 0;
          for (let i = 0; i < size; i += 2) sum = mix(mix(sum, c.removeFirst()), c.removeLast());
          return sum;
        },
        sdsl: () => {
          const c = new sdsl.Deque();
          for (let i = 0; i < size; i += 2) {
            c.pushFront(i);
            c.pushBack(i + 1);
          }
          let sum = 0;
          for (let i = 0; i < size; i += 2) sum = mix(mix(sum, c.popFront()), c.popBack());
          return sum;
        },
        denque: () => {
          const c = new Denque();
          for (let i = 0; i < size; i += 2) {
            c.unshift(i);
            c.push(i + 1);
          }
          let sum = 0;
          for (let i = 0; i < size; i += 2) sum = mix(mix(sum, c.shift()), c.pop());
          return sum;
        },
      };
    },
  },
  {
    name: 'Deque get',
    prepare(size) {
      const items = shuffled(size);
      const ours = new Deque(items);
      const deque = new sdsl.Deque(items);
      const denque = new Denque(items);
      return {
        hashlinq: () => {
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, ours.get(i));
          return sum;
        },
        sdsl: () => {
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, deque.getElementByPos(i));
          return sum;
        },
        denque: () => {
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, denque.peekAt(i));
          return sum;
        },
      };
    },
  },
  {
    name: 'LinkedList fill, drain',
    prepare(size) {
      return {
        hashlinq: () => {
          const c = new LinkedList<number>();
          for (let i = 0; i < size; i++) c.addLast(i);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.removeFirst());
          return sum;
        },
        sdsl: () => {
          const c = new sdsl.LinkList();
          for (let i = 0; i < size; i++) c.pushBack(i);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.popFront());
          return sum;
        },
        mnemonist: () => {
          const c = new mnemonist.LinkedList();
          for (let i = 0; i < size; i++) c.push(i);
          let sum = 0;
          for (let i = 0; i < size; i++) sum = mix(sum, c.shift());
          return sum;
        },
      };
    },
  },
  {
    name: 'LinkedList iterate',
    prepare(size) {
      const items = shuffled(size);
      const ours = new LinkedList(items);
      const list = new sdsl.LinkList(items);
      const other = mnemonist.LinkedList.from(items);
      return {
        hashlinq: () => {
          let sum = 0;
          for (const item of ours) sum = mix(sum, item);
          return sum;
        },
        sdsl: () => {
          let sum = 0;
          for (const item of list) sum = mix(sum, item);
          return sum;
        },
        mnemonist: () => {
          let sum = 0;
          for (const item of other) sum = mix(sum, item);
          return sum;
        },
      };
    },
  },
];
