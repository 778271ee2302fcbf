// Checks recorded histories for linearizability: some order of the calls must respect which ended before which began,
// and give every result on a plain model.

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** A model takes a state, which it may change, and a call, and gives the result. */
export function mapModel(state, [method, key, value, expected]) {
  const current = state[key];
  const stores = {
    set: true,
    addOrUpdate: true,
    tryAdd: current === undefined,
    getOrAdd: current === undefined,
    tryUpdate: current === expected,
  }[method];
  if (stores) state[key] = method === 'addOrUpdate' && current !== undefined ? `${current}+` : value;
  if (method === 'delete' || method === 'tryRemove') delete state[key];
  if (method === 'has' || method === 'delete') return current !== undefined;
  if (method === 'tryAdd' || method === 'tryUpdate') return stores;
  if (method === 'getOrAdd' || method === 'addOrUpdate') return state[key];
  return method === 'set' ? undefined : current;
}

export const listModel =
  (lastInFirstOut: boolean) =>
  (state, [method, argument]) => {
    state.items ??= [];
    const { items } = state;
    const add = (item) => void (lastInFirstOut ? items.unshift(item) : items.push(item));
    return {
      enqueue: () => add(argument),
      push: () => add(argument),
      pushRange: () => argument.forEach(add),
      tryDequeue: () => items.shift(),
      tryPop: () => items.shift(),
      tryPopRange: () => items.splice(0, argument),
      tryPeek: () => items[0],
      toArray: () => items,
      size: () => items.length,
    }[method]();
  };

/** `threads` has each thread's calls in order. */
export function isLinearizable(threads, model): boolean {
  const dead = new Set();
  function search(done: number[], state: string): boolean {
    const pending = threads.map((calls, id) => calls[done[id]]);
    const firstEnd = Math.min(...pending.map((event) => event?.ended ?? Infinity));
    if (firstEnd === Infinity) return true;
    if (dead.has(done + state)) return false;
    dead.add(done + state);
    return pending.some((event, id) => {
      if (event === undefined || event.began > firstEnd) return false;
      const next = JSON.parse(state);
      return same(model(next, event.call), event.result) && search(done.with(id, done[id] + 1), JSON.stringify(next));
    });
  }
  return search(
    threads.map(() => 0),
    '{}',
  );
}
