import { from, LinkedList, List } from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { loadFixture, loadQueryCases } from './fixtures.js';
import type { Driver } from './interpreter.js';
import { replayQueries } from './replay.js';

const CASES = { operators: loadQueryCases('operators'), chains: loadQueryCases('chains') };

const SOURCES: Record<string, Driver> = {
  arrays: { from, kind: 'indexed', source: (items) => items },
  generators: { from, kind: 'stream', source: (items) => items },
  Lists: { from, kind: 'indexed', source: (items) => new List(items) },
  LinkedLists: { from, kind: 'counted', source: (items) => new LinkedList(items) },
};

it('has recorded cases for every public name of System.Linq.Enumerable', () => {
  const names = loadFixture<string>('operator-names');
  const recorded = new Set(CASES.operators.flatMap(({ query }) => query.match(/(?<=^|> )\w+/g)));
  expect(names).toHaveLength(74);
  expect(names.filter((name) => !recorded.has(name))).toEqual([]);
});

describeEngines('queries recorded on .NET', () => {
  describe.each(Object.entries(SOURCES))('over %s', (_, driver) => {
    describe.each(Object.entries(CASES))('%s', (_, cases) => {
      it('do the same', async () => {
        expect(await replayQueries(cases, driver)).toEqual([]);
      });

      it('do the same with toArray in the place of the loop', async () => {
        const loops = cases.filter(({ query }) => query.endsWith(' > loop'));
        expect(await replayQueries(loops, { ...driver, drains: true })).toEqual([]);
      });
    });
  });
});
