import { defaultPlan } from '../comparers/equality.js';
import { WordLayout } from '../engine/encoding/word-layout.js';
import { Lease } from '../engine/kernel/pool.js';
import { Slots } from '../engine/keys/slots.js';
import { TapeTable } from '../engine/keys/tape-table.js';
import { WordTable } from '../engine/keys/word-table.js';
import { ArrayBuilder } from './buffer.js';
import { type Query, Run } from './pipeline.js';

// At a full collection, V8 drops the hidden class of each of our classes that has no live instance, and all optimized
// code that knew it. Between queries there is none, so the next query would start in the interpreter again. Keeping a
// finished query alive would keep its rows alive too; so a program that has proved hot keeps these instead.

const specimens: unknown[] = [];

/** @param sample Makes queries of one row that use the usual operators. */
export function keepSpecimens(sample: () => readonly { query: Query<unknown> }[]): void {
  if (specimens.length > 0) return;
  const lease = new Lease(null, 0);
  const layout = new WordLayout(defaultPlan, 0, null, []);
  specimens.push(
    new WordTable(lease, layout),
    new TapeTable(lease, defaultPlan, false),
    new Slots(0),
    new ArrayBuilder(),
  );
  for (const { query } of sample()) {
    const cursor = query.open(new Run());
    specimens.push(query, cursor, cursor.block(true));
    cursor.close();
  }
}
