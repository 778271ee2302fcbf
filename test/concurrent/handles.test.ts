import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { EqualityComparer, InvalidOperationError, StringComparer } from 'hashlinq';
import * as concurrent from 'hashlinq/concurrent';
import { afterEach, describe, expect, it, vi } from 'vitest';

const { BlockingCollection, ConcurrentDictionary } = concurrent;
const classes = Object.entries(concurrent);

afterEach(() => vi.unstubAllGlobals());

describe.each(classes)('%s', (name, Class) => {
  const create = (options) =>
    new Class(...Array({ BlockingCollection: 0, ConcurrentDictionary: 2 }[name] ?? 1), options);

  it('attaches to a cloned handle, and hands on one like it', () => {
    const { handle } = create({ maxBytes: 5000, lockTimeout: 7 });
    const attached = Class.attach(structuredClone(handle));
    expect(attached).toBeInstanceOf(Class);
    expect(attached.handle).toMatchObject({ type: name, maxBytes: 5000, lockTimeout: 7 });
  });

  it('refuses the handle of another class by name', () => {
    for (const [other, Other] of classes.filter(([other]) => other !== name)) {
      const error = new TypeError(`${name}.attach: the handle belongs to a ${other}`);
      expect(() => Class.attach(new Other().handle)).toThrow(error);
    }
  });

  it('refuses the handle of another version, one that went through JSON, and what is none', () => {
    const collection = create();
    expect(() => Class.attach({ ...collection.handle, version: 99 })).toThrow(/another version of hashlinq.* 99 /);
    expect(() => Class.attach(JSON.parse(JSON.stringify(collection.handle)))).toThrow(/lost its shared memory/);
    for (const wrong of [undefined, null, {}, 'text', collection]) {
      expect(() => Class.attach(wrong)).toThrow(`handle must be the handle property of a ${name}`);
    }
  });

  it.each([
    [{ maxbytes: 1 }, TypeError, 'maxbytes'],
    [{ maxBytes: '1' }, TypeError, 'maxBytes'],
    [{ maxBytes: 0 }, RangeError, 'maxBytes'],
    [{ maxBytes: 1.5 }, RangeError, 'maxBytes'],
    [{ lockTimeout: -1 }, RangeError, 'lockTimeout'],
    [{ lockTimeout: Number.NaN }, RangeError, 'lockTimeout'],
    [100, TypeError, 'options'],
    [[], TypeError, 'options'],
  ])('refuses the options %o', (options, Kind, named) => {
    expect(() => create(options)).toThrow(Kind);
    expect(() => create(options)).toThrow(named);
  });

  it('is compared by its contents in assertions', () => {
    const [one, same, other] = [1, 1, 2].map((item) => {
      const collection = create();
      (collection.add ?? collection.enqueue ?? collection.push).call(collection, item, item);
      return collection;
    });
    for (const assertEqual of [assert.deepEqual, (a, b) => expect(a).toEqual(b)]) {
      assertEqual(one, same);
      expect(() => assertEqual(one, other)).toThrow();
    }
  });

  it('takes limits beyond what a memory can hold', () => {
    expect(create({ maxBytes: Infinity, lockTimeout: Infinity }).size).toBe(0);
  });

  it('names the two headers where there is no shared memory', () => {
    vi.stubGlobal('SharedArrayBuffer', undefined);
    expect(create).toThrow(InvalidOperationError);
    expect(create).toThrow(/Cross-Origin-Opener-Policy: same-origin.*Cross-Origin-Embedder-Policy: require-corp/);
  });
});

it('carries the comparer and the capacity', () => {
  const attached = (comparer) => ConcurrentDictionary.attach(new ConcurrentDictionary(comparer).handle).comparer;
  expect(attached(StringComparer.ordinalIgnoreCase)).toBe(StringComparer.ordinalIgnoreCase);
  expect(attached(EqualityComparer.tuple(StringComparer.ordinalIgnoreCase)).equals(['a'], ['A'])).toBe(true);
  expect(BlockingCollection.attach(new BlockingCollection({ capacity: 3 }).handle).capacity).toBe(3);
});

it('gives each dictionary seeds of its own', () => {
  const entries = Array.from({ length: 100 }, (_, n) => [n, n]);
  expect([...new ConcurrentDictionary(entries).keys()]).not.toEqual([...new ConcurrentDictionary(entries).keys()]);
});

it('carries the types', () => {
  const options = { cwd: new URL('.', import.meta.url), encoding: 'utf8' } as const;
  const compiled = spawnSync(process.execPath, ['../../node_modules/typescript/bin/tsc', '-p', '.'], options);
  expect([compiled.stdout, compiled.stderr, compiled.status]).toEqual(['', '', 0]);
});
