import { EqualityComparer, from, type JoinExplanation, StringComparer } from 'hashlinq';
import { fromAsync } from '../../src/async/index.js';

// Never run: the compiler checks this file.

declare const rows: { id: number; name: string | null }[];
const id = (row: (typeof rows)[number]) => row.id;
const name = (row: (typeof rows)[number]) => row.name;

export const reports: JoinExplanation[] = [
  from(rows).explainJoin(rows, name, name, StringComparer.ordinalIgnoreCase),
  from(rows).explainJoin(rows, id, name, EqualityComparer.by(String)),
  await fromAsync(rows).explainJoin(fromAsync(rows), id, id),
  // @ts-expect-error: where the types tell why nothing matches, the compiler says it
  from(rows).explainJoin(rows, id, name),
];
