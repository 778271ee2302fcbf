import { seededRandom } from './random.js';
import { shared } from './shared.js';
import { scaled } from './tables.js';

export interface Tick {
  readonly symbol: number;
  /** Milliseconds since midnight. */
  readonly time: number;
  /** In cents. */
  readonly price: number;
}

const ROWS = 1_000_000;
export const DAY_MS = 86_400_000;

/** A day's trades or quotes, in no order. */
export function generateTicks(symbols: number, seed: number): Tick[] {
  return shared(`ticks ${symbols} ${seed}`, () => {
    const random = seededRandom(seed);
    const below = (limit: number): number => (random() * limit) | 0;
    return Array.from({ length: scaled(ROWS) }, () => ({
      symbol: below(symbols),
      time: below(DAY_MS),
      price: below(100_000),
    }));
  });
}
