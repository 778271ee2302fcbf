// The public types, for the layers above. Files of this folder do not import it, since that would close a circle.

export type { Comparer, ComparerLike } from './comparer.js';
export type { EqualityComparer } from './equality-comparer.js';
