/** Settles as `promise` does, or resolves after `milliseconds` if that is sooner. */
export function atMost(milliseconds: number, promise: Promise<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds);
    promise.then(resolve, reject).then(() => clearTimeout(timer));
  });
}
