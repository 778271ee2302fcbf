import { TraceComparison } from './difference.js';
import { type Step, Trace, traced } from './trace.js';

// A placeholder is an object, so `a || b`, `a ?? b` and `a ? b : c` pick a side without looking at any data, and nothing
// can overload them. What gives them away is to call the callback again, with a stand-in for one placeholder at a time.

/** The replays of one check make no more placeholders than this, unless they are few. */
const MAX_STEPS = 2 ** 14;
const MIN_REPLAYS = 8;
/**
 * One text can stand for many callbacks, as `(r) => helper(r)` does. So it is trusted only once its checks have taken this
 * long, where each counts for at least a millisecond.
 */
const TRUSTED_MS = 20;
const MAX_KNOWN = 4096;

/** By a callback's text and the outline of its steps: the time that its checks have taken. */
const known = /* @__PURE__ */ new Map<string, Map<number, number>>();
let knownCount = 0;
/** The latest that was found trusted. Each call has a new string, which is quicker to compare than to hash. */
const trusted = { text: '', outline: -1 };

export interface Describing<R> {
  /** The user's function, and a way to call it. */
  readonly callback: unknown;
  call(): unknown;
  /** Takes what the first call returned. It runs before any other, which may fill the same object again. */
  read(result: unknown): R;
  /** The error for a callback that branches on a placeholder. */
  refuse(placeholder: object, isRow: boolean): Error;
  /** Names the placeholder that the callback branches on. By default, that of the first replay that `branches`. */
  review?(inquiry: Inquiry): Step | undefined;
}

/** What a check has learnt of a callback. */
export interface Inquiry {
  readonly text: string;
  readonly first: Trace;
  readonly replays: readonly Trace[];
  branches(replay: Trace): boolean;
}

/** Calls a callback that only describes, and throws if it branches on a placeholder. */
export function describing<R>(task: Describing<R>): R {
  const first = new Trace();
  first.result = traced(first, task.call);
  const text = Function.prototype.toString.call(task.callback);
  const outline = outlineOf(first);
  if (outline === trusted.outline && text === trusted.text) return task.read(first.result);
  const spent = known.get(text)?.get(outline) ?? 0;
  if (spent >= TRUSTED_MS) [trusted.text, trusted.outline] = [text, outline];
  if (spent >= TRUSTED_MS || first.steps.length === 0) return task.read(first.result);

  const start = Date.now();
  const described = task.read(first.result);
  traced(null, () => check(task, first, text));
  if (spent === 0 && ++knownCount > MAX_KNOWN) {
    known.clear();
    knownCount = 1;
  }
  known.set(text, (known.get(text) ?? new Map()).set(outline, spent + Math.max(Date.now() - start, 1)));
  return described;
}

function outlineOf({ steps }: Trace): number {
  let outline = 0;
  for (const { name } of steps)
    outline = (outline * 31 + name.length + (name.charCodeAt(name.length - 1) << 4)) & 0xffffff;
  return outline;
}

function check(task: Describing<unknown>, first: Trace, text: string): void {
  const replay = (replaced: number, standIn: unknown): Trace => {
    const trace = new Trace(first, replaced, standIn);
    try {
      trace.result = traced(trace, task.call);
    } catch (error) {
      trace.failure = { error };
    }
    return trace;
  };
  const replays = suspectsOf(first)
    .slice(0, Math.max(MIN_REPLAYS, MAX_STEPS / first.steps.length))
    .map(([step, standIn]) => replay(step, standIn));
  // The control comes last, so that a clock which has moved for a replay has moved for it too.
  const comparison = new TraceComparison(first, replay(-1, null));
  const branches = (trace: Trace): boolean => comparison.isPure && comparison.branches(trace);
  const guilty = task.review
    ? task.review({ text, first, replays, branches })
    : first.steps[replays.find(branches)?.replaced ?? -1];
  if (guilty) throw task.refuse(guilty.made, guilty.isRow);
}

/** The steps to replace and their stand-ins, the likeliest first: those that nothing used, and then the latest. */
function suspectsOf(first: Trace): [step: number, standIn: unknown][] {
  const { steps, listed } = first;
  const used = new Set(first.uses());
  const unused: [number, unknown][] = [];
  const tested: [number, unknown][] = [];
  const others: [number, unknown][] = [];
  for (let step = steps.length - 1; step >= 0; step--) {
    const { made, isRow } = steps[step];
    // A spread of a missing row is right, and leaves other values in its fields.
    if (isRow && listed.includes(made)) continue;
    (used.has(made) ? others : unused).push([step, null]);
    if (isRow) tested.push([step, undefined]);
    else if (!used.has(made)) tested.push([step, undefined], [step, true], [step, false]);
  }
  return [...unused, ...others, ...tested];
}
