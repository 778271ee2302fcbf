import { flatOrderingOf } from '../../engine/sort/level.js';
import { natureOf, type PlannedTerm } from '../expressions/term.js';
import { flatPlan } from '../keys/flat-equality.js';
import type { Key, MeasureName } from '../plan/plan.js';
import { type Planned, PlanWriter } from '../plan/writer.js';
import { writeColumn } from '../storage/column-writer.js';
import { driver } from './run.js';

// At a full collection V8 drops the optimized code that knew a class with no live instance, and between queries ours have
// none. So, as query/specimens.ts does for rows, a program that has proved hot keeps all that one small query made.

/** A query counts for this many rows more than it has. */
const QUERY_ROWS = 2 ** 10;
const HOT_ROWS = 2 ** 16;

const specimens: unknown[] = [];
let work = 0;
let nextAt = HOT_ROWS;

/** Hears of each query that ends, and ever more rarely has one of its own run, since V8 revises classes as it learns. */
export function keepSpecimens(rows: number, run: (planned: Planned) => void): void {
  work += rows + QUERY_ROWS;
  if (work < nextAt) return;
  nextAt = work * 1.5;
  specimens.length = 0;
  const [{ feed }, writer] = [driver, new PlanWriter()];
  specimens.push(writer);
  driver.feed = (job, sink) => {
    specimens.push(job, sink);
    return feed(job, sink);
  };
  try {
    run(sample(writer));
  } finally {
    driver.feed = feed;
  }
}

/** Filters, joins, summarizes and sorts two rows. */
function sample(writer: PlanWriter): Planned {
  const [operator, number] = ['sample', natureOf('number')];
  const tables = [0, 1].map(() => writer.node({ type: 'table', operator, inputs: [], length: 2 }));
  const [[int, float, text], inner] = tables.map((table) =>
    [
      [1, 2 ** 30],
      [Math.PI, null],
      ['a', 'b'],
    ].map((values) => {
      const [column] = writeColumn(operator, values);
      return writer.column(table, operator, natureOf(column.kind, column.traits), [], writer.external(column));
    }),
  );
  const keyOf = (...terms: PlannedTerm[]): Key => ({ terms, shape: 'array', comparer: writer.external(flatPlan) });
  const zero = writer.applied({ operation: 'constant', args: [], value: 0, nature: number }, []);
  const conditions = [int, float].map((term) =>
    writer.applied({ operation: 'gt', args: [], value: undefined, nature: natureOf('boolean') }, [term, zero]),
  );
  writer.conditions[tables[0]].push(conditions[0]);
  const keys = [keyOf(int, text), keyOf(inner[0], inner[2])] as const;
  const join = writer.node({ type: 'join', operator, inputs: tables, kind: 'inner', keys });
  const summary = writer.node({ type: 'summary', operator, inputs: [join], key: keyOf(text) });
  const ordering = flatOrderingOf(operator, undefined, false);
  const measure = (name: MeasureName, term: PlannedTerm): PlannedTerm =>
    writer.column(
      summary,
      name,
      number,
      [term],
      writer.measure({ name, comparer: name === 'max' ? ordering : undefined }),
    );
  const measures = [
    measure('sum', int),
    measure('average', writer.column(join, operator, number, [null, inner[1]])),
    measure('max', float),
    measure('first', int),
    measure('count', conditions[1]),
  ];
  const levels = [{ term: measures[0], ordering: writer.external(ordering) }];
  const order = writer.node({ type: 'order', operator, inputs: [summary], levels, limit: 1 });
  writer.node({ type: 'slice', operator, inputs: [order], start: 0, end: 1 });
  return writer.finish(measures.map((term) => writer.column(order, operator, number, [term])));
}
