import { describe } from '../../checks/describe.js';
import { CsvError } from '../error.js';
import type { CsvKind, CsvOptions } from '../types.js';

const MAX_LISTED = 20;

/** A column that is to be read. */
export interface Picked {
  readonly name: string;
  /** Which cell of a row it has. */
  readonly position: number;
  /** If the options give it. */
  readonly kind: CsvKind | undefined;
}

/** Numbers the columns that have no name, or the name of an earlier one. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const copies = new Map<string, number>();
  return names.map((given, position) => {
    if (given !== '' && !copies.has(given)) {
      copies.set(given, 1);
      return given;
    }
    const stem = given || `column ${position + 1}`;
    let [name, copy] = [stem, copies.get(stem) ?? 1];
    while (taken.has(name)) name = `${stem} ${++copy}`;
    copies.set(stem, copy);
    taken.add(name);
    return name;
  });
}

const looseName = (name: string): string => name.trim().normalize().toLowerCase();

export function pickColumns(names: readonly string[], columns: CsvOptions['columns']): Picked[] {
  if (typeof columns !== 'object') return names.map((name, position) => ({ name, position, kind: columns }));
  const loose = names.map(looseName);
  const owners = new Map<number, string>();
  return Object.entries(columns).map(([name, kind]) => {
    const refusal = (problem: string) =>
      new CsvError(`the option columns ${problem}`, { column: name, option: 'columns' });
    let position = names.indexOf(name);
    if (position < 0) {
      position = loose.indexOf(looseName(name));
      if (position < 0) throw refusal(`names it, but the file has only ${listOf(names)}`);
      const other = loose.lastIndexOf(loose[position]);
      if (other !== position) throw refusal(`could mean either of ${listOf([names[position], names[other]])}`);
    }
    if (owners.has(position)) throw refusal(`names it again, after ${describe(owners.get(position))}`);
    owners.set(position, name);
    return { name, position, kind };
  });
}

function listOf(names: readonly string[]): string {
  return names.slice(0, MAX_LISTED).map(describe).join(', ') + (names.length > MAX_LISTED ? ' …' : '');
}
