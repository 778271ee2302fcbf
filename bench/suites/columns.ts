import { columnOf, openDuckDb } from '../contestants/duckdb.js';
import { loadPeer, type Untyped } from '../contestants/load-peer.js';
import { utf8Vector } from '../data/arrow.js';
import { KEYS, type KeyName } from '../data/keys.js';
import { generate, type Key, type Layout, type Row } from '../data/tables.js';
import type { Entry, Race } from '../harness/cell.js';
import { type Cell, speedUp } from '../harness/cell.js';
import { race } from '../harness/race.js';
import { edgeCells } from './columns-edges.js';
import { scaleCells } from './columns-scale.js';

type Table = { readonly key: Int32Array | Float64Array | string[]; readonly value: Int32Array };
type Joined = readonly [outerValues: ArrayLike<number>, innerValues: ArrayLike<number>];

const JOIN_LAYOUT: Layout = { keys: 1e5, rows: 1e6 };
const SUM_LAYOUT: Layout = { ...JOIN_LAYOUT, oneTable: true };

const toTable = (rows: Row[]): Table => ({ key: columnOf(rows, 'key'), value: columnOf(rows, 'value') as Int32Array });

/** The key column as hashlinq gets it: as it is, or as an Arrow vector of UTF-8. */
async function keyColumn({ key }: Table, asArrow: boolean) {
  return asArrow ? utf8Vector(await import('apache-arrow'), key as string[]) : key;
}

function joinByHand(outer: Table, inner: Table): Joined {
  const rowOf = new Map<Key, number>();
  for (let row = 0; row < inner.key.length; row++) rowOf.set(inner.key[row], row);
  const outerValues = new Int32Array(outer.key.length);
  const innerValues = new Int32Array(outer.key.length);
  let count = 0;
  for (let row = 0; row < outer.key.length; row++) {
    const match = rowOf.get(outer.key[row]);
    if (match === undefined) continue;
    outerValues[count] = outer.value[row];
    innerValues[count++] = inner.value[match];
  }
  return [outerValues.subarray(0, count), innerValues.subarray(0, count)];
}

function sumByHand({ key, value }: Table): number[] {
  const groupOf = new Map<Key, number>();
  const sums: number[] = [];
  for (let row = 0; row < key.length; row++) {
    const group = groupOf.get(key[row]);
    if (group === undefined) groupOf.set(key[row], sums.push(value[row]) - 1);
    else sums[group] += value[row];
  }
  return sums;
}

function readJoined([outerValues, innerValues]: Joined): Int32Array {
  return Int32Array.from(outerValues, (value, row) => value * 31 + innerValues[row]);
}

/** Every contestant has its data loaded beforehand, and produces one column from each side. */
function joinRace(key: KeyName, asArrow: boolean): Race {
  const [tables] = generate(JOIN_LAYOUT, KEYS[key]).inputs;
  const [outer, inner] = [toTable(tables.outer), toTable(tables.inner)];
  const hashlinq = async (): Promise<Entry<Joined>> => {
    const { gather, joinIndices } = await import('hashlinq/columns');
    const [outerKeys, innerKeys] = [await keyColumn(outer, asArrow), await keyColumn(inner, asArrow)];
    const run = (): Joined => {
      const { left, right } = joinIndices(outerKeys, innerKeys);
      return [gather(outer.value, left), gather(inner.value, right)];
    };
    return { run, read: readJoined };
  };
  const entrants: Race['entrants'] = {
    hashlinq,
    ts: hashlinq,
    hand: () => ({ run: () => joinByHand(outer, inner), read: readJoined }),
    async arquero() {
      const { table } = await loadPeer('arquero');
      const [left, right] = [table(outer), table(inner)];
      const run = (): Joined => {
        const joined = left.join(right, 'key', [['value'], ['value']]);
        return [joined.array('value_1'), joined.array('value_2')];
      };
      return { run, read: readJoined, unordered: true };
    },
    async duckdb() {
      const database = await openDuckDb();
      database.load('o', outer);
      database.load('i', inner);
      const sql = 'SELECT o.value AS a, i.value AS b FROM o JOIN i USING (key)';
      return {
        engine: await database.prepare(sql),
        run: () => database.query(sql),
        read: (result) => readJoined([arrayOf(result, 'a'), arrayOf(result, 'b')]),
        unordered: true,
      };
    },
  };
  return { entrants, rows: outer.key.length, rival: 'duckdb' };
}

function sumRace(key: KeyName, asArrow: boolean): Race {
  const data = toTable(generate(SUM_LAYOUT, KEYS[key]).inputs[0].outer);
  const read = (sums: ArrayLike<number>): ArrayLike<number> => sums;
  const hashlinq = async (): Promise<Entry<ArrayLike<number>>> => {
    const { groupIds, groupSum } = await import('hashlinq/columns');
    const keys = await keyColumn(data, asArrow);
    return { run: () => groupSum(groupIds(keys), data.value), read };
  };
  const entrants: Race['entrants'] = {
    hashlinq,
    ts: hashlinq,
    hand: () => ({ run: () => sumByHand(data), read }),
    async arquero() {
      const { op, table } = await loadPeer('arquero');
      const loaded = table(data);
      const totals = { total: op.sum('value') };
      return { run: () => loaded.groupby('key').rollup(totals).array('total'), read, unordered: true };
    },
    async duckdb() {
      const database = await openDuckDb();
      database.load('o', data);
      const sql = 'SELECT sum(value)::DOUBLE AS total FROM o GROUP BY key';
      return {
        engine: await database.prepare(sql),
        run: () => database.query(sql),
        read: (result) => arrayOf(result, 'total'),
        unordered: true,
      };
    },
  };
  return { entrants, rows: data.key.length, rival: 'duckdb' };
}

function arrayOf(arrowTable: Untyped, column: string): ArrayLike<number> {
  return arrowTable.getChild(column).toArray();
}

function cell(job: 'join' | 'sum', name: 'int' | 'string' | 'arrow-string', bound: number): Cell {
  const makeRace = job === 'join' ? joinRace : sumRace;
  return {
    id: `columns/${job}/${name}`,
    title: `${job === 'join' ? 'Join 1M rows to' : 'Sum 1M rows by'} 100k ints, strings or Arrow strings`,
    unit: 'ms',
    targets: [speedUp(bound, 'duckdb')],
    run: (options) => race(() => makeRace(name === 'int' ? 'int' : 'string-hashed', name === 'arrow-string'), options),
  };
}

export const columnCells: Cell[] = [
  ...scaleCells,
  cell('join', 'int', 2),
  cell('join', 'string', 1),
  cell('join', 'arrow-string', 1),
  cell('sum', 'int', 1),
  cell('sum', 'string', 1),
  cell('sum', 'arrow-string', 1),
  ...edgeCells,
];
