import { emptyTables } from '../engine/keys/placement.js';
import { ArrayBuilder } from './buffer.js';
import { type Query, Run } from './pipeline.js';

// At a full collection, V8 drops the hidden class of each of our classes that has no live instance, and all optimized
// code that knew it. Between queries there is none, so the next query would start in the interpreter again. Keeping a
// finished query alive would keep its rows alive too; so a program that has proved hot keeps these instead.
// They are worth about 1.3× on a join of 100,000 rows that follows a collection, and nothing on millions.

const specimens: unknown[] = [];

/** @param sample Makes queries of one row that use the usual operators. */
export function keepSpecimens(sample: () => readonly { query: Query<unknown> }[]): void {
  if (specimens.length > 0) return;
  specimens.push(emptyTables(), new ArrayBuilder());
  for (const { query } of sample()) {
    const cursor = query.open(new Run());
    specimens.push(query, cursor, cursor.block(true));
    cursor.close();
  }
}
