/** Resolves in a later turn of the event loop, so that a query really has to wait. */
export const turn = () => new Promise((resolve) => setImmediate(resolve));

export const never = () => new Promise<never>(() => {});

export const numbers = (count: number) => Array.from({ length: count }, (_, i) => i);

export const self = (item) => item;

/** The same elements, each after a wait. It reads nothing ahead and passes `return()` on. */
export function slowly<T>(items: Iterable<T>, wrap: (item: T) => unknown = self): AsyncIterable<unknown> {
  return {
    [Symbol.asyncIterator]() {
      const iterator = items[Symbol.iterator]();
      return {
        async next() {
          await turn();
          const result = iterator.next();
          return result.done ? result : { done: false, value: wrap(result.value) };
        },
        async return() {
          await turn();
          iterator.return?.();
          return { done: true, value: undefined };
        },
      };
    },
  };
}

export function pagesOf<T>(items: readonly T[], size: number): T[][] {
  return numbers(Math.ceil(items.length / size)).map((page) => items.slice(page * size, (page + 1) * size));
}

/** Gives 0, 1, 2 … and counts what happens to it. It stalls after `stallAfter` elements; closing takes a turn. */
export class Probe implements AsyncIterableIterator<number> {
  reads = 0;
  returns = 0;
  closed = false;

  constructor(private readonly stallAfter = Infinity) {}

  async next() {
    const value = this.reads++;
    if (value >= this.stallAfter) await never();
    return { done: false as const, value };
  }

  async return() {
    this.returns++;
    await turn();
    this.closed = true;
    return { done: true as const, value: undefined };
  }

  [Symbol.asyncIterator]() {
    return this;
  }
}
