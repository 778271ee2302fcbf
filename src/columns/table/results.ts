import { checkFunction, checkOptions, wrongType } from '../../checks/arguments.js';
import { deliver } from '../../columnar/run/deliver.js';
import { atOnce, executeQuery, store } from '../../columnar/run/execute.js';
import { OutputColumn, userValuesOf } from '../../columnar/run/outputs.js';
import type { Work } from '../../columnar/run/pipelines.js';
import type { PlanRun } from '../../columnar/run/run.js';
import { inSlices, type QueryOptions } from '../../columnar/run/slices.js';
import { largeArray } from '../../engine/new-array.js';
import { plugIn, type Values } from '../../query/plug-in.js';
import { slice } from './operators.js';
import type { Columns } from './row.js';
import { columnOf } from './terms.js';

// Runs a query, and makes what a user gets of its columns.

type Row = Record<string, unknown>;

const ITERATED_ROWS = 2 ** 13;
/** What a record costs beyond its fields, with its place in an array. */
const RECORD_BYTES = 32;

/** The values of one column in the rows that are being made. */
class Field implements Values {
  values: unknown[] = [];

  finish(row: number): unknown {
    return this.values[row];
  }
}

function run<R>({ relation, terms }: Columns, finish: (run: PlanRun) => Work<R>): Work<R> {
  return executeQuery(relation, [...terms.values()], finish);
}

export function sliced<R>(operator: string, work: Work<R>, options: unknown = {}): Promise<R> {
  checkOptions(operator, 'options', options, ['signal', 'onProgress']);
  const { signal, onProgress, aborted } = options as QueryOptions & Partial<AbortSignal>;
  if (aborted !== undefined) throw wrongType(operator, 'options', 'an object such as { signal }', options);
  if (signal !== undefined && typeof signal?.aborted !== 'boolean')
    throw wrongType(operator, 'signal', 'an AbortSignal', signal);
  if (onProgress !== undefined) checkFunction(operator, 'onProgress', onProgress);
  return inSlices(work, { signal, onProgress });
}

export function countOf({ relation }: Columns): Work<number> {
  return executeQuery(relation, [], (run) => run.count(run.root));
}

export function* toRecords(columns: Columns): Work<Row[]> {
  const names = [...columns.terms.keys()];
  const natures = [...columns.terms.values()].map(({ nature }) => nature);
  // With its own field of each name, a record takes even `__proto__` as data.
  const blank = Object.fromEntries(names.map((name) => [name, null]));
  let rows: Row[] = [];
  yield* run(columns, (run) =>
    deliver(run, RECORD_BYTES, (length) => {
      rows = largeArray<Row>(length);
      rows.length = length;
      const fields = names.map(() => new Field());
      const compiled = plugIn.records(names, fields, false, length);
      return (vectors, at, count) => {
        for (const [place, field] of fields.entries())
          field.values = userValuesOf(run.machine, vectors[place], natures[place]);
        for (let i = 0; i < count; i++) rows[at + i] = compiled === null ? { ...blank } : (compiled(i) as Row);
        for (let place = 0; compiled === null && place < names.length; place++) {
          const [name, { values }] = [names[place], fields[place]];
          for (let i = 0; i < count; i++) rows[at + i][name] = values[i];
        }
      };
    }),
  );
  return rows;
}

/** The query has ended before the first row is given, so an iterator that is abandoned holds no instance. */
export function* eachRecord(query: Columns): Generator<Row, undefined> {
  const [length, columns] = atOnce(run(query, (run) => store(run, 1)));
  const relation = { type: 'stored', operator: 'table', inputs: [], length, columns, pending: null } as const;
  const terms = new Map(
    [...query.terms].map(([name, { nature }], i) => [name, columnOf(relation, name, nature, [], i)]),
  );
  for (let start = 0; start < length; start += ITERATED_ROWS) {
    yield* atOnce(toRecords(slice('skip', { relation, terms, isOpen: false }, start, start + ITERATED_ROWS)));
  }
}

export function* toArrays(query: Columns): Work<Record<string, ArrayLike<unknown>>> {
  let columns: OutputColumn[] = [];
  let rows = 0;
  yield* run(query, (run) =>
    deliver(run, 0, (length) => {
      rows = length;
      columns = [...query.terms.values()].map(({ nature }) => new OutputColumn(length, nature));
      return (vectors, at) => {
        for (const [i, column] of columns.entries()) column.write(run.machine, vectors[i], at);
      };
    }),
  );
  const result = Object.fromEntries([...query.terms.keys()].map((name, i) => [name, columns[i].finish()]));
  return query.isOpen ? Object.setPrototypeOf(result, nullColumns(rows)) : result;
}

/** A table made of no records has any column. As a prototype, this leaves the result a record that can be cloned. */
function nullColumns(length: number): object {
  const get = (target: object, name: string | symbol, receiver: object): unknown =>
    typeof name === 'symbol' || name in target ? Reflect.get(target, name, receiver) : new Array(length).fill(null);
  return new Proxy({}, { get });
}
