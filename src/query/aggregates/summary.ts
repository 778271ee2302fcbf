import type { Plan } from '../../comparers/plan.js';
import type { Aggregate } from '../../engine/aggregates/aggregate.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';
import { inlined } from '../../engine/loops/inlining.js';
import { GROUPS, withNumbers } from '../../engine/loops/numbers.js';
import { selectNumbers } from '../../engine/loops/template.js';
import { newArray } from '../../engine/new-array.js';
import { BlockIndexer, MAX_WINDOW, queryUsage } from '../block-indexer.js';
import { selectAll } from '../blocks.js';
import { Collected, type Collector } from '../cursors/group-stage.js';
import type { Block, Query } from '../pipeline.js';

type Selector = (item: unknown) => unknown;

/** One aggregate of a summary. */
export interface Measure {
  readonly selector: Selector;
  /** @param expected A guess at the number of items. */
  readonly start: (keyOf: (group: number) => unknown, expected: number) => Aggregate;
}

export interface Key<T> {
  readonly selector: (item: T) => unknown;
  readonly plan: Plan;
}

/** What a summary computes: aggregates for each key, or without a key for all items. */
export interface Recipe<T, R> {
  readonly key: Key<T> | null;
  readonly measures: readonly Measure[];
  /** Gets the complete states of `count` groups. */
  readonly results: (states: readonly Aggregate[], count: number) => (group: number, key: unknown) => R;
}

/** The selector of a count of all items. */
export const always = (): boolean => true;

/** It keeps no rows. */
export function summarized<T, R>(source: Query<T>, recipe: Recipe<T, R>): Query<R> {
  return new Collected(source, (expected) => new Summarizer(recipe, Math.min(expected, MAX_WINDOW)));
}

let onlyGroup: Int32Array | undefined;

/** Takes each block through its keys and then through each aggregate, while its rows are in the cache. */
export class Summarizer<T, R> implements Collector<T, R> {
  readonly indexer: BlockIndexer<unknown> | null = null;
  readonly states: Aggregate[];
  private groups = 0;
  position = 0;

  constructor(
    readonly summary: Recipe<T, R>,
    expected: number,
  ) {
    if (summary.key !== null) {
      this.indexer = new BlockIndexer(summary.key.plan, queryUsage(0, expected), false);
      // Selectors of one text tend to serve other operators too, and would share their loop.
      this.indexer.variant = 'summary';
    }
    const keyOf = (group: number): unknown => this.indexer?.index.keys[group];
    this.states = summary.measures.map(({ start }) => start(keyOf, expected));
  }

  get size(): number {
    return this.indexer?.index.count ?? 1;
  }

  /** @param given The group, if there is no key. */
  takeOne(item: T, given = 0): void {
    const { states, summary } = this;
    const group = this.indexer?.idOf(item, summary.key!.selector, true) ?? given;
    this.startGroups();
    for (let i = 0; i < states.length; i++) {
      const { selector } = summary.measures[i];
      states[i].update(group, selector(item), this.position, item);
    }
    this.position++;
  }

  takeBlock(block: Block<T>, given?: Int32Array): void {
    const { states, summary, position } = this;
    const count = block.end - block.start;
    onlyGroup ??= new Int32Array(BLOCK_SIZE);
    const groups = this.indexer?.idsOf(block, summary.key!.selector, true) ?? given ?? onlyGroup;
    this.startGroups();
    for (let i = 0; i < states.length; i++) {
      const { selector } = summary.measures[i];
      const state = states[i];
      if (selector === always) {
        sendGroups(groups, 0, count);
        state.updateNumbers(0, count);
      } else if (state.takesNumbers) {
        updateUnboxed(state, block, groups, selector, position);
      } else {
        state.updateEach(groups, selectAll(block, selector, state.newWatch()), position, block.items, block.start);
      }
    }
    this.position += count;
  }

  finish(): (group: number) => R {
    const { indexer } = this;
    const result = this.summary.results(this.states, this.size);
    return (group) => result(group, indexer?.index.keys[group]);
  }

  release(): void {
    this.indexer?.release();
    for (const state of this.states) state.release();
  }

  /** Starts the states of the groups that there are, and of some `more`. */
  startGroups(more = 0): void {
    if (this.size + more <= this.groups) return;
    this.groups = this.size + more;
    for (const state of this.states) state.start(this.groups);
  }
}

function sendGroups(groups: Int32Array, from: number, to: number): void {
  if (to - from > 64) GROUPS.set(groups);
  else for (let i = from; i < to; i++) GROUPS[i] = groups[i];
}

/** Gives a state each run of numbers at once, and any other value by itself. */
function updateUnboxed(
  state: Aggregate,
  block: Block<unknown>,
  groups: Int32Array,
  selector: Selector,
  position: number,
): void {
  const { items, start } = block;
  const count = block.end - start;
  const loop = inlined(selectNumbers, selector, count, state.operation);
  const other = newArray<unknown>(1);
  withNumbers(() => {
    for (let from = 0; from < count; ) {
      const stop = loop(items, start, from, count, selector, other);
      sendGroups(groups, from, stop);
      state.updateNumbers(from, stop);
      if (stop < count) state.update(groups[stop], other[0], position + stop, items[start + stop]);
      from = stop + 1;
    }
  });
}
