import { isNullish } from '../../comparers/equality.js';
import { kindOf, type TypedArray } from '../../comparers/key-kind.js';
import type { Plan } from '../../comparers/plan.js';
import { BlockIndexer, queryUsage } from '../block-indexer.js';

// Why rows found no match. All of it works on the distinct keys, each weighted by its rows.

/** A number of rows on each side. */
export type Rows = [outer: number, inner: number];

/** The distinct keys of both sides, and by id the rows that each side has of them. */
export interface KeyTally {
  readonly plan: Plan;
  readonly keys: readonly unknown[];
  readonly counts: readonly [outer: number[], inner: number[]];
}

type Fields = Record<string, unknown>;
type Visit = (part: unknown, plan: Plan, path: string) => unknown;

export const both = ([outer, inner]: Rows): string => `${outer} outer and ${inner} inner rows`;

const isStructural = ({ kind }: Plan): boolean => kind === 'default' || kind === 'byValue';

/** A copy of a key with what `visit` gives for each part. It goes as deep as the comparer is known to. */
function mapParts(key: unknown, plan: Plan, path: string, visit: Visit): unknown {
  const part = visit(key, plan, path);
  if (typeof key !== 'object' || key === null) return part;
  const kind = isStructural(plan) ? kindOf(key) : plan.kind;
  const inside = (value: unknown, i: number, step: string): unknown =>
    mapParts(value, plan.parts[i] ?? plan, path + step, visit);
  if (kind === 'array' || kind === 'tuple') return (key as unknown[]).map((item, i) => inside(item, i, `[${i}]`));
  if (kind !== 'record') return part;
  const names = plan.kind === kind ? plan.fields : Object.keys(key);
  return Object.fromEntries(names.map((name, i) => [name, inside((key as Fields)[name], i, `.${name}`)]));
}

const NULL = 'null';
const REFERENCE = 'instance';

/** Parts of unlike kinds are never equal. Under a comparer that decides for itself, all are of one kind. */
function kindName(part: unknown, plan: Plan): string {
  if (isNullish(part)) return NULL;
  if (!isStructural(plan) && plan.kind !== 'reference') return '';
  if (typeof part !== 'object') return typeof part;
  const kind = isStructural(plan) ? kindOf(part) : plan.kind;
  if (kind === 'array') return `array of ${(part as unknown[]).length}`;
  if (kind === 'record') return `{ ${Object.keys(part).sort().join(', ')} }`;
  if (kind === 'typedArray') return (part as TypedArray)[Symbol.toStringTag];
  return kind === 'reference' && plan.kind !== 'byValue' ? REFERENCE : kind === 'date' ? 'Date' : 'object';
}

