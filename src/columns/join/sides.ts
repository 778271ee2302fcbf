import type { Parts } from '../../columnar/keys/key-table.js';
import { asDecimalsFor } from '../../columnar/storage/gathered-decimals.js';
import type { Plan } from '../../comparers/plan.js';
import { type Key, partsOf } from '../read.js';
import { inCommonUnit } from './units.js';

interface Sides {
  readonly build: Parts;
  readonly probe: Parts;
  /** Names how `build` was made from its key, which may depend on the other side. */
  readonly reading: string;
}

/** Puts two keys of as many columns into forms that meet. */
export function sidesOf(buildKey: Key, probeKey: Key, plan: Plan): Sides {
  const isList = buildKey.isList || probeKey.isList;
  const build = partsOf(buildKey, plan, isList);
  const probe = partsOf(probeKey, plan, isList);
  const pairs = build.columns.map((column, i) => {
    const other = probe.columns[i];
    if (build.plans[i].kind !== 'default') return [column, other];
    return inCommonUnit(asDecimalsFor(column, other), asDecimalsFor(other, column));
  });
  return {
    build: { ...build, columns: pairs.map((pair) => pair[0]) },
    probe: { ...probe, columns: pairs.map((pair) => pair[1]) },
    reading: [build.isTuple, ...pairs.map((pair, i) => pair[0] === build.columns[i])].join(),
  };
}
