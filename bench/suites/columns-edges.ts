import type { Column } from 'hashlinq/columns';
import { utf8Vector } from '../data/arrow.js';
import { scatter, scramble } from '../data/random.js';
import { scaled } from '../data/tables.js';
import type { Cell, Entry, Race } from '../harness/cell.js';
import { race } from '../harness/race.js';

// The column functions on inputs that are far from the usual.

const ROWS = scaled(500_000);

function groupRace(makeKeys: () => Promise<Column>, rows: number): Race {
  const hashlinq = async (): Promise<Entry<Int32Array>> => {
    const { groupIds } = await import('hashlinq/columns');
    const keys = await makeKeys();
    return { run: () => groupIds(keys).ids, read: (ids) => ids };
  };
  return { entrants: { hashlinq, ts: hashlinq }, rows };
}

/** The rows come in no order, as they do to a sorted dictionary. */
async function dictionaryOf(size: number, length: number): Promise<Column> {
  const arrow = await import('apache-arrow');
  const dictionary = utf8Vector(
    arrow,
    Array.from({ length: size }, (_, i) => `${scatter(i) >>> 0}`.padEnd(length, '/path')),
  );
  const data = Int32Array.from({ length: ROWS }, (_, row) => row % size).sort((a, b) => scramble(a) - scramble(b));
  return arrow.makeVector({
    type: new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()),
    length: ROWS,
    data,
    dictionary,
  });
}

function tinyRace(): Race {
  const hashlinq = async (): Promise<Entry<ArrayLike<number>>> => {
    const { gather, groupIds, groupSum, joinIndices } = await import('hashlinq/columns');
    const [keys, known] = [Int32Array.from({ length: 20 }, (_, row) => row % 7), Int32Array.of(1, 2, 3, 5, 8)];
    const run = (): ArrayLike<number> => {
      const { left, right } = joinIndices(keys, known);
      return groupSum(groupIds(right), gather(keys, left));
    };
    return { run, read: (sums) => sums };
  };
  return { entrants: { hashlinq }, rows: 20 };
}

function cell(id: string, title: string, makeRace: () => Race): Cell {
  return {
    id: `columns/edges/${id}`,
    title,
    unit: 'ms',
    targets: [],
    onRequest: ['ts'],
    run: (options) => race(makeRace, options),
  };
}

export const edgeCells: Cell[] = [
  cell('nearly-unique', 'Group 500k rows of an Arrow dictionary with 450k entries', () =>
    groupRace(() => dictionaryOf(ROWS * 0.9, 15), ROWS),
  ),
  cell('long-strings', 'The same with 50k entries of 400 bytes', () =>
    groupRace(() => dictionaryOf(ROWS / 10, 400), ROWS),
  ),
  cell('tiny', 'Join, group and sum 20 rows', tinyRace),
];
