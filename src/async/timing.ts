type Timer = (callback: () => void) => unknown;

/** A test's fake timer fires only when the test says so. Those of Jest, Vitest and Sinon bear one of these marks. */
function real(timer: unknown): Timer | undefined {
  return typeof timer === 'function' && !('clock' in timer || '_isMockFunction' in timer)
    ? (timer as Timer)
    : undefined;
}

function byMessage(callback: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = (): void => {
    port1.close();
    callback();
  };
  port2.postMessage(null);
}

/** Taken before any test can replace them. A timeout is the last resort: a hidden tab delays it by a second. */
const WAYS = [real((globalThis as { setImmediate?: unknown }).setImmediate), byMessage, real(globalThis.setTimeout)];

/** Resolves in a later turn of the event loop, or at once if there is no way to wait for one. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    for (const wait of WAYS) {
      if (wait === undefined) continue;
      try {
        wait(resolve);
        return;
      } catch {
        // It is missing, or, as in Next's edge runtime, there only to throw.
      }
    }
    resolve();
  });
}

/** Settles as `promise` does, or resolves after `milliseconds` if that is sooner. */
export function atMost(milliseconds: number, promise: Promise<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds);
    promise.then(resolve, reject).then(() => clearTimeout(timer));
  });
}
