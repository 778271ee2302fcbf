import type { Aggregate } from '../engine/aggregates/aggregate.js';
import { Best, BestBy } from '../engine/aggregates/picks.js';
import { Average, Count, Sum } from '../engine/aggregates/sums.js';
import { returnsLiteral } from '../engine/keys/array-literal.js';
import type { Selector, Step } from '../engine/loops/template.js';
import { Subgroups } from '../query/aggregates/subgroups.js';
import { always, Summarizer } from '../query/aggregates/summary.js';
import { Whole } from '../query/aggregates/whole.js';
import { Prober } from '../query/block-indexer.js';
import { identity } from '../query/blocks.js';
import { FilterJoinCursor } from '../query/cursors/join-outer.js';
import { JoinCursor } from '../query/cursors/join-rows.js';
import { Maker } from '../query/cursors/maker.js';
import { StepsCursor } from '../query/cursors/steps.js';
import { type Cursor, Stage } from '../query/pipeline.js';
import { ArrayCursor } from '../query/sources.js';
import { type Front, frontOf, MAX_KEYS, suitsKernel } from './front.js';

// Reads a chain of open cursors as the parts of one loop. The cursors keep all state, and the loop works on that, so
// either may take the next block.

type Head = 'rows' | 'everyRow' | 'pairs' | 'array' | 'cursor';
type Link = 'where' | 'select' | 'semi' | 'anti' | 'inner' | 'left' | 'innerMany' | 'leftMany';
type Sink = 'element' | 'block' | 'ids' | 'summary' | 'summaryBy';
type Measure = 'count' | 'countIf' | 'sum' | 'average' | 'min' | 'max' | 'bestBy' | 'other' | 'stop';
export type Kind = Head | Link | Sink | Measure;

type Callback = (...values: never[]) => unknown;

export type Probe = { readonly selector: Callback } & (
  | { readonly way: 'front' | 'frontOfCopies'; readonly table: Front }
  | { readonly way: 'index'; readonly table: Prober<unknown> }
);

export interface Part {
  readonly kind: Kind;
  readonly state: object | null;
  readonly callback: Callback | null;
  readonly probe: Probe | null;
}

export function part(
  kind: Kind,
  state: object | null = null,
  callback: unknown = null,
  probe: Probe | null = null,
): Part {
  return { kind, state, callback: callback as Callback | null, probe };
}

export function frontProbe(table: Front, selector: Selector<never>): Probe {
  // An index keeps the very array that a key first was, unless nobody could tell it from a copy.
  const copies = !table.adding || !table.prober.index.keepsKeys || returnsLiteral(selector);
  return { way: copies ? 'frontOfCopies' : 'front', table, selector };
}

/** V8 inlines no more callbacks than this anyway, and a longer function is slow to optimize. */
const MAX_PARTS = 32;

type AnyJoin = JoinCursor<unknown, unknown, unknown, unknown> | FilterJoinCursor<unknown, unknown, unknown>;

/** Hands on the elements of its source unchanged, and holds none. A plan looks through it. */
export abstract class Wrapper<T> extends Stage<T, T> {
  override checkFits(held: number): void {
    this.source.checkFits(held);
  }
}

/**
 * The parts of a loop that gives what `top` gives. The state of the first is the cursor that it reads.
 *
 * @param isReadLater Whether the elements wait in a block for a reader. A stage on trial then has to keep its work.
 */
export function linksOf(top: Cursor<unknown>, inBlocks: boolean, isReadLater = false): Part[] {
  const parts: Part[] = [];
  let cursor = top;
  for (;;) {
    let links: Part[] | null = null;
    if (isReadLater && cursor instanceof Maker && cursor.trial !== null) return [part('rows', cursor), ...parts];
    if (cursor instanceof Wrapper) links = [];
    else if (cursor instanceof StepsCursor) links = cursor.rest === null ? stepsOf(cursor.first) : null;
    else if (cursor instanceof JoinCursor || cursor instanceof FilterJoinCursor) links = joinOf(cursor, inBlocks);
    if (links === null || parts.length + links.length > MAX_PARTS) break;
    parts.unshift(...links);
    cursor = (cursor as Stage<unknown, unknown>).source;
  }
  if (!inBlocks) return [part(cursor instanceof ArrayCursor ? 'array' : 'cursor', cursor), ...parts];
  return [cursor instanceof JoinCursor ? part('pairs', cursor, cursor.result) : part('rows', cursor), ...parts];
}

function stepsOf(first: Step): Part[] {
  const parts: Part[] = [];
  for (let step: Step | null = first; step !== null && parts.length <= MAX_PARTS; step = step.next) {
    parts.push(part(step.filters ? 'where' : 'select', step, step.callback));
  }
  return parts;
}

/** `null` if the join has to stay with its cursor. */
function joinOf(join: AnyJoin, inBlocks: boolean): Part[] | null {
  if (join.inner === null || join.held !== null) return null;
  if (join instanceof JoinCursor && (join.probed !== null || join.listed !== null)) return null;
  const { prober, rows } = join.inner;
  if (!(prober instanceof Prober) || prober.index.size === 0) return null;
  const probe = probeOf(join, prober, inBlocks);
  if (probe === null) return null;
  if (join instanceof FilterJoinCursor) return [part(join.keepsMatches ? 'semi' : 'anti', null, null, probe)];
  if (join.kind === 'full') return null;
  if (rows.starts === null) return [part(join.kind, rows, join.result, probe)];
  // The matches of a block of rows might not fit in a block.
  return inBlocks ? null : [part(`${join.kind}Many`, join, join.result, probe)];
}

function probeOf(join: AnyJoin, prober: Prober<unknown>, inBlocks: boolean): Probe | null {
  const selector = join.sides.outerKey;
  const { count, engine } = prober.index;
  const front = suitsKernel(prober) ? null : frontOf(prober, false);
  if (front?.pays(join.source.expected())) return frontProbe(front, selector);
  return !inBlocks || (count <= MAX_KEYS && engine === 'js') ? { way: 'index', table: prober, selector } : null;
}

/** The parts that do a consumer's work in the loop, or `null` if it has to be given blocks. */
export function sinkOf(consumer: object | null): Part[] | null {
  if (consumer instanceof Whole) {
    consumer.aggregate.start(1);
    return [part('summary', consumer), measureOf(consumer.aggregate, identity), part('stop')];
  }
  if (!(consumer instanceof Summarizer)) return null;
  const { indexer, states, summary } = consumer;
  if (states.length > MAX_PARTS || states.some((state) => state instanceof Subgroups)) return null;
  const front = indexer && frontOf(indexer, true);
  if (indexer !== null && !front?.pays()) return null;
  consumer.startGroups();
  const probe = front && frontProbe(front, summary.key!.selector);
  const measures = states.map((state, i) => measureOf(state, summary.measures[i].selector));
  return [part(probe === null ? 'summary' : 'summaryBy', consumer, null, probe), ...measures];
}

function measureOf(state: Aggregate, selector: unknown): Part {
  let kind: Measure = 'other';
  if (selector === always) return part('count', state);
  if (state instanceof Count) kind = 'countIf';
  else if (state instanceof Sum) kind = state instanceof Average ? 'average' : 'sum';
  else if (state instanceof Best && state.takesNumbers) kind = state.sign < 0 ? 'min' : 'max';
  else if (state instanceof BestBy) kind = 'bestBy';
  return part(kind, state, selector);
}
