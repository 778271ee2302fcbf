// The tables of the H2O db-benchmark (https://github.com/h2oai/db-benchmark), made from a seed. At 10M rows they have the
// sizes and distributions of its G1_1e7_1e2_0_0 and J1_1e7. The text of the joins' keys is padded with zeros here.
import { type Table, table } from 'hashlinq/columns';
import { type Field, type Table as Fields, textOf } from '../data/fields.js';
import { seededRandom } from '../data/random.js';

type Row<Text extends string, Numeric extends string> = Record<Text, string> & Record<Numeric, number>;

export interface GroupTables {
  readonly x: Table<Row<'id1' | 'id2' | 'id3', 'id4' | 'id5' | 'id6' | 'v1' | 'v2' | 'v3'>>;
}

export interface JoinTables {
  readonly x: Table<Row<'id4' | 'id5' | 'id6', 'id1' | 'id2' | 'id3' | 'v1'>>;
  readonly small: Table<Row<'id4', 'id1' | 'v2'>>;
  readonly medium: Table<Row<'id4' | 'id5', 'id1' | 'id2' | 'v2'>>;
  readonly big: Table<Row<'id4' | 'id5' | 'id6', 'id1' | 'id2' | 'id3' | 'v2'>>;
}

export const ROWS = 10_000_000;

/** Integers from 1 to `count`. */
export function draw(rows: number, count: number, seed: number): Int32Array {
  const random = seededRandom(seed);
  const integers = new Int32Array(rows);
  for (let row = 0; row < rows; row++) integers[row] = 1 + random() * count;
  return integers;
}

function shuffle(integers: Int32Array, seed: number): Int32Array {
  const random = seededRandom(seed);
  for (let i = integers.length - 1; i > 0; i--) {
    const [other, value] = [Math.floor(random() * (i + 1)), integers[i]];
    integers[i] = integers[other];
    integers[other] = value;
  }
  return integers;
}

/** Up to 100, with six places. */
const floats = (rows: number, seed: number): Field => ({ integers: draw(rows, 1e8, seed), divisor: 1e6 });

/** Makes what a query names, or everything if there is none. */
function namedIn<T>(sql: string | undefined, makers: Record<string, () => T>): Record<string, T> {
  const named = Object.entries(makers).filter(([name]) => sql?.match(`\\b${name}\\b`) !== null);
  return Object.fromEntries(named.map(([name, make]) => [name, make()]));
}

/** The table of the group-bys, with only the columns that `sql` names. */
export function generateGroups(rows: number, sql?: string): Record<string, Fields> {
  // A small table has fewer groups, so that each still has a deviation and a correlation.
  const [few, many] = [rows < 1e6 ? 10 : 100, rows / 100];
  const x = namedIn<Field>(sql, {
    id1: () => ({ integers: draw(rows, few, 1), digits: 3, levels: few }),
    id2: () => ({ integers: draw(rows, few, 2), digits: 3, levels: few }),
    id3: () => ({ integers: draw(rows, many, 3), digits: 10, levels: many }),
    id4: () => ({ integers: draw(rows, few, 4) }),
    id5: () => ({ integers: draw(rows, few, 5) }),
    id6: () => ({ integers: draw(rows, many, 6) }),
    v1: () => ({ integers: draw(rows, 5, 7) }),
    v2: () => ({ integers: draw(rows, 15, 8) }),
    v3: () => floats(rows, 9),
  });
  return { x };
}

const levelsOf = (count: number): number => count + count / 10;

/** Each of a side's `count` keys at least once, in no order. The two sides have nine keys in ten in common. */
function keysOf(side: 'left' | 'right', count: number, rows: number, seed: number): Int32Array {
  const all = new Int32Array(levelsOf(count)).map((_, i) => i + 1);
  shuffle(all, count);
  const own = side === 'left' ? all.subarray(0, count) : all.subarray(-count);
  const keys = draw(rows, count, seed).map((drawn, row) => own[row < count ? row : drawn - 1]);
  return shuffle(keys, -seed);
}

/** The tables of the joins that `sql` names, with all their columns. `rows` is a multiple of 10,000. */
export function generateJoins(rows: number, sql?: string): Record<string, Fields> {
  const counts = [10, rows / 1000, rows];
  const make = (side: 'left' | 'right', keyCount: number, seed: number): Fields => {
    const length = counts[keyCount - 1];
    const keys = counts.slice(0, keyCount).map((count, i) => keysOf(side, count, length, seed + i));
    // The text of the key that is unique in the largest tables is no enum.
    const texts = keys.map((integers, i) => ({ integers, digits: 8, levels: i < 2 ? levelsOf(counts[i]) : undefined }));
    return Object.fromEntries([
      ...keys.map((integers, i) => [`id${i + 1}`, { integers }]),
      ...texts.map((field, i) => [`id${i + 4}`, field]),
      [side === 'left' ? 'v1' : 'v2', floats(length, seed + keyCount)],
    ]);
  };
  return namedIn(sql, {
    x: () => make('left', 3, 100),
    small: () => make('right', 1, 200),
    medium: () => make('right', 2, 300),
    big: () => make('right', 3, 400),
  });
}

/** A typed array for numbers, and a plain one for text. */
export function valuesOf({ integers, digits, divisor, levels = 0 }: Field): Int32Array | Float64Array | string[] {
  if (divisor !== undefined) return new Float64Array(integers).map((integer) => integer / divisor);
  if (digits === undefined) return integers;
  const known = Array.from({ length: levels + 1 }, (_, level) => textOf(level, digits));
  const texts = new Array<string>(integers.length);
  for (let row = 0; row < texts.length; row++) texts[row] = known[integers[row]] ?? textOf(integers[row], digits);
  return texts;
}

/** As the peers' tables do, they own their columns. */
export function toTables<Tables>(tables: Record<string, Fields>): Tables {
  const tableOf = (fields: Fields): unknown => {
    const loaded = table(
      Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, valuesOf(field)])),
    ).memoize();
    loaded.count();
    return loaded;
  };
  return Object.fromEntries(Object.entries(tables).map(([name, fields]) => [name, tableOf(fields)])) as Tables;
}
