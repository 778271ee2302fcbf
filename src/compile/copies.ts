import { settled } from '../checks/promises.js';
import { COPIES, LOOP_TEXTS } from '../engine/generated/loop-texts.js';
import { NUMBERS } from '../engine/loops/numbers.js';
import { generate } from './generate.js';

/**
 * Stands for the stamped copies of a loop in the builds for servers, which so have less to parse at start-up. Where
 * nothing may be compiled, all callbacks share the loop itself.
 */
export function copiesOf(loop: unknown): unknown[] {
  const texts = new Array<string>(COPIES).fill(LOOP_TEXTS.get(loop)!);
  return (generate({ settled, NUMBERS }, `[${texts}]`) as unknown[] | null) ?? [loop];
}
