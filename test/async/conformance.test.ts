import { fromAsync, fromBatches } from 'hashlinq/async';
import { expect, it } from 'vitest';
import { loadQueryCases } from '../conformance/fixtures.js';
import type { Driver } from '../conformance/interpreter.js';
import { replayQueries } from '../conformance/replay.js';
import { describeEngines } from '../support/engines.js';
import { pagesOf, slowly } from './support.js';

const CASES = [...loadQueryCases('operators'), ...loadQueryCases('chains')];

/** An awaited selector runs for every element that is read, also for one that a later operator passes over. */
const SELECTOR_NOT_SKIPPED = /> select .*> (any|last|skip|elementAt)\b.*: calls /;

/** Pages may still come, so a join reads a block of outer rows before it finds that its inner side is empty. */
const BLOCK_BEFORE_EMPTY_INNER = /> groupBy:result [^>]*> join \[\] .*: calls /;

async function faultsOf(source: Driver['source'], drains: boolean) {
  const faults = await replayQueries(CASES, { from: fromAsync, kind: 'stream', source, drains });
  return faults.filter(
    (fault) => !SELECTOR_NOT_SKIPPED.test(fault) && !(drains && BLOCK_BEFORE_EMPTY_INNER.test(fault)),
  );
}

describeEngines('queries recorded on .NET, with a wait before each element or page', () => {
  it('give the same results and read as far through fromAsync', async () => {
    expect(await faultsOf(slowly, false)).toEqual([]);
  });

  it('give the same results and read as far through fromBatches, in pages of one row', async () => {
    expect(await faultsOf((items) => fromBatches(slowly(items, (item) => [item])), true)).toEqual([]);
  });

  it('give the same results through fromBatches, in pages of three rows', async () => {
    const faults = await faultsOf((items) => fromBatches(slowly(pagesOf([...items], 3))), true);
    expect(faults.filter((fault) => fault.includes(': outcome '))).toEqual([]);
  });
});
