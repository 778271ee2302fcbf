import type { Plan } from '../../comparers/plan.js';
import type { Scope } from '../expressions/scope.js';
import type { Registers } from '../machine/machine.js';
import { ALL_VALID } from '../machine/protocol.js';
import type { Space } from '../machine/space.js';
import { bothValid, idsWhere, type Vector, valuesOf, vectorOf } from '../machine/vector.js';
import { ANY, checkKind, commonKind } from '../plan/kinds.js';
import type { Key, TermKind } from '../plan/plan.js';
import { toUserValues } from '../storage/values.js';
import { KeyTable } from './key-table.js';

/** The comparer of each part of a key, or `null` if its comparer has to see it whole. */
function plansOf({ terms, shape, plan }: Key): readonly Plan[] | null {
  if (shape === 'value' || plan.kind === 'default') return terms.map(() => plan);
  if (plan.parts.length !== terms.length) return null;
  if (shape === 'array') return plan.kind === 'tuple' ? plan.parts : null;
  const fits = plan.kind === 'record' && shape.every((name) => plan.fields.includes(name));
  return fits ? shape.map((name) => plan.parts[plan.fields.indexOf(name)]) : null;
}

/** Throws if a part of two keys is of unlike kinds, unless a comparer says how those meet. */
export function checkAlike(
  operator: string,
  keys: readonly Key[],
  kinds: readonly (readonly TermKind[])[],
  areSwapped: boolean,
): void {
  const [first, second] = ['the outer table', 'the inner table'];
  for (const [i, plan] of plansOf(keys[0])?.entries() ?? []) {
    if (plan.kind === 'default')
      commonKind(
        operator,
        keys[0].terms[i],
        kinds[0][i],
        keys[1].terms[i],
        kinds[1][i],
        true,
        areSwapped ? [second, first] : [first, second],
      );
  }
}

/** A vector as a comparer is to see it. */
export function forComparer(registers: Registers, vector: Vector, plan: Plan): Vector {
  if (plan.kind === 'default' || vector.kind !== 'date') return vector;
  return vectorOf(registers, toUserValues(valuesOf(registers.machine, vector), 'date'), 'other');
}

export function keyVectors(scope: Scope, operator: string, { terms }: Key): Vector[] {
  return terms.map((term) => {
    const vector = scope.get(term);
    checkKind(operator, term, vector.kind, ANY);
    return vector;
  });
}

/** Gives dense ids to the keys of a table's rows, in order of first appearance. */
export class TermKeys {
  private readonly table: KeyTable;
  private readonly plans: readonly Plan[] | null;

  /** @param nullsMatch If not, a key with a null part gets `ABSENT`. The numbers are as in `TableUse`. */
  constructor(
    space: Space,
    private readonly key: Key,
    private readonly nullsMatch: boolean,
    keys: number,
    rows: number,
  ) {
    this.plans = plansOf(key);
    this.table = new KeyTable(space, this.plans ?? [key.plan], nullsMatch, keys, rows);
  }

  get count(): number {
    return this.table.count;
  }

  /** Returns the register of the ids. */
  write(registers: Registers, vectors: readonly Vector[], adding: boolean): number {
    const { plans } = this;
    const { count } = vectors[0];
    const parts = plans?.map((plan, i) => forComparer(registers, vectors[i], plan)) ?? [this.whole(registers, vectors)];
    const ids = this.table.write(registers, parts, adding);
    if (this.nullsMatch || parts.length === 1) return ids;
    return idsWhere(
      registers,
      ids,
      vectors.reduce((all, { valid }) => bothValid(registers, all, valid, count), ALL_VALID),
      count,
    );
  }

  private whole(registers: Registers, vectors: readonly Vector[]): Vector {
    const { shape } = this.key;
    const columns = vectors.map((vector) => toUserValues(valuesOf(registers.machine, vector), vector.kind));
    const keys = columns[0].map((_, row) => {
      const parts = columns.map((values) => values[row]);
      if (!this.nullsMatch && parts.includes(null)) return null;
      return shape === 'array' ? parts : Object.fromEntries(parts.map((part, i) => [shape[i], part]));
    });
    return vectorOf(registers, keys, 'other');
  }
}
