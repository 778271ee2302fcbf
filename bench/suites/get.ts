import { Dictionary } from 'hashlinq';
import { mapCode } from '../contestants/hand.js';
import { keyingOf } from '../contestants/hashlinq.js';
import { KEYS, type KeyKind, type KeyName, USUAL_KEYS } from '../data/keys.js';
import { generate, type Row } from '../data/tables.js';
import type { Entry, Race } from '../harness/cell.js';
import { type Cell, speedUp } from '../harness/cell.js';
import { race } from '../harness/race.js';
import { sizeName } from './row-cell.js';

const LOOKUPS = 200_000;

function getEach(dictionary: Dictionary<unknown, Row>, rows: Row[]): number {
  let sum = 0;
  for (let i = 0; i < rows.length; i++) sum = (sum + dictionary.get(rows[i].key)!.value) | 0;
  return sum;
}

function getEachTuple(dictionary: Dictionary<unknown, Row>, rows: Row[]): number {
  let sum = 0;
  for (let i = 0; i < rows.length; i++) sum = (sum + dictionary.get([rows[i].key, rows[i].part])!.value) | 0;
  return sum;
}

/** The tables are filled one key at a time beforehand; only the lookups are timed. */
function getRace(entries: number, kind: KeyKind): Race {
  const data = generate({ keys: entries, rows: LOOKUPS }, kind);
  const [{ inner, outer }] = data.inputs;
  const read = (sum: number): number[] => [sum];
  const hashlinq = (): Entry<number> => {
    const { keyOf, comparer } = keyingOf(kind.form);
    const dictionary = new Dictionary<unknown, Row>([], comparer);
    for (const row of inner) dictionary.set(keyOf(row), row);
    const lookUp = kind.form === 'tuple' ? getEachTuple : getEach;
    return {
      run: () => lookUp(dictionary, outer),
      read,
      get engine() {
        return dictionary.engine;
      },
    };
  };
  const hand = (): Entry<number> => {
    const code = mapCode(kind);
    const map = code.index(inner);
    return { run: () => code.getEach(map, outer), read };
  };
  return {
    entrants: { hashlinq, ts: hashlinq, wasm: hashlinq, hand },
    rows: outer.length,
    reset: () => data.renew('outer'),
    fresh: kind.fresh,
  };
}

function get(entries: number, key: KeyName): Cell {
  return {
    id: `get/${sizeName(entries)}/${key}`,
    unit: 'ms',
    targets: [speedUp(key === 'int' || key === 'tuple' ? 1 : 0.8)],
    onRequest: ['ts', 'wasm'],
    run: (options) => race(() => getRace(entries, KEYS[key]), options),
  };
}

export const getCells: Cell[] = [
  ...[1e3, 1e4, 1e5].flatMap((entries) => USUAL_KEYS.map((key) => get(entries, key))),
  get(1e6, 'int'),
  get(1e6, 'string-hashed'),
];
