import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { COLLECTION_RULES, QUERY_RULES } from './differences.js';
import { loadCollectionScripts, loadQueryCases } from './fixtures.js';
import { expectationFor, replayScript } from './replay.js';

const RULES = Object.keys({ ...QUERY_RULES, ...COLLECTION_RULES }).sort();

it('has no rule that the fixtures never call for', () => {
  const used = new Set<string>();
  for (const recorded of loadQueryCases('operators')) expectationFor(recorded, 'indexed', (name) => used.add(name));
  for (const script of loadCollectionScripts()) replayScript(script, (name) => used.add(name));
  expect([...used].sort()).toEqual(RULES);
});

it('has a row in docs/dotnet.md for each rule, and a rule for each row that names one', () => {
  const guide = readFileSync(new URL('../../docs/dotnet.md', import.meta.url), 'utf8');
  const tables = guide.slice(guide.indexOf('\n## Differences'));
  expect(tables.match(/(?<=<!-- )[a-z-]+(?= --> *\|$)/gm)?.sort()).toEqual(RULES);
});
