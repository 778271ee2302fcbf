import { from, LinkedList, List } from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { loadFixture, loadQueryCases } from './fixtures.js';
import type { Driver } from './interpreter.js';
import { replayQueries } from './replay.js';

const CASES = { operators: loadQueryCases('operators'), chains: loadQueryCases('chains') };

const arrays: Driver = { from, kind: 'indexed', source: (items) => items };
const generators: Driver = { from, kind: 'stream', source: (items) => items };

const DRIVERS: Record<string, Driver> = {
  arrays,
  generators,
  Lists: { from, kind: 'indexed', source: (items) => new List(items) },
  LinkedLists: { from, kind: 'counted', source: (items) => new LinkedList(items), drains: true },
};

it('has recorded cases for every public name of System.Linq.Enumerable', () => {
  const names = loadFixture<string>('operator-names');
  const recorded = new Set(CASES.operators.flatMap(({ query }) => query.match(/(?<=^|> )\w+/g)));
  expect(names).toHaveLength(74);
  expect(names.filter((name) => !recorded.has(name))).toEqual([]);
});

describeEngines('queries recorded on .NET', () => {
  describe.each(Object.entries(CASES))('%s', (_, cases) => {
    it.each(Object.entries(DRIVERS))('do the same over %s', async (_, driver) => {
      expect(await replayQueries(cases, driver)).toEqual([]);
    });

    it.each(Object.entries({ arrays, generators }))('do the same over %s, drained by toArray', async (_, driver) => {
      const loops = cases.filter(({ query }) => query.endsWith(' > loop'));
      expect(await replayQueries(loops, { ...driver, drains: true })).toEqual([]);
    });
  });
});
