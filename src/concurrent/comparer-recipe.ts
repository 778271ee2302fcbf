import { EqualityComparer } from '../comparers/equality-comparer.js';
import type { AnyComparer, Plan } from '../comparers/plan.js';
import { StringComparer } from '../comparers/string-comparer.js';

/** A comparer as data, which can travel in a handle. */
export interface ComparerRecipe {
  readonly kind: Plan['kind'];
  readonly parts: readonly ComparerRecipe[];
  readonly fields: readonly string[];
}

const SHAREABLE: readonly Plan['kind'][] = ['default', 'ordinal', 'ignoreCase', 'tuple', 'record'];

export function recipeOf(operation: string, { kind, parts, fields }: Plan): ComparerRecipe {
  if (SHAREABLE.includes(kind)) return { kind, fields, parts: parts.map((part) => recipeOf(operation, part)) };
  throw new TypeError(
    `${operation}: this comparer cannot be shared between threads. Use the default one, StringComparer.ordinal, ` +
      'StringComparer.ordinalIgnoreCase, or an EqualityComparer.tuple or EqualityComparer.record of those',
  );
}

export function comparerFrom(recipe: ComparerRecipe): AnyComparer {
  const parts = recipe.parts.map(comparerFrom);
  switch (recipe.kind) {
    case 'ordinal':
      return StringComparer.ordinal as AnyComparer;
    case 'ignoreCase':
      return StringComparer.ordinalIgnoreCase as AnyComparer;
    case 'tuple':
      return EqualityComparer.tuple(...parts) as AnyComparer;
    case 'record':
      return EqualityComparer.record(
        Object.fromEntries(recipe.fields.map((name, i) => [name, parts[i]])),
      ) as AnyComparer;
    default:
      return EqualityComparer.default;
  }
}