/** The hints about nulls, kinds and references, for the key and for each of its parts. */
export function partHints({ plan, keys, counts: [outer, inner] }: KeyTally, nulls: Rows): string[] {
  // By path and kind: all rows of each side, and then those without a match.
  const paths = new Map([['key', new Map([[NULL, [...nulls, 0, 0]]])]]);
  let throughNulls = 0;
  keys.forEach((key, id) => {
    let hasNull = false;
    mapParts(key, plan, 'key', (part, partPlan, path) => {
      const kinds = paths.get(path) ?? paths.set(path, new Map()).get(path)!;
      const kind = kindName(part, partPlan);
      hasNull ||= kind === NULL;
      const rows = kinds.get(kind) ?? kinds.set(kind, [0, 0, 0, 0]).get(kind)!;
      rows[0] += outer[id];
      rows[1] += inner[id];
      if (outer[id] * inner[id] === 0) rows[outer[id] ? 2 : 3] += outer[id] + inner[id];
    });
    if (hasNull) throughNulls += outer[id] * inner[id];
  });

  const hints: string[] = [];
  if (throughNulls > 0) {
    hints.push(
      `${throughNulls} result rows match only through a null part of the key: to leave them out, as SQL does, select keyOrNull(...parts).`,
    );
  }
  for (const [path, kinds] of paths) {
    const absent = kinds.get(NULL);
    kinds.delete(NULL);
    const names: [string[], string[]] = [[], []];
    const alone: Rows = [0, 0];
    for (const [kind, rows] of kinds) {
      for (const side of [0, 1]) {
        if (rows[side] > 0) names[side].push(kind);
        if (rows[1 - side] === 0) alone[side] += rows[side];
      }
    }
    const [left, right] = names.map((list) => list.slice(0, 3).join(' or '));
    if (left && right && alone[0] + alone[1] > 0) {
      hints.push(
        `The ${path} is of unlike kinds (outer ${left}, inner ${right}), so ${both(alone)} cannot match: convert one side in its key selector.`,
      );
    }
    const instances = kinds.get(REFERENCE)?.slice(2) as Rows | undefined;
    if (instances?.every(Boolean)) {
      hints.push(
        `The ${path} is an object compared by reference in ${both(instances)} without a match: select its id, or pass EqualityComparer.byValue.`,
      );
    }
    if (absent?.some(Boolean)) {
      const effect = path === 'key' ? 'matches nothing' : 'as a part matches only itself';
      const advice = throughNulls > 0 ? '' : ', or give it a default with ??';
      hints.push(
        `The ${path} is null or undefined in ${both(absent as Rows)}, and ${effect}: check its name${advice}.`,
      );
    }
  }
  return hints;
}

/** Like `ordinalIgnoreCase`, without its table: no letter grows, as ß would, or becomes ASCII, as ı would. */
const fold = (text: string): string =>
  text.replace(/[a-z]+|[^ -~]/gu, (run) => {
    const upper = run.toUpperCase();
    return upper.length === run.length && upper < '{' === run < '{' ? upper : run;
  });

/** The rows without a match that would have one if each string in the keys were changed. */
function gain({ plan, keys, counts }: KeyTally, change: (text: string) => string): Rows {
  const indexer = new BlockIndexer(plan, queryUsage(keys.length, 0, true), true);
  // A user's own code is never shown a key that no row has.
  const visit: Visit = (part, { kind }) =>
    typeof part === 'string' && kind !== 'by' && kind !== 'custom' ? change(part) : part;
  const ids = keys.map((key) => indexer.index.add(mapParts(key, plan, '', visit)));
  indexer.release();
  return counts.map((own, side) => {
    const other = counts[1 - side];
    const found = new Uint8Array(keys.length);
    for (let id = 0; id < ids.length; id++) if (other[id] > 0) found[ids[id]] = 1;
    return own.reduce((sum, rows, id) => (other[id] > 0 ? sum : sum + rows * found[ids[id]]), 0);
  }) as Rows;
}

type Difference = readonly [cause: string, fix: string, remove: (text: string) => string];

const DIFFERENCES: readonly Difference[] = [
  ['Unicode normalization', 'normalize() the keys', (text) => text.normalize()],
  ['case', 'pass StringComparer.ordinalIgnoreCase (for a part, in EqualityComparer.tuple or record)', fold],
  ['surrounding space', 'trim() the keys', (text) => text.trim()],
];

/** Names the fewest differences of spelling that hide all the matches which any do. */
export function textHints(tally: KeyTally): string[] {
  const gainOf = (ignored: readonly Difference[]): string =>
    both(gain(tally, (text) => ignored.reduce((changed, [, , remove]) => remove(changed), text)));
  let needed = DIFFERENCES;
  const rows = gainOf(needed);
  if (rows === both([0, 0])) return [];
  for (const difference of DIFFERENCES) {
    const others = needed.filter((other) => other !== difference);
    if (gainOf(others) === rows) needed = others;
  }
  const [causes, fixes] = [0, 1].map((i) => needed.map((difference) => difference[i]).join(' and '));
  return [`Another ${rows} would match ignoring ${causes}: ${fixes}.`];
}
