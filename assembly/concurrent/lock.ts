import { outwait } from './imports';

// The locking rules:
//
// 1. A shard or a ring is changed only under its lock, and the heap's lists only under the heap's.
// 2. A thread holds at most one of the former, and takes the heap's lock inside it. Freeing takes no lock.
// 3. A lock is taken and released within one call of the kernel, so no code of the user's runs under it.
// 4. Whatever can fail comes before the one atomic store that makes a change visible.
// 5. Readers of a shard wait for no lock. A writer leaves the shard readable after every store, and changes its state
//    before it frees or moves anything. A reader loads only atomically, and trusts what it has loaded, be it an
//    address or an answer, only once it has seen the state unchanged.
// 6. No lock is ever taken from its holder, since a thread that is dead cannot be told from one that is slow.
//    A waiter gives up when one holding has lasted for `lockTimeout`.
//
// A lock:   | the number of holdings so far: 30 | AWAITED | HELD |

const HELD = 1;
const AWAITED = 2;
const SPINS = 400;

export function tryLock(address: usize): bool {
  const word = atomic.load<i32>(address);
  return (word & HELD) === 0 && atomic.cmpxchg<i32>(address, word, word | HELD) === word;
}

/** Returns false if it has timed out. */
export function lock(address: usize): bool {
  for (let spins = 0; !inline.always(tryLock(address)); spins++) {
    if (spins < SPINS) continue;
    const word = atomic.load<i32>(address);
    if ((word & HELD) === 0 || atomic.cmpxchg<i32>(address, word, word | AWAITED) !== word) continue;
    if (!outwait(address, word | AWAITED)) return false;
    spins = 0;
  }
  return true;
}

export function unlock(address: usize): void {
  const next = (atomic.load<i32>(address) | HELD | AWAITED) + 1;
  if (atomic.xchg<i32>(address, next) & AWAITED) atomic.notify(address, -1);
}
