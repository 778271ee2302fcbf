import { BLOCK_SIZE } from '../../engine/block-size.js';
import { type Block, type Room, Stage } from '../pipeline.js';
import type { RefillTrial } from './refill-trial.js';

/** Up to this many elements are no slower one at a time than in a block, and so need no trial. */
export const SHORT_RUN = 16;

/**
 * A stage whose elements may come from a callback, which may fill one object again for each. A block would show its reader
 * only the last of those values, so the elements go one at a time until a trial has found them to be apart.
 */
export abstract class Maker<S, T> extends Stage<S, T> {
  /** `null` if the elements are known to be apart. Each class sets its own: a store that sees them all is slow. */
  abstract trial: RefillTrial | null;

  /**
   * The work of `block`. With `single` it makes one element, but still reads its source by the block, and keeps the rest:
   * a filter may have to go far for that element.
   */
  protected abstract makeBlock(ahead: boolean, room: Room<T> | undefined, single: boolean): Block<T> | null;

  override block(ahead: boolean, room?: Room<T>): Block<T> | null {
    const { trial } = this;
    // A consumer that collects the elements would see just their last values in a stream too.
    if (trial === null || room !== undefined) return this.makeBlock(ahead, room, false);
    if (trial.wait < 0) {
      this.run.wantsBlocks = true;
      // A join or a `selectMany` guesses from its input, and may well give more.
      trial.wait = this.isShort() ? 2 * SHORT_RUN : 0;
    }
    const allowed = trial.allows();
    const block = allowed === 0 ? null : this.makeBlock(ahead, room, allowed < BLOCK_SIZE);
    if (block === null) return null;
    if (allowed < BLOCK_SIZE) this.run.splits++;
    if (trial.clears(block.items[block.end - 1], allowed)) this.trial = null;
    return block;
  }

  protected isShort(): boolean {
    const rows = this.expected();
    return rows > 0 && rows <= SHORT_RUN;
  }
}
