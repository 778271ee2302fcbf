import { KEYS, type KeyName, USUAL_KEYS } from '../data/keys.js';
import { type Cell, type Contestant, speedUp } from '../harness/cell.js';
import { rowCell } from './row-cell.js';

const LAYOUT = { keys: 1e5, rows: 1e6, oneTable: true };

/** The peers meet hashlinq where they are strongest, on integers. */
const ON_INTEGERS = {
  distinctBy: ['lodash', 'dotnet'],
  countBy: ['lodash', 'arquero', 'duckdb', 'dotnet'],
  groupBy: ['ts', 'linq', 'ix', 'lodash', 'dotnet'],
} satisfies Record<string, Contestant[]>;

function groupings(job: keyof typeof ON_INTEGERS, keys: readonly KeyName[]): Cell[] {
  return keys.map((key) =>
    rowCell(`${job}/100k-1M/${key}`, job, KEYS[key], LAYOUT, {
      targets: [speedUp(1)],
      field: key === 'int' ? ON_INTEGERS[job] : [],
    }),
  );
}

export const groupCells: Cell[] = [
  ...groupings('groupBy', USUAL_KEYS),
  ...groupings('countBy', ['int', 'string-hashed', 'nocase-hashed', 'tuple']),
  ...groupings('distinctBy', ['int', 'string-hashed', 'tuple']),
];
