import { Dictionary, from, StringComparer } from 'hashlinq';
import { groupIds } from 'hashlinq/columns';
import { ConcurrentDictionary } from 'hashlinq/concurrent';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { describeEngines } from '../support/engines.js';

const COUNT = 5000;
const names = Array.from({ length: COUNT }, (_, i) => `${(i * 7919) % COUNT} is too long to be packed into words`);
const positions = names.map((_, i) => i);

describe.each([
  ['a TextEncoder without encodeInto', class {}],
  ['no TextEncoder', undefined],
])('a runtime with %s', (_, textEncoder) => {
  beforeEach(() => void vi.stubGlobal('TextEncoder', textEncoder));
  afterEach(() => void vi.unstubAllGlobals());

  describeEngines('has large string queries', (engine) => {
    it('on rows', () => {
      const twice = [...names, ...names.map((name) => name.toUpperCase())];
      expect(from(twice).distinct(StringComparer.ordinalIgnoreCase).toArray()).toEqual(names);
      expect(from(names).order(StringComparer.ordinal).toArray()).toEqual([...names].sort());
    });

    it('on a dictionary', () => {
      const table = new Dictionary(names.map((name, i) => [name, i]));
      expect(table.getMany(names)).toEqual(positions);
      expect(table.engine).toBe(engine);
    });

    it('on columns', () => {
      expect([...groupIds([...names, ...names]).ids]).toEqual([...positions, ...positions]);
    });
  });

  it('shares long strings', () => {
    const text = names.join();
    const table = new ConcurrentDictionary();
    table.set(text, text);
    expect(table.get(text)).toBe(text);
  });
});
