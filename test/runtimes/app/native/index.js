import { EqualityComparer, from, HashSet, InvalidOperationError, SortedSet } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { table } from 'hashlinq/columns';
import { useThreads } from 'hashlinq/parallel';
import { report } from '../by-name.js';
import { doubled } from '../mixed/index.js';

const TUPLE_OF_REFERENCE = EqualityComparer.tuple(EqualityComparer.reference);

/** What rests on syntax that the preset rewrites: private members, subclasses of `Error`, iterators and `async`. */
async function rewritten() {
  const [open, frozen] = [{}, Object.freeze({})];
  const readOnly = new Proxy(open, { defineProperty: () => false });
  const objects = [readOnly, open, frozen, Object.create(open)];
  const references = new HashSet(
    [...objects, ...objects].map((object) => [object]),
    TUPLE_OF_REFERENCE,
  );
  const streamed = [];
  async function* source() {
    yield* new SortedSet([3, 1, 2]);
  }
  for await (const n of fromAsync(source()).select((n) => n * 2)) streamed.push(n);
  const rows = table([{ n: 2 }, { n: 1 }]).orderBy((row) => row.n);
  const error = await fromAsync([])
    .first()
    .catch((thrown) => thrown);
  return {
    references: [references.size, Reflect.ownKeys(open)],
    streamed,
    rows: [...from(rows.thenBy((row) => row.n).toArray()).select((row) => row.n)],
    error: error instanceof InvalidOperationError && error.name,
  };
}

globalThis.outcome = (async () => ({
  doubled,
  report: await report(),
  rewritten: await rewritten(),
  threads: [await useThreads(), await useThreads(2)],
}))();
