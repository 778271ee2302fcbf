import { type EqualityComparer, StringComparer } from 'hashlinq';
import type { Keying } from '../contestants/hashlinq.js';
import { type Cell, speedUp } from '../harness/cell.js';
import { rowCell } from './row-cell.js';

const COMPARERS = [
  'ordinal',
  'ordinalIgnoreCase',
  'invariantCulture',
  'invariantCultureIgnoreCase',
  'currentCulture',
  'currentCultureIgnoreCase',
] as const;

/** The baseline knows nothing of cultures, but gives the same answer on this data: it shows what a culture costs. */
export const comparerCells: Cell[] = COMPARERS.flatMap((name) =>
  (['ascii', 'unicode'] as const).map((script) => {
    const kind = { form: name.endsWith('IgnoreCase') ? 'nocase' : 'plain', values: script, fresh: true } as const;
    const keying = (): Keying => ({
      keyOf: (row) => row.key,
      comparer: StringComparer[name] as EqualityComparer<unknown>,
    });
    const targets = name.endsWith('Culture') ? [] : [speedUp(name.includes('Culture') ? 0.4 : 1)];
    return rowCell(`comparer/10k-100k/${name}-${script}`, 'join', kind, { keys: 1e4, rows: 1e5 }, { keying, targets });
  }),
);
