// Random fields. Each is a function of the row's number alone, so that any column can be made without the others, and
// in any order of rows.
import { scramble } from '../data/random.js';
import { writeProse } from './prose.js';

export type Field<V> = (row: number) => V;

const ADDRESS_CHARACTERS = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ, ';

/** Each field that is asked for is independent of the earlier ones. */
export function randomFields(seed: number) {
  const prose = writeProse();
  let salt = seed;

  function between(least: number, most: number): Field<number> {
    salt = scramble(salt + 1);
    const own = salt;
    return (row) => least + Math.floor(((scramble(scramble(row) ^ own) >>> 0) / 2 ** 32) * (most - least + 1));
  }

  function oneOf<V>(values: ArrayLike<V>): Field<V> {
    const place = between(0, values.length - 1);
    return (row) => values[place(row)];
  }

  function money(least: number, most: number): Field<number> {
    const cents = between(Math.round(least * 100), Math.round(most * 100));
    return (row) => cents(row) / 100;
  }

  function comment(shortest: number, longest: number): Field<string> {
    const [start, length] = [between(0, prose.length - longest), between(shortest, longest)];
    return (row) => prose.slice(start(row), start(row) + length(row));
  }

  function address(): Field<string> {
    const [length, character] = [between(10, 40), oneOf(ADDRESS_CHARACTERS)];
    return (row) => Array.from({ length: length(row) }, (_, i) => character(row * 40 + i)).join('');
  }

  function phone(nation: Field<number>): Field<string> {
    const parts = [between(100, 999), between(100, 999), between(1000, 9999)];
    return (row) => [nation(row) + 10, ...parts.map((part) => part(row))].join('-');
  }

  function differentWords(words: readonly string[], count: number): Field<string> {
    const word = oneOf(words);
    return (row) => {
      const chosen = new Set<string>();
      for (let attempt = 0; chosen.size < count; attempt++) chosen.add(word(row * 32 + attempt));
      return [...chosen].join(' ');
    };
  }

  return { between, oneOf, money, comment, address, phone, differentWords };
}
