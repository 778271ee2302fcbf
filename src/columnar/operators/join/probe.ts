import type { Plan as Equality } from '../../../comparers/plan.js';
import { ABSENT, ALL } from '../../machine/protocol.js';
import { gathered, negated, numbered, presentRows, spelledOut, type Vector } from '../../machine/vector.js';
import type { JoinNode } from '../../plan/plan.js';
import type { Bookmark, ColumnBlock } from '../block.js';
import { checkAlike, checkKeys } from '../key-terms.js';
import type { BlockStage } from '../stage.js';
import type { HashedSide } from './inner-side.js';

/** With more of a block's rows left than this, it costs less to look them all up than to leave the others out. */
const PROBED_SHARE = 3 / 4;

/** The rows that a block has for one with many matches each. */
interface Pending {
  readonly bookmark: Bookmark;
  readonly ids: number;
  readonly cursor: number;
  left: number;
}

/** Finds the inner rows for each row of a block, in the order of the outer rows and then of the inner. */
export class ProbeStage implements BlockStage {
  /** For a full join: a flag for each id that has had a match. `ABSENT` has one before them. */
  found = 0;
  private pending: Pending | null = null;
  private readonly isPure: boolean;
  private readonly isUnknown: boolean;

  /** @param room The most rows that a block may have. */
  constructor(
    private readonly id: number,
    private readonly node: JoinNode,
    private readonly inner: HashedSide,
    private readonly room: number,
  ) {
    this.isPure = node.kind !== 'asof' && inner.keys.isPure && !node.keys[0].terms.some(({ mayFail }) => mayFail);
    this.isUnknown = node.keys.some(({ terms }) => terms.some(({ nature }) => nature.kind === 'unknown'));
  }

  get hasMore(): boolean {
    return this.pending !== null;
  }

  private get keepsMisses(): boolean {
    return this.node.kind === 'left' || this.node.kind === 'full' || this.node.kind === 'asof';
  }

  private get isSingle(): boolean {
    return this.inner.many === null || this.node.kind === 'semi' || this.node.kind === 'anti';
  }

  pass(block: ColumnBlock): boolean {
    if (this.pending !== null) return this.expand(block);
    const { machine } = block.context;
    const ids = this.probe(block);
    const { count } = block;
    if (!this.isSingle) {
      const left = machine.steps.countMatches(ids, count, this.inner.many!.starts, Number(this.keepsMisses));
      if (left === 0) return false;
      const cursor = machine.take(8);
      machine.fill(cursor, 0, 8);
      this.pending = { bookmark: block.bookmark(), ids, cursor, left };
      return this.expand(block);
    }
    const rows = this.inner.nearest?.match(ids, block.get(this.node.nearest!.times[0]));
    block.setInnerRows(this.id, rows ?? this.inner.firstRows(ids, count));
    if (this.keepsMisses) return true;
    const matched = presentRows(machine, ids, count);
    return block.keepOnly(this.node.kind === 'anti' ? negated(machine, matched, count) : matched);
  }

  count(block: ColumnBlock): number {
    if (this.isSingle) return this.pass(block) ? block.kept : 0;
    const ids = this.probe(block);
    return block.context.machine.steps.countMatches(
      ids,
      block.count,
      this.inner.many!.starts,
      Number(this.keepsMisses),
    );
  }

  /** The stage that gives a full join's inner rows without a match. Its source is the inner side. */
  leftovers(): BlockStage {
    return {
      pass: (block) => {
        const {
          context: { machine },
          start,
          count,
        } = block;
        const rows = numbered(machine, start, count);
        block.branches[this.id] = 1;
        block.setInnerRows(this.id, rows);
        if (this.found === 0) return true;
        machine.bytes[this.found + ABSENT] = 0;
        const ids = this.inner.ids?.slice(start, count).data ?? rows;
        return block.keepOnly(negated(machine, gathered(machine, 1, this.found, ids, count), count));
      },
    };
  }

  private probe(block: ColumnBlock): number {
    const { node, inner } = this;
    const { machine } = block.context;
    block.settle(this.isPure && this.isSingle && node.kind !== 'full' ? PROBED_SHARE : 1);
    const ids = inner.find(() => this.keysOf(block), block.count);
    if (node.kind === 'full') {
      block.branches[this.id] = 0;
      this.found ||= machine.allocate(inner.keys.count + 1, true) + 1;
      machine.steps.scatter(1, this.found, spelledOut(machine, ALL, block.count), ids, block.count);
    }
    return ids;
  }

  private keysOf(block: ColumnBlock): Vector[] {
    const { node, inner } = this;
    const [outer] = node.keys;
    const vectors = outer.terms.map((term) => block.get(term));
    if (!this.isUnknown) return vectors;
    checkKeys(node.operator, outer.terms, vectors);
    const sides = node.operator === 'rightJoin' ? [1, 0] : [0, 1];
    const kinds = [vectors.map(({ form }) => form.kind), inner.kinds];
    checkAlike(node.operator, {
      terms: sides.map((side) => node.keys[side].terms),
      kinds: sides.map((side) => kinds[side]),
      shape: outer.shape,
      comparer: block.context.externals[outer.comparer] as Equality,
    });
    return vectors;
  }

  private expand(block: ColumnBlock): boolean {
    const { machine } = block.context;
    const pending = this.pending!;
    const { starts, order } = this.inner.many!;
    block.returnTo(pending.bookmark);
    const count = Math.min(pending.left, this.room);
    const [rows, places] = [machine.take(count * 4), machine.take(count * 4)];
    machine.steps.expand(
      rows,
      places,
      count,
      pending.ids,
      block.count,
      starts,
      Number(this.keepsMisses),
      pending.cursor,
    );
    pending.left -= count;
    if (pending.left === 0) this.pending = null;
    block.select(rows, count);
    block.setInnerRows(this.id, gathered(machine, 4, order, places, count));
    return true;
  }
}
