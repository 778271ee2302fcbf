import { InvalidOperationError, ObservableCollection } from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { checkAgainstModel, clearStep, drop, within } from '../model.js';

/** A collection, and a copy that is kept up from its events alone. */
function mirrored(items) {
  const collection = new ObservableCollection(items);
  const mirror = [...items];
  collection.subscribe(({ action, oldItems, oldStartingIndex, newItems, newStartingIndex }) => {
    if (action === 'reset') mirror.length = 0;
    expect(mirror.splice(oldStartingIndex, oldItems.length)).toEqual(oldItems);
    mirror.splice(newStartingIndex, 0, ...newItems);
    expect(mirror).toEqual(collection.toArray());
  });
  return Object.assign(collection, { mirror });
}

describe('ObservableCollection', () => {
  it('behaves as an array, and its events rebuild it', () => {
    checkAgainstModel({
      create: (items) => [mirrored(items), [...items]],
      steps: {
        mirror: [(c) => c.mirror, (m) => m],
        move: [
          (c, i, j) => c.move(i, j),
          (m, i, j) => void m.splice(within(j, m.length), 0, ...m.splice(within(i, m.length), 1)),
        ],
        add: [(c, a) => c.add(a), (m, a) => void m.push(a)],
        insert: [(c, i, a) => c.insert(i, a), (m, i, a) => void m.splice(within(i, m.length + 1), 0, a)],
        remove: [(c, a) => c.remove(a), (m, a) => drop(m, m.indexOf(a))],
        set: [(c, i, a) => c.set(i, a), (m, i, a) => void m.splice(within(i, m.length), 1, a)],
        removeAt: [(c, i) => c.removeAt(i), (m, i) => void m.splice(within(i, m.length), 1)],
        clear: clearStep,
      },
    });
  });

  it('names each action', () => {
    const collection = new ObservableCollection(['a']);
    const log = [];
    collection.subscribe((change) => log.push([change.action, change.oldStartingIndex, change.newStartingIndex]));
    collection.add('b');
    collection.move(0, 1);
    collection.set(0, 'c');
    collection.remove('absent');
    collection.remove('a');
    collection.clear();
    expect(log.join(' ')).toBe('add,-1,1 move,0,1 replace,0,0 remove,1,-1 reset,-1,-1');
  });

  it('lets a sole listener change it, but not one of several', () => {
    const collection = new ObservableCollection();
    collection.subscribe(({ newItems }) => newItems[0] > 0 && collection.add(0));
    collection.add(1);
    const unsubscribe = collection.subscribe(() => {});
    expect(() => collection.add(2)).toThrow(InvalidOperationError);
    collection.add(-1);
    unsubscribe();
    collection.add(3);
    expect(collection.toArray()).toEqual([1, 0, 2, -1, 3, 0]);
  });

  it('notifies those who were listening when the change was made', () => {
    const collection = new ObservableCollection();
    const log = [];
    const stopFirst = collection.subscribe(() => {
      stopFirst();
      stopSecond();
      collection.subscribe(() => log.push('third'));
    });
    const stopSecond = collection.subscribe(() => log.push('second'));
    collection.add(1);
    collection.add(2);
    expect(log).toEqual(['second', 'third']);
  });

  it('keeps two subscriptions of one function apart', () => {
    const collection = new ObservableCollection();
    let calls = 0;
    const listener = () => calls++;
    const unsubscribe = collection.subscribe(listener);
    collection.subscribe(listener);
    unsubscribe();
    unsubscribe();
    collection.add(1);
    expect(calls).toBe(1);
    expect(() => collection.subscribe({})).toThrow('ObservableCollection.subscribe: listener must be a function');
  });
});
