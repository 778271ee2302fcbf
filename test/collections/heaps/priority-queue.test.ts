import { InvalidOperationError, PriorityQueue, StringComparer } from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { ascending, checkAgainstModel, clearStep, drop, filled, range, shuffled, trappedOrder } from '../model.js';

const drain = (queue) => range(queue.size).map(() => queue.dequeue());
const pairs = (priorities) => priorities.map((priority, element) => [element, priority]);

describe('PriorityQueue', () => {
  // The model is the pairs in arrival order. Small priorities make many ties.
  describe.each([
    ['numbers', undefined, (n) => n % 4, ascending],
    ['a comparer', (a, b) => b - a, (n) => n % 4, (a, b) => b - a],
    ['numbers joined by null', undefined, (n) => (n < 0 ? null : n % 4), (a, b) => (a ?? -1) - (b ?? -1)],
  ])('with %s', (_, comparer, priorityOf, compare) => {
    const ordered = (model) => [...model].sort((a, b) => compare(a[1], b[1]));
    const take = (model) => model.splice(model.indexOf(ordered(filled(model))[0]), 1)[0];
    const entries = (numbers) => pairs(numbers.map(priorityOf));

    it('behaves as a stably sorted array', () => {
      checkAgainstModel({
        max: 30,
        runs: 60,
        create: (numbers) => [new PriorityQueue(entries(numbers), comparer), entries(numbers)],
        contents: ordered,
        steps: {
          enqueue: [(q, e, p) => q.enqueue(e, priorityOf(p)), (m, e, p) => void m.push([e, priorityOf(p)])],
          enqueueRange: [
            (q, _a, _b, _c, xs) => q.enqueueRange(entries(xs).values()),
            (m, _a, _b, _c, xs) => void m.push(...entries(xs)),
          ],
          enqueueAlike: [
            (q, a, b, p) => q.enqueueRange([a, b], priorityOf(p)),
            (m, a, b, p) => void m.push([a, priorityOf(p)], [b, priorityOf(p)]),
          ],
          dequeue: [(q) => q.dequeue(), (m) => take(m)[0]],
          tryDequeueEntry: [(q) => q.tryDequeueEntry(), (m) => (m.length > 0 ? take(m) : undefined)],
          peek: [(q) => q.peek(), (m) => ordered(filled(m))[0][0]],
          tryPeekEntry: [(q) => q.tryPeekEntry(), (m) => ordered(m)[0]],
          tryPeek: [(q) => q.tryPeek(), (m) => ordered(m)[0]?.[0]],
          enqueueDequeue: [
            (q, e, p) => q.enqueueDequeue(e, priorityOf(p)),
            (m, e, p) => m.push([e, priorityOf(p)]) && take(m)[0],
          ],
          dequeueEnqueue: [
            (q, e, p) => q.dequeueEnqueue(e, priorityOf(p)),
            (m, e, p) => [take(m), m.push([e, priorityOf(p)])][0][0],
          ],
          remove: [(q, e) => q.remove(e), (m, e) => drop(m, m.map(([element]) => element).indexOf(e))],
          unorderedItems: [(q) => [...q.unorderedItems].sort(), (m) => [...m].sort()],
          trimExcess: [(q) => q.trimExcess(), () => {}],
          clear: clearStep,
        },
      });
    });

    it('keeps order in a deep heap from which elements are removed', () => {
      const model = entries(shuffled(3000));
      const queue = new PriorityQueue(model, comparer);
      for (let element = 0; element < 3000; element += 7) queue.remove(element);
      expect(drain(queue)).toEqual(ordered(model).flatMap(([element]) => (element % 7 === 0 ? [] : [element])));
    });
  });

  it('is built with a linear number of comparisons', () => {
    let comparisons = 0;
    const queue = new PriorityQueue(pairs(range(10_000).reverse()), (a, b) => {
      comparisons++;
      return a - b;
    });
    expect(queue.peek()).toBe(9999);
    expect(comparisons).toBeLessThan(30_000);
  });

  it('orders NaN, infinities, bigints and tuples by the default order', () => {
    const queue = new PriorityQueue(pairs([Infinity, 1, -Infinity]));
    queue.enqueueRange([
      [3, Number.NaN],
      [4, 0n],
    ]);
    expect(drain(queue)).toEqual([3, 2, 4, 1, 0]);
    expect(drain(new PriorityQueue(pairs([[1, 'b'], [1, 'a'], [0]])))).toEqual([2, 1, 0]);
  });

  it('keeps infinite priorities in arrival order under a subtracting comparer', () => {
    expect(drain(new PriorityQueue(pairs(Array(9).fill(Infinity)), ascending))).toEqual(range(9));
  });

  it('removes by a comparer', () => {
    const queue = new PriorityQueue([['Ada', 1]]);
    expect([queue.remove('ADA'), queue.remove('ADA', StringComparer.ordinalIgnoreCase)]).toEqual([false, true]);
  });

  it('refuses bad input and stays whole', () => {
    const queue = new PriorityQueue(pairs([2, 1]));
    expect(() => queue.enqueue(9, 'high')).toThrow(TypeError);
    expect(() => queue.enqueueRange([[9, 0], 9])).toThrow('PriorityQueue.enqueueRange: each entry must be');
    expect(() => new PriorityQueue(pairs([2, 1]), (a, b) => a > b)).toThrow("the comparer's result must be a number");
    expect(drain(queue)).toEqual([1, 0]);
  });

  it.each(['enqueue', 'dequeue', 'enqueueDequeue', 'dequeueEnqueue'])('survives a comparer that throws in %s', (op) => {
    for (const calls of range(4)) {
      const order = trappedOrder();
      const queue = new PriorityQueue(pairs(shuffled(100)), order);
      const before = queue.toJSON();
      order.arm(calls);
      expect(() => queue[op]('new', op === 'enqueue' ? -1 : 50)).toThrow('comparer failed');
      expect(queue.toJSON()).toEqual(before);
    }
  });

  it('notices a comparer that changes it', () => {
    const order = trappedOrder();
    const queue = new PriorityQueue(pairs(range(20)), order);
    order.arm(1, () => queue.dequeue());
    expect(() => queue.dequeue()).toThrow(InvalidOperationError);
    expect(drain(queue)).toEqual(range(20).slice(1));
  });
});
