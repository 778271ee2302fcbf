import { ConcurrentDictionary, ConcurrentQueue, ConcurrentStack } from 'hashlinq/concurrent';
import { expect, it } from 'vitest';
import { random } from '../support/keys.js';
import { isLinearizable, listModel, mapModel } from './histories.js';
import { sharedInts, useThreads } from './threads.js';

const { run } = useThreads();
const THREADS = 4;
const next = random(13);
const pick = (choices) => choices[Math.floor(next() * choices.length)];
const times = (length, make) => Array.from({ length }, make);
const value = () => pick([1, 2, 'a', 'b']);

it('the check refuses a history that no order explains', () => {
  const set = { call: ['set', 1, 'a'], result: undefined, began: 0, ended: 2 };
  const missed = { call: ['get', 1], result: undefined, ended: 9 };
  expect(isLinearizable([[set], [{ ...missed, began: 1 }]], mapModel)).toBe(true);
  expect(isLinearizable([[set], [{ ...missed, began: 3 }]], mapModel)).toBe(false);
});

const MAP_METHODS = ['get', 'has', 'set', 'tryAdd', 'tryUpdate', 'getOrAdd', 'addOrUpdate', 'delete', 'tryRemove'];
const READS = [['tryPeek'], ['toArray'], ['size']];

it.each([
  [ConcurrentDictionary, mapModel, () => [pick(MAP_METHODS), pick([1, 'key']), value(), value()]],
  [
    ConcurrentQueue,
    listModel(false),
    () => pick([['enqueue', value()], ['enqueue', value()], ['tryDequeue'], ...READS]),
  ],
  [
    ConcurrentStack,
    listModel(true),
    () => pick([['push', value()], ['pushRange', times(2, value)], ['tryPop'], ['tryPopRange', 2], ...READS]),
  ],
])('short histories of %o are linearizable', async (Class, model, makeCall) => {
  const script = times(300, () => times(THREADS, () => times(6, makeCall)));
  const recorded = await run(THREADS, 'record', new Class(), script, sharedInts(2));
  const histories = script.map((_, round) => recorded.map((rounds) => rounds[round]));
  expect(histories.filter((history) => !isLinearizable(history, model))).toEqual([]);
});
