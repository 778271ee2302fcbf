// The ways to wait for a word of shared memory to change.

type WaitAsync = (words: Int32Array, index: number, value: number, timeout: number) => { value: unknown };

/** How often a host without `Atomics.waitAsync` looks. */
export const POLL_MS = 4;

let mayBlock: boolean | undefined;

/** False on a browser's main thread. */
export function canBlock(): boolean {
  if (mayBlock === undefined) {
    try {
      mayBlock = Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 1, 0) === 'not-equal';
    } catch {
      mayBlock = false;
    }
  }
  return mayBlock;
}

/** Returns false if the word still has the value after `timeout` ms. A thread that may not sleep spins. */
export function outwait(words: Int32Array, index: number, value: number, timeout: number): boolean {
  const deadline = performance.now() + timeout;
  while (Atomics.load(words, index) === value) {
    const left = deadline - performance.now();
    if (left <= 0) return false;
    if (canBlock()) Atomics.wait(words, index, value, left);
  }
  return true;
}

/** Calls back once, when the word may have changed and after `timeout` ms at most. Returns a way to call that off. */
export function whenChanged(
  words: Int32Array,
  index: number,
  value: number,
  timeout: number,
  callback: () => void,
): () => void {
  const { waitAsync } = Atomics as { waitAsync?: WaitAsync };
  let pending = true;
  const cancel = (): void => {
    pending = false;
    clearTimeout(timer);
  };
  const fire = (): void => {
    if (!pending) return;
    cancel();
    callback();
  };
  // The timer also keeps a Node process alive, which `waitAsync` does not.
  const timer = setTimeout(fire, waitAsync === undefined ? POLL_MS : timeout);
  if (waitAsync !== undefined) Promise.resolve(waitAsync(words, index, value, timeout).value).then(fire);
  return cancel;
}
