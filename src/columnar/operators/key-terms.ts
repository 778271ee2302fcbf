import type { Plan as Equality } from '../../comparers/plan.js';
import { ANY, checkKind, commonKind } from '../expressions/kinds.js';
import type { Term, TermKind } from '../expressions/term.js';
import { type KeyShape, Keys, partPlansOf } from '../keys/keys.js';
import type { Vector } from '../machine/vector.js';
import type { Key } from '../plan/plan.js';
import type { Workspace } from './block.js';

export function keysFor({ machine, externals }: Workspace, { terms, shape, comparer }: Key, nullsMatch: boolean): Keys {
  return new Keys(machine, externals[comparer] as Equality, shape, terms.length, nullsMatch);
}

/** The other kinds were checked when the query was written. */
export function checkKeys(operator: string, terms: readonly Term[], vectors: readonly Vector[]): void {
  for (const [i, term] of terms.entries())
    if (term.nature.kind === 'unknown') checkKind(operator, term, ANY, vectors[i].form.kind);
}

/** The two keys of a join, the outer first, and the kinds of their parts. */
export interface KeyPair {
  readonly terms: readonly (readonly Term[])[];
  readonly kinds: readonly (readonly TermKind[])[];
  readonly shape: KeyShape;
  readonly comparer: Equality;
}

/** Throws if a part is of unlike kinds, unless a comparer says how those meet. */
export function checkAlike(operator: string, { terms, kinds, shape, comparer }: KeyPair): void {
  const places = ['the outer table', 'the inner table'] as const;
  for (const [i, plan] of partPlansOf(comparer, shape, terms[0].length)?.entries() ?? []) {
    if (plan.kind !== 'default') continue;
    commonKind(operator, {
      terms: [terms[0][i], terms[1][i]],
      kinds: [kinds[0][i], kinds[1][i]],
      byValue: true,
      places,
    });
  }
}
