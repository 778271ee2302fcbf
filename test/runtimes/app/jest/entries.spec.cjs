const { from, StringComparer } = require('hashlinq');
const { fromAsync } = require('hashlinq/async');
const { table } = require('hashlinq/columns');
const { ConcurrentDictionary } = require('hashlinq/concurrent');
const { readCsv } = require('hashlinq/csv');
const { useThreads } = require('hashlinq/parallel');
require('hashlinq/compile');

test('every entry loads', async () => {
  expect(from([1, 2, 2]).distinct().toArray()).toEqual([1, 2]);
  expect(await fromAsync([1, 2]).sum()).toBe(3);
  expect(table([{ id: 1 }]).count()).toBe(1);
  expect(typeof readCsv).toBe('function');
  expect(new ConcurrentDictionary(StringComparer.ordinalIgnoreCase).has('a')).toBe(false);
  expect(await useThreads(2)).toBe(2);
});
