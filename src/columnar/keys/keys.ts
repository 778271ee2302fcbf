import type { Plan } from '../../comparers/plan.js';
import type { Machine } from '../machine/machine.js';
import { ALL } from '../machine/protocol.js';
import { valuesOf, vectorOf } from '../machine/transfer.js';
import type { Vector } from '../machine/vector.js';
import { toUserValues } from '../storage/values.js';
import type { Outlook } from './buckets.js';
import { flatPlan } from './flat-equality.js';
import { ValueIndex } from './value-index.js';
import { ValueMap } from './value-map.js';
import { isOrdinal, VectorIndex } from './vector-index.js';

/** How a comparer sees the columns of a key: as one value, an array, or a record with these fields. */
export type KeyShape = 'value' | 'array' | readonly string[];

/** The comparer of each of `size` parts of a key, or `null` if its comparer has to see it whole. */
export function partPlansOf(plan: Plan, shape: KeyShape, size: number): readonly Plan[] | null {
  if (shape === 'value' || plan.kind === 'default') return new Array<Plan>(size).fill(plan);
  if (plan.parts.length !== size) return null;
  if (shape === 'array') return plan.kind === 'tuple' ? plan.parts : null;
  const fits = plan.kind === 'record' && shape.every((name) => plan.fields.includes(name));
  return fits ? shape.map((name) => plan.parts[plan.fields.indexOf(name)]) : null;
}

/** An array or a record for each row. Unless `nullsMatch`, one with a null part is null. */
export function wholeKeys(columns: readonly unknown[][], shape: KeyShape, nullsMatch: boolean): unknown[] {
  return columns[0].map((_, row) => {
    const parts = columns.map((values) => values[row]);
    if (!nullsMatch && parts.includes(null)) return null;
    return shape === 'array' ? parts : Object.fromEntries(parts.map((part, i) => [shape[i], part]));
  });
}

/** Comparers that are put together anew for each call are the same if their parts are. */
export function samePlan(a: Plan, b: Plan): boolean {
  if (a === b || (a.kind === 'default' && b.kind === 'default')) return true;
  if (a.kind !== b.kind || a.selector !== b.selector || a.parts.length !== b.parts.length) return false;
  return a.parts.length > 0 && a.parts.every((part, i) => a.fields[i] === b.fields[i] && samePlan(part, b.parts[i]));
}

/** Numbers keys under any comparer. One that needs JavaScript first turns its part into ids of its own. */
export class Keys extends VectorIndex {
  /** Whether no user's code sees the keys, so that it may be given rows that do not count. */
  readonly isPure: boolean;
  private readonly compared: (ComparedPart | null)[];
  private readonly isWhole: boolean;

  /** @param nullsMatch If not, a key with a null part gets `ABSENT`, and no comparer sees it. */
  constructor(
    machine: Machine,
    plan: Plan,
    private readonly shape: KeyShape,
    size: number,
    nullsMatch: boolean,
  ) {
    const plans = partPlansOf(plan, shape, size);
    const compared = (plans ?? [plan]).map((each) =>
      plans && isOrdinal(each) ? null : new ComparedPart(machine, each, nullsMatch),
    );
    super(
      machine,
      compared.map((part, i) => (part ? flatPlan : plans![i])),
      nullsMatch,
    );
    this.compared = compared;
    this.isWhole = plans === null;
    this.isPure = compared.every((part) => part === null);
  }

  override add(vectors: readonly Vector[], live: number, outlook: Outlook): number {
    return super.add(this.partsOf(vectors, true), live, outlook);
  }

  override find(vectors: readonly Vector[]): number {
    return super.find(this.partsOf(vectors, false));
  }

  override settle(): void {
    super.settle();
    for (const part of this.compared) part?.forget();
  }

  private partsOf(vectors: readonly Vector[], adding: boolean): readonly Vector[] {
    if (this.isPure) return vectors;
    const parts = this.isWhole ? [this.whole(vectors)] : vectors;
    return parts.map((vector, i) => this.compared[i]?.idsOf(vector, adding) ?? vector);
  }

  private whole(vectors: readonly Vector[]): Vector {
    const { machine, shape } = this;
    const columns = vectors.map((vector) => toUserValues(valuesOf(machine, vector), vector.form.kind));
    return vectorOf(machine, wholeKeys(columns, shape, this.nullsMatch), 'other');
  }
}

class ComparedPart {
  private readonly index: ValueIndex;
  /** The ids of the strings that were added, and of those that were looked up. */
  private maps: (ValueMap | undefined)[] = [];

  constructor(
    private readonly machine: Machine,
    plan: Plan,
    private readonly nullsMatch: boolean,
  ) {
    this.index = new ValueIndex(plan);
  }

  idsOf(vector: Vector, adding: boolean): Vector {
    const { machine, index, nullsMatch } = this;
    const { form, valid, count } = vector;
    const idsOf = (values: unknown[]): Vector =>
      vectorOf(
        machine,
        values.map((value) => (value === null && !nullsMatch ? null : index.idOf(value, adding))),
        'number',
      );
    // A comparer may find a null equal to a string.
    if (form.kind !== 'string' || (nullsMatch && valid !== ALL))
      return idsOf(toUserValues(valuesOf(machine, vector), form.kind));
    this.maps[+adding] ??= new ValueMap(machine, idsOf);
    return this.maps[+adding]!.of(vector, ALL, count);
  }

  forget(): void {
    this.maps = [];
  }
}
