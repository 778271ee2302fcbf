import { provesHot, textOf } from '../engine/loops/inlining.js';
import { canCompile, generate } from './generate.js';
import { limits } from './limits.js';
import { sourceOf, TOOLS, valuesOf } from './loop-source.js';
import type { Part } from './plan.js';

// Each run of a query makes its closures anew, so a loop is known by the kinds of its parts and the text of their
// callbacks. The kinds alone decide its code. The text only keeps callbacks apart, so that V8 can inline each.

const MAX_LOOPS = 256;
/** Once the cache is full, a loop must be this many times as hot: compiling then costs next to nothing beside its rows. */
const CROWDED = 64;

/** From the least to the most recently used. Each is one lasting function: V8 drops the optimized code of one that died. */
const loops = new Map<string, unknown>();
const rowsSeen = new Map<string, number>();

/** The loop for one plan in one run. */
export class LoopSite<Loop> {
  private readonly name: string;
  readonly values: readonly unknown[];
  private loop: Loop | null = null;

  constructor(readonly parts: readonly Part[]) {
    let kinds = '';
    let texts = '';
    for (const { kind, probe, callback } of parts) {
      kinds += `${kind} ${probe?.way} `;
      if (callback !== null) texts += textOf(callback);
      if (probe !== null) texts += textOf(probe.selector);
    }
    this.name = `${kinds}\n${texts}`;
    this.values = valuesOf(parts);
  }

  /** Whether a newer plan of the same run is this one still. */
  serves(parts: readonly Part[]): boolean {
    const isSame = ({ kind, probe }: Part, i: number): boolean =>
      kind === parts[i].kind && probe?.way === parts[i].probe?.way;
    return parts.length === this.parts.length && this.parts.every(isSame);
  }

  /** The loop to run on some more rows, or `null` if it is not hot yet. */
  take(rows: number): Loop | null {
    if (!canCompile()) return null;
    this.loop ??= loopFor(this.name, rows, () => sourceOf(this.parts)) as Loop | null;
    return this.loop;
  }
}

/** The function of a name, once that has proved hot; until then `null`. */
export function loopFor(name: string, rows: number, source: () => string): unknown {
  let loop: unknown = loops.get(name) ?? null;
  if (loop === null) {
    const isFull = loops.size === MAX_LOOPS;
    if (!provesHot(rowsSeen, name, rows, limits.hotRows * (isFull ? CROWDED : 1))) return null;
    loop = generate(TOOLS, source());
    if (loop === null) return null;
    if (isFull) loops.delete(loops.keys().next().value!);
  }
  loops.delete(name);
  loops.set(name, loop);
  return loop;
}
