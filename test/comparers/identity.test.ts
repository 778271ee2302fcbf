import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { EqualityComparer, from, HashSet } from 'hashlinq';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';

class Row {
  id = 1;
}

describeEngines('keys that hold an object compared by reference', () => {
  it('tell apart frozen objects, proxies, functions and symbols', () => {
    const row = new Row();
    const parts = [
      row,
      new Proxy(row, {}),
      Object.create(row),
      Object.freeze(new Row()),
      () => {},
      Symbol(),
      Symbol.for('a'),
    ];
    expect(
      from([...parts, ...parts])
        .distinctBy((part) => [part, 1])
        .count(),
    ).toBe(parts.length);
    expect(new Set(parts.map(EqualityComparer.reference.hashCode)).size).toBe(parts.length);
  });
});

it('hashing by reference shows on no object, and springs no trap', () => {
  const row = new Row();
  const traps = [];
  const proxy = new Proxy(row, new Proxy({}, { get: (_, trap) => void traps.push(trap) }));
  const { hashCode } = EqualityComparer.reference;
  expect([row, proxy].map(hashCode)).toEqual([row, proxy].map(hashCode));
  expect([traps, Reflect.ownKeys(row), Object.isExtensible(row)]).toEqual([[], ['id'], true]);
});

it('a set lets go of the object in a deleted key', async () => {
  setFlagsFromString('--expose-gc');
  const set = new HashSet([[new Row(), 0]]);
  const weak = new WeakRef(new Row());
  set.add([weak.deref(), 1]);
  set.delete([weak.deref(), 1]);
  await new Promise((resolve) => setTimeout(resolve));
  runInNewContext('gc')();
  expect([weak.deref(), set.size]).toEqual([undefined, 1]);
});
