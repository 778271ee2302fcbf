import 'hashlinq/compile';
import * as hashlinq from 'hashlinq';
import * as streams from 'hashlinq/async';
import * as columns from 'hashlinq/columns';
import * as concurrent from 'hashlinq/concurrent';
import * as csv from 'hashlinq/csv';
import * as parallel from 'hashlinq/parallel';
import required from './required.cjs';

const imported = { ...hashlinq, ...streams, ...columns, ...concurrent, ...csv, ...parallel };

/** The exports of which `import` and `require` have a copy each. */
export const doubled = Object.keys(imported).filter((name) => imported[name] !== required[name]);

export function countAcross() {
  const counts = new imported.ConcurrentDictionary(required.StringComparer.ordinalIgnoreCase);
  for (const word of ['Ørn', 'øRN']) counts.addOrUpdate(word, 1, (_word, count) => count + 1);
  return counts.get('ørn');
}
