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
import { Novelty } from './distinct.js';

type Selector = (item: unknown) => unknown;

/** One aggregate of a summary. */
export interface Measure {
  readonly selector: Selector;
  readonly start: (keyOf: (group: number) => unknown) => Aggregate;
  /** If set, the state is a count, and hears only of the values that are new to their group. */
  readonly distinctBy?: Plan | undefined;
}

/** The selector of a count of all items. */
export const always = (): boolean => true;

/** Aggregates for each key, or without a key for the whole source. It keeps no rows. */
export class Summary<T, R> extends Collected<T, R> {
  constructor(
    source: Query<T>,
    readonly key: { readonly selector: (item: T) => unknown; readonly plan: Plan } | null,
    readonly measures: readonly Measure[],
    readonly result: (key: unknown, states: readonly Aggregate[], group: number) => R,
  ) {
    super(source, (expected) => new Summarizer(this, Math.min(expected, MAX_WINDOW)));
  }
}

let onlyGroup: Int32Array | undefined;

/** Takes each block through its keys and then through each aggregate, while its rows are in the cache. */
export class Summarizer<T, R> implements Collector<T, R> {
  readonly indexer: BlockIndexer<unknown> | null = null;
  readonly states: Aggregate[];
  private readonly novelties: (Novelty | undefined)[];
  private groups = 0;
  position = 0;

  constructor(
    readonly summary: Summary<T, R>,
    expected: number,
  ) {
    if (summary.key !== null) {
      this.indexer = new BlockIndexer(summary.key.plan, queryUsage(0, expected), false);
      // Selectors of one text tend to serve other operators too, and would share their loop.
      this.indexer.variant = 'summary';
    }
    const keyOf = (group: number): unknown => this.indexer?.index.keys[group];
    this.states = summary.measures.map(({ start }) => start(keyOf));
    this.novelties = summary.measures.map(({ distinctBy }) => distinctBy && new Novelty(distinctBy, expected));
  }

  get size(): number {
    return this.indexer?.index.count ?? 1;
  }

  takeOne(item: T): void {
    const { states, summary } = this;
    const group = this.indexer?.idOf(item, summary.key!.selector, true) ?? 0;
    this.startGroups();
    for (let i = 0; i < states.length; i++) {
      const { selector } = summary.measures[i];
      const value = this.novelties[i]?.isNew(item, group, selector) ?? selector(item);
      states[i].update(group, value, this.position, item);
    }
    this.position++;
  }

  takeBlock(block: Block<T>): void {
    const { states, summary, position } = this;
    const count = block.end - block.start;
    onlyGroup ??= new Int32Array(BLOCK_SIZE);
    const groups = this.indexer?.idsOf(block, summary.key!.selector, true) ?? onlyGroup;
    this.startGroups();
    for (let i = 0; i < states.length; i++) {
      const { selector } = summary.measures[i];
      const state = states[i];
      const found = this.novelties[i]?.groupsOfNew(block, groups, selector);
      if (found !== undefined || selector === always) {
        sendGroups(found ?? groups, 0, found?.length ?? count);
        state.updateNumbers(0, found?.length ?? count);
      } else if (state.takesNumbers) {
        updateUnboxed(state, block, groups, selector, position);
      } else {
        state.updateEach(groups, selectAll(block, selector), position, block.items, block.start);
      }
    }
    this.position += count;
  }

  finish(): (group: number) => R {
    const { summary, states, indexer } = this;
    return (group) => summary.result(indexer?.index.keys[group], states, group);
  }

  release(): void {
    this.indexer?.release();
    for (const novelty of this.novelties) novelty?.release();
  }

  /** Starts the states of the groups that there are, and of some `more`. */
  startGroups(more = 0): void {
    if (this.size + more <= this.groups) return;
    this.groups = this.size + more;
    for (const state of this.states) state.start(this.groups);
  }
}

function sendGroups(groups: ArrayLike<number>, from: number, to: number): void {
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
