import { Enumerable, from, List } from 'hashlinq';
import { Cursor, Deferred, Run, STOP } from '../../src/query/pipeline.ts';

/** The same numbers as each kind of source that has a path of its own. */
export const sourceKinds = {
  array: (items) => from([...items]),
  typedArray: (items) => from(Float64Array.from(items)),
  list: (items) => from(new List(items)),
  generator: (items) => from({ [Symbol.iterator]: () => items.values() }),
  map: (items) => from(new Map(items.entries())).select((entry) => entry[1]),
  range: (items) => Enumerable.range(0, items.length).select((i) => items[i]),
  filtered: (items) => from(items).where(() => true),
};

/** An iterable that records what its iterators are asked. It reuses nothing and knows no length. */
export function spy(items, { failAt = -1, failOnReturn = false } = {}) {
  const log = { opened: 0, pulled: 0, finished: 0, returned: 0, misuses: 0 };
  const iterable = {
    log,
    [Symbol.iterator]() {
      let position = 0;
      let over = false;
      log.opened++;
      return {
        next() {
          if (over) log.misuses++;
          if (position === failAt || position >= items.length) {
            over = true;
            log.finished++;
            if (position === failAt) throw new Error('source failed');
            return { done: true, value: undefined };
          }
          log.pulled++;
          return { done: false, value: items[position++] };
        },
        return() {
          if (over) log.misuses++;
          over = true;
          log.returned++;
          if (failOnReturn) throw new Error('return failed');
          return { done: true, value: undefined };
        },
      };
    },
  };
  return iterable;
}

/** A source that has to wait before every element and before its end, as an asynchronous one may. */
export function stalling(items) {
  class StallingCursor extends Cursor {
    position = 0;
    ready = false;

    constructor(private run) {
      super();
    }

    next() {
      if (this.run.wait !== null) throw new Error('read during a wait');
      if (this.position > items.length) throw new Error('read after the end');
      if (this.ready) {
        this.ready = false;
        return this.position++ < items.length ? items[this.position - 1] : STOP;
      }
      this.run.wait = () => {
        this.ready = true;
      };
      return STOP;
    }

    close() {}
  }
  return new Enumerable(new Deferred((run) => new StallingCursor(run)));
}

/** Reads the answer of a terminal, resuming it after each wait. */
export function answerAcrossWaits(terminal) {
  const run = new Run();
  const cursor = terminal.open(run);
  for (;;) {
    const answer = cursor.next();
    if (run.wait === null) return answer;
    if (answer !== STOP) throw new Error('answered during a wait');
    run.wait();
    run.wait = null;
  }
}

/** Reads a query as a hash operator does, and tells how many elements came in blocks. */
export function readAhead(enumerable) {
  const cursor = enumerable.query.open(new Run());
  const items = [];
  let inBlocks = 0;
  for (;;) {
    const block = cursor.block(true);
    if (block !== null) {
      items.push(...block.items.slice(block.start, block.end));
      inBlocks += block.end - block.start;
      continue;
    }
    const item = cursor.next();
    if (item === STOP) return { items, inBlocks };
    items.push(item);
  }
}
