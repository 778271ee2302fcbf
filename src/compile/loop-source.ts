import { settled } from '../checks/promises.js';
import { changesRest } from '../engine/aggregates/sums.js';
import { STOP } from '../query/pipeline.js';
import type { Kind, Part, Probe } from './plan.js';
import { type Hold, throughFront, throughIndex } from './probe-source.js';

// The text of a loop, which depends on nothing but the kinds of its parts. All else reaches it as arguments.

export const TOOLS = { settled, changesRest, STOP };

/** Takes the rows of a block, or its pairs, through the parts. Appends to `output` at `count`, which it returns. */
export type BlockLoop = (
  values: readonly unknown[],
  items: readonly unknown[],
  start: number,
  end: number,
  output: unknown[] | Int32Array | null,
  count: number,
  positions?: Int32Array,
  matches?: readonly unknown[],
) => number;

/** What the text of a part is written with. */
interface Names {
  readonly state: string;
  readonly call: string;
  /** For a measure: what its selector gave, once `select` has run. */
  readonly value: string;
  readonly select: string;
  /** Gives the text that sets `id` from the row, and does `between` once it has the key. */
  readonly probe: (between?: string) => string;
  readonly hold: Hold;
  /** Gives the text that reads a field of the state and adds one to it. */
  readonly advance: (field: string) => string;
}

const IS_NUMBER = "typeof value === 'number'";

/** Each works on `row`, and drops it by `continue`. A measure also has its `group` and the row's `position`. */
const TEXT: Record<Kind, (names: Names, before: string) => string> = {
  // A callback may shorten the source array.
  rows: () => 'if (i >= items.length) break; row = items[i];',
  /** Whoever asks for the ids of a block reads them all. */
  everyRow: () => 'row = items[i];',
  pairs: ({ call }) => `row = ${call}(items[positions[i]], matches[i]);`,
  array: ({ state }) => `
    const at = ${state}.position, items = ${state}.items;
    if (at >= items.length || at >= ${state}.end) return STOP;
    ${state}.position = at + 1;
    row = items[at];`,
  cursor: ({ state }) => `row = ${state}.next(); if (row === STOP) return STOP;`,

  where: ({ call, advance }) => `
    const verdict = ${call}(row, ${advance('index')});
    if (verdict !== true && (verdict === false || !settled('A predicate', verdict, row))) continue;`,
  select: ({ call, advance }) => `row = ${call}(row, ${advance('index')});`,
  semi: ({ probe }) => `${probe()} if (id < 0) continue;`,
  anti: ({ probe }) => `${probe()} if (id >= 0) continue;`,
  inner: ({ state, call, probe }) => `${probe()} if (id < 0) continue; row = ${call}(row, ${state}.grouped[id]);`,
  left: ({ state, call, probe }) => `${probe()} row = ${call}(row, id < 0 ? undefined : ${state}.grouped[id]);`,
  innerMany: (names, before) => many(names, before, 'continue;'),
  leftMany: (names, before) => many(names, before, '{}'),

  element: () => 'return row;',
  block: () => 'output[count++] = row;',
  ids: ({ probe }) => `${probe()} output[count++] = id;`,
  summary: ({ select, advance }) => `${select} position = ${advance('position')};`,
  summaryBy({ state, select, probe, hold, advance }) {
    // The measures hold the arrays of their states, which so must not grow under them.
    hold(`${state}.startGroups(end - start)`);
    return `${probe(select)} group = id; position = ${advance('position')};`;
  },

  count: ({ state, hold }) => `${hold(`${state}.counts`)}[group]++;`,
  countIf: (names) =>
    measure(names, "typeof value === 'boolean'", `${names.hold(`${names.state}.counts`)}[group] += value ? 1 : 0;`),
  sum: (names) => measure(names, IS_NUMBER, add(names)),
  average: (names) => measure(names, IS_NUMBER, `${add(names)} ${names.hold(`${names.state}.count.counts`)}[group]++;`),
  min: (names) => best(names, '>='),
  max: (names) => best(names, '<='),
  bestBy: ({ state, value }) => `${state}.update(group, ${value}, position, row);`,
  other: (names) => measure(names, 'false', ''),
  /** For a terminal, which its measure may have settled. */
  stop: () => 'if (done) { count = -1; break; }',
};

/**
 * A join with several matches for a key, which `next()` gives one at a time. The parts before it run only for a new row.
 * A block that its cursor has begun is left to that.
 */
