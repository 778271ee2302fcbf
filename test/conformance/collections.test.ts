import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { loadCollectionScripts } from './fixtures.js';
import { replayScript } from './replay.js';

const SCRIPTS = loadCollectionScripts();
const typeOf = (script) => script[0].call.split(' ')[1];

describeEngines('calls recorded on .NET', () => {
  it.each([...new Set(SCRIPTS.map(typeOf))])('do the same on %s', (type) => {
    const scripts = SCRIPTS.filter((script) => typeOf(script) === type);
    expect(scripts.flatMap((script) => replayScript(script) ?? [])).toEqual([]);
  });
});
