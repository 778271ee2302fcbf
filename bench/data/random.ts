/** A one-to-one mix of 32 bits. */
export function scramble(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b);
  return x ^ (x >>> 16);
}

const LOW_30_BITS = 2 ** 30 - 1;

/** A one-to-one mix of 30 bits: distinct ids give distinct, scattered values that V8 keeps as small integers. */
export function scatter(id: number): number {
  let x = Math.imul(id + 1, 0x2c1b3c6d) & LOW_30_BITS;
  x = Math.imul(x ^ (x >>> 14), 0x297a2d39) & LOW_30_BITS;
  return x ^ (x >>> 15);
}

/** A repeatable stream of numbers in [0, 1). */
export function seededRandom(seed: number): () => number {
  let state = scramble(seed);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return (scramble(state) >>> 0) / 2 ** 32;
  };
}