const many = ({ state, call, probe }: Names, before: string, unmatched: string): string => `
  if (${state}.probed !== null) {
    row = ${state}.next();
    if (row === STOP) return STOP;
  } else {
    const { grouped, starts } = ${state}.inner.rows;
    if (${state}.match === ${state}.matchEnd) {
      ${before} ${probe()}
      ${state}.row = row;
      if (id >= 0) { ${state}.match = starts[id]; ${state}.matchEnd = starts[id + 1]; } else ${unmatched}
    }
    row = ${call}(${state}.row, ${state}.match < ${state}.matchEnd ? grouped[${state}.match++] : undefined);
  }`;

/** Any value but the usual goes to the aggregate itself. A row that is handed on has to be made, so only objects take it. */
const measure = ({ state, value }: Names, isUsual: string, update: string): string => `
  const value = ${value};
  if (${isUsual}) { ${update} }
  else if (typeof value === 'object') done = ${state}.update(group, value, position, row);
  else done = ${state}.update(group, value, position);`;

/** `Sum.update`. The first test of `changesRest` is written out, so that V8 need not inline it. */
const add = ({ state, hold }: Names): string => `
  const totals = ${hold(`${state}.totals`)}, total = totals[group];
  totals[group] = total + value;
  if (Math.trunc(total) === total && ((value | 0) !== value || Math.abs(total) >= 2 ** 52)) {
    if (changesRest(total, value)) ${state}.noteRest(group, total, value);
  }`;

const best = (names: Names, loses: string): string => `
  const held = ${names.hold(`${names.state}.picks`)}[group];
  ${measure(names, `${IS_NUMBER} && typeof held === 'number' && value ${loses} held`, '')}`;

const NAMES = ['state', 'call', 'key', 'table'];

/** What a loop is to be given for these parts, in the order of `NAMES`. */
export function valuesOf(parts: readonly Part[]): unknown[] {
  return parts.flatMap(({ state, callback, probe }) => [state, callback, probe?.selector, probe?.table]);
}

/** A `BlockLoop`, or for a plan that ends in 'element', the `next` of a cursor that has the `values`. */
export function sourceOf(parts: readonly Part[]): string {
  const isNext = parts.at(-1)!.kind === 'element';
  let [opening, body, closing, held] = ['', '', '', 0];
  // V8 checks an object anew for each row that reads its field, so a block's loop reads them beforehand.
  const hold: Hold = (expression) => {
    if (isNext) return `(${expression})`;
    opening += `let held${++held} = ${expression};`;
    return `held${held}`;
  };
  // The selectors of the measures run before their key is looked up, so that their cache misses overlap with that.
  const sink = parts.findIndex(({ kind }) => kind.startsWith('summary'));
  const measures = parts.flatMap(({ callback }, n) => (sink >= 0 && n > sink && callback !== null ? n : []));
  const select = measures.map((n) => `value${n} = call${n}(row);`).join(' ');

  for (const [n, { kind, probe }] of parts.entries()) {
    const state = `state${n}`;
    const advance = (field: string): string => {
      const counter = hold(`${state}.${field}`);
      closing += `${state}.${field} = ${counter};`;
      return `${counter}++`;
    };
    const names = { state, call: `call${n}`, value: `value${n}`, hold, advance, select };
    const text = TEXT[kind]({ ...names, probe: (between = '') => probeText(probe!.way, n, hold, between) }, body);
    body = `${kind.endsWith('Many') ? '' : body} { ${text} }`;
  }

  const isUsed = (name: string): boolean => new RegExp(`\\b${name}\\b`).test(opening + body);
  const names = parts.flatMap((_, n) => NAMES.map((name) => `${name}${n}`));
  const used = names.flatMap((name, i) => (isUsed(name) ? `${name} = values[${i}]` : []));
  if (isNext) return `function fused() { const values = this.values, ${used}; for (;;) { let row; ${body} } }`;
  return `function fused(values, items, start, end, output, count, positions, matches) {
    const ${used}; ${opening} count |= 0; end |= 0;
    for (let i = start | 0; i < end; i++) {
      let ${['row', 'group = 0', 'position = 0', 'done = false', ...measures.map((n) => `value${n}`)]};
      ${body}
    }
    ${closing} return count;
  }`;
}

function probeText(way: Probe['way'], n: number, hold: Hold, between: string): string {
  const table = `table${n}`;
  const lookUp = way === 'index' ? throughIndex(table) : throughFront(table, hold, way === 'frontOfCopies');
  return `let id = 0; { const key = key${n}(row); ${between} ${lookUp} }`;
}
