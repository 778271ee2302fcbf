// The baselines. Each has a loop of its own with the key written in place, as a programmer would write it for that
// one job: sharing them through a selector would charge the baseline for a call that only a library has to make.
// A join's result is presized, as hashlinq's is, unless the rows come from a generator.
// biome-ignore-all lint/style/useTemplate: `a + '|' + b` is the stated baseline for composite keys
import type { KeyKind } from '../data/keys.js';
import type { Key, Row, Tables } from '../data/tables.js';
import { doubleValue, isKept, type Job, type Pair, type Query, stream } from './job.js';

function index(rows: Row[]): Map<Key, Row> {
  const map = new Map<Key, Row>();
  for (let i = 0; i < rows.length; i++) map.set(rows[i].key, rows[i]);
  return map;
}

function join({ inner, outer }: Tables): number[] {
  const map = index(inner);
  const results = new Array<number>(outer.length);
  let count = 0;
  for (let i = 0; i < outer.length; i++) {
    const row = outer[i];
    const match = map.get(row.key);
    if (match !== undefined) results[count++] = row.value + match.value;
  }
  results.length = count;
  return results;
}

function distinctBy({ outer }: Tables): Row[] {
  const seen = new Set<Key>();
  const results: Row[] = [];
  for (let i = 0; i < outer.length; i++) {
    const key = outer[i].key;
    if (seen.has(key)) continue;
    seen.add(key);
    results.push(outer[i]);
  }
  return results;
}

