import type { Field, Table } from '../data/fields.js';
import { valuesOf } from '../h2o/generate.js';
import { collectGarbage } from '../harness/memory.js';
import { loadPeer, type Untyped } from './load-peer.js';

const ENGINES = ['in-memory', 'streaming'];
const TRIALS = 2;

function seriesOf(pl: Untyped, name: string, field: Field): Untyped {
  const series = pl.Series(name, valuesOf(field));
  return field.digits === undefined ? series : series.cast(pl.Categorical);
}

/** Polars on one thread, with text as categoricals. A run collects a lazy query on whichever engine is faster for it. */
export async function openPolars(
  tables: Record<string, Table>,
  query: (frames: Untyped, pl: Untyped) => Untyped,
): Promise<{ pl: Untyped; run: () => Untyped; engine: string }> {
  process.env.POLARS_MAX_THREADS = '1';
  const pl = await loadPeer('nodejs-polars');
  const frameOf = (table: Table) =>
    pl.DataFrame(Object.entries(table).map(([name, field]) => seriesOf(pl, name, field)));
  const frames = Object.fromEntries(Object.entries(tables).map(([name, table]) => [name, frameOf(table).lazy()]));
  const collect = (engine: string): Untyped => query(frames, pl).collectSync({ engine });

  let best = { engine: ENGINES[0], time: Infinity };
  for (let trial = 0; trial < TRIALS; trial++) {
    for (const engine of ENGINES) {
      await collectGarbage();
      const start = performance.now();
      collect(engine);
      const time = performance.now() - start;
      if (time < best.time) best = { engine, time };
    }
  }
  return { pl, run: () => collect(best.engine), engine: best.engine };
}
