import type { Block } from '../query/pipeline.js';
import { LoopSite } from './cache.js';
import { frontOf, suitsKernel } from './front.js';
import { canCompile } from './generate.js';
import { limits } from './limits.js';
import type { BlockLoop } from './loop-source.js';
import { frontProbe, part } from './plan.js';

const sites = new WeakMap<object, LoopSite<BlockLoop>>();

/** Numbers the keys of a block through a `Front`, for the operators that keep their cursors: `groupBy`, `distinct` … */
export function idsOf(
  prober: object,
  { items, start, end }: Block<unknown>,
  key: unknown,
  adding: boolean,
  ids: Int32Array,
): boolean {
  const rows = end - start;
  const front = rows * 4 >= limits.runRows && canCompile() ? frontOf(prober, adding) : null;
  if (front === null) return false;
  const pays = front.pays();
  front.rows += rows;
  if (!pays || suitsKernel(front.prober)) return false;
  let site = sites.get(front);
  if (site === undefined || site.parts[1].probe!.selector !== key) {
    site = new LoopSite([part('everyRow'), part('ids', null, null, frontProbe(front, key as never))]);
    sites.set(front, site);
  }
  const loop = site.take(rows);
  if (loop === null) return false;
  loop(site.values, items, start, end, ids, 0);
  return true;
}