function countBy({ outer }: Tables): [Key, number][] {
  const counts = new Map<Key, number>();
  for (let i = 0; i < outer.length; i++) {
    const key = outer[i].key;
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return [...counts];
}

function group(rows: Row[]): Map<Key, Row[]> {
  const groups = new Map<Key, Row[]>();
  for (let i = 0; i < rows.length; i++) {
    const key = rows[i].key;
    const members = groups.get(key);
    if (members === undefined) groups.set(key, [rows[i]]);
    else members.push(rows[i]);
  }
  return groups;
}

function sumValues(rows: Row[]): number {
  let sum = 0;
  for (let i = 0; i < rows.length; i++) sum += rows[i].value;
  return sum;
}

function getEach(map: Map<Key, Row>, rows: Row[]): number {
  let sum = 0;
  for (let i = 0; i < rows.length; i++) sum = (sum + map.get(rows[i].key)!.value) | 0;
  return sum;
}

function indexLower(rows: Row<string>[]): Map<string, Row> {
  const map = new Map<string, Row>();
  for (let i = 0; i < rows.length; i++) map.set(rows[i].key.toLowerCase(), rows[i]);
  return map;
}

function joinLower({ inner, outer }: Tables<string>): number[] {
  const map = indexLower(inner);
  const results = new Array<number>(outer.length);
  let count = 0;
  for (let i = 0; i < outer.length; i++) {
    const row = outer[i];
    const match = map.get(row.key.toLowerCase());
    if (match !== undefined) results[count++] = row.value + match.value;
  }
  results.length = count;
  return results;
}

function distinctByLower({ outer }: Tables<string>): Row[] {
  const seen = new Set<string>();
  const results: Row[] = [];
  for (let i = 0; i < outer.length; i++) {
    const key = outer[i].key.toLowerCase();
    if (seen.has(key)) continue;
    seen.add(key);
    results.push(outer[i]);
  }
  return results;
}

function countByLower({ outer }: Tables<string>): [string, number][] {
  const counts = new Map<string, number>();
  for (let i = 0; i < outer.length; i++) {
    const key = outer[i].key.toLowerCase();
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return [...counts];
}

function groupLower(rows: Row<string>[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (let i = 0; i < rows.length; i++) {
    const key = rows[i].key.toLowerCase();
    const members = groups.get(key);
    if (members === undefined) groups.set(key, [rows[i]]);
    else members.push(rows[i]);
  }
  return groups;
}

function getEachLower(map: Map<Key, Row>, rows: Row<string>[]): number {
  let sum = 0;
  for (let i = 0; i < rows.length; i++) sum = (sum + map.get(rows[i].key.toLowerCase())!.value) | 0;
  return sum;
}

function indexPair(rows: Row[]): Map<string, Row> {
  const map = new Map<string, Row>();
  for (let i = 0; i < rows.length; i++) map.set(rows[i].key + '|' + rows[i].part, rows[i]);
  return map;
}

function joinPair({ inner, outer }: Tables): number[] {
  const map = indexPair(inner);
  const results = new Array<number>(outer.length);
  let count = 0;
  for (let i = 0; i < outer.length; i++) {
    const row = outer[i];
    const match = map.get(row.key + '|' + row.part);
    if (match !== undefined) results[count++] = row.value + match.value;
  }
  results.length = count;
  return results;
}

function distinctByPair({ outer }: Tables): Row[] {
  const seen = new Set<string>();
  const results: Row[] = [];
  for (let i = 0; i < outer.length; i++) {
    const key = outer[i].key + '|' + outer[i].part;
    if (seen.has(key)) continue;
    seen.add(key);
    results.push(outer[i]);
  }
  return results;
}

function countByPair({ outer }: Tables): [string, number][] {
  const counts = new Map<string, number>();
  for (let i = 0; i < outer.length; i++) {
    const key = outer[i].key + '|' + outer[i].part;
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return [...counts];
}

function groupPair(rows: Row[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (let i = 0; i < rows.length; i++) {
    const key = rows[i].key + '|' + rows[i].part;
    const members = groups.get(key);
    if (members === undefined) groups.set(key, [rows[i]]);
    else members.push(rows[i]);
  }
  return groups;
}

function getEachPair(map: Map<Key, Row>, rows: Row[]): number {
  let sum = 0;
  for (let i = 0; i < rows.length; i++) sum = (sum + map.get(rows[i].key + '|' + rows[i].part)!.value) | 0;
  return sum;
}

function joinMany({ inner, outer }: Tables): number[] {
  const groups = group(inner);
  const results = new Array<number>(Math.ceil((outer.length * inner.length) / groups.size));
  let count = 0;
  for (let i = 0; i < outer.length; i++) {
    const row = outer[i];
    const matches = groups.get(row.key);
    if (matches === undefined) continue;
    for (let j = 0; j < matches.length; j++) results[count++] = row.value + matches[j].value;
  }
  results.length = count;
  return results;
}

function joinObjects({ inner, outer }: Tables): Pair[] {
  const map = index(inner);
  const results = new Array<Pair>(outer.length);
  let count = 0;
  for (let i = 0; i < outer.length; i++) {
    const match = map.get(outer[i].key);
    if (match !== undefined) results[count++] = { outerValue: outer[i].value, innerValue: match.value };
  }
  results.length = count;
  return results;
}

function joinAndSum({ inner, outer }: Tables): number {
  const map = index(inner);
  let sum = 0;
  for (let i = 0; i < outer.length; i++) {
    const match = map.get(outer[i].key);
    if (match !== undefined) sum += outer[i].value + match.value;
  }
  return sum;
}

function joinGenerator({ inner, outer }: Tables): number[] {
  const map = index(inner);
  const results: number[] = [];
  for (const row of stream(outer)) {
    const match = map.get(row.key);
    if (match !== undefined) results.push(row.value + match.value);
  }
  return results;
}

function pipeline({ outer }: Tables): number {
  let sum = 0;
  for (let i = 0; i < outer.length; i++) {
    if ((outer[i].part as number) < 512) sum += outer[i].value * 2;
  }
  return sum;
}

const byText = (a: { key: string }, b: { key: string }): number => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0);
const sortNumbers: Query<number> = ({ outer }) => outer.slice().sort((a, b) => a.key - b.key);
const sortText: Query<string> = ({ outer }) => outer.slice().sort(byText);
const sortLower: Query<string> = ({ outer }) =>
  outer
    .map((row) => ({ key: row.key.toLowerCase(), row }))
    .sort(byText)
    .map(({ row }) => row);
const sortPair: Query<number> = ({ outer }) =>
  outer.slice().sort((a, b) => a.key - b.key || (b.part as number) - (a.part as number));

const PLAIN = { index, getEach, join, distinctBy, countBy, group };
const LOWER = {
  index: indexLower,
  getEach: getEachLower,
  join: joinLower,
  distinctBy: distinctByLower,
  countBy: countByLower,
  group: groupLower,
} as typeof PLAIN;
const PAIR: typeof PLAIN = {
  index: indexPair,
  getEach: getEachPair,
  join: joinPair,
  distinctBy: distinctByPair,
  countBy: countByPair,
  group: groupPair,
};

/** The `Map` code for a kind of key. */
export function mapCode({ form }: KeyKind): typeof PLAIN {
  return form === 'plain' ? PLAIN : form === 'nocase' ? LOWER : PAIR;
}

function sortFor({ form, values }: KeyKind): Query<number> | Query<string> {
  if (form === 'plain') return typeof values === 'function' ? sortNumbers : sortText;
  return form === 'nocase' ? sortLower : sortPair;
}

export function handWritten(job: Job, kind: KeyKind): Query {
  const code = mapCode(kind);
  const queries: Record<Job, Query> = {
    join: code.join,
    joinMany,
    joinObjects,
    joinForOf: joinAndSum,
    joinGenerator,
    distinctBy: code.distinctBy,
    countBy: code.countBy,
    groupBy: ({ outer }) => Array.from(code.group(outer).values(), sumValues),
    sort: sortFor(kind) as Query,
    pipeline,
  };
  return queries[job];
}

export const arrayPipeline: Query = ({ outer }) =>
  outer
    .filter(isKept)
    .map(doubleValue)
    .reduce((sum, value) => sum + value, 0);
