export type Random = () => number;

export const below = (random: Random, count: number): number => Math.floor(random() * count);
export const pick = <T>(random: Random, items: readonly T[]): T => items[below(random, items.length)];

const digits = (random: Random, count: number): string =>
  Array.from({ length: count }, () => below(random, 10)).join('');
const sign = (random: Random): string => (random() < 0.3 ? '-' : '');
const whole = (random: Random, most: number): string => String(BigInt(digits(random, 1 + below(random, most))));
const float = (random: Random, range: number): number =>
  (random() + random() / 2 ** 32) * 10 ** (below(random, range * 2) - range);

/** Spellings that `Number` reads. */
export const NUMBERS: readonly ((random: Random) => string)[] = [
  (random) => sign(random) + whole(random, 15),
  (random) => sign(random) + (random() * 1e5).toFixed(2),
  (random) => `${sign(random)}${whole(random, 12)}.${digits(random, 1 + below(random, 12))}`,
  (random) => `0.${'0'.repeat(below(random, 12))}${digits(random, 1 + below(random, 20))}`,
  (random) => sign(random) + String(float(random, 7)),
  (random) => float(random, 5).toPrecision(16 + below(random, 4)),
  (random) => float(random, 40).toExponential(below(random, 20)),
  (random) =>
    `${float(random, 3).toFixed(below(random, 9))}${'0'.repeat(below(random, 12))}`.replace(/^0+\d*$|^\d{16,}$/, '0'),
  // Halfway between two floats.
  (random) => `${2 ** 52 + below(random, 2 ** 32)}.5`,
  (random) => `${2 ** 51 + below(random, 2 ** 32)}.${pick(random, ['25', '75', '250', '251', '749'])}`,
  (random) => `${sign(random)}.${digits(random, 3)}`,
];

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const dayOf = (date: Date): number => Math.floor(date.getTime() / 864e5) * 864e5;
const minuteOf = (date: Date): number => Math.floor(date.getTime() / 6e4) * 6e4;
const clockOf = (date: Date): string =>
  `${date.getUTCHours() % 12 || 12}:${date.toISOString().slice(14, 16)} ${date.getUTCHours() < 12 ? 'AM' : 'PM'}`;

/** A spelling of a date, and the time that it keeps. */
export const DATES: readonly ((date: Date) => [string, number])[] = [
  (date) => [date.toISOString(), date.getTime()],
  (date) => [date.toISOString().slice(0, 10), dayOf(date)],
  (date) => [date.toISOString().replace('T', ' ').replace('Z', '+05:30'), date.getTime() - 330 * 6e4],
  (date) => [date.toISOString().replace('Z', '123-08'), date.getTime() + 8 * 36e5],
  (date) => [date.toISOString().replace('Z', '1234+00:00'), date.getTime()],
  (date) => [date.toISOString().slice(0, 10).split('-').reverse().join('.'), dayOf(date)],
  (date) => [
    `${date.getUTCMonth() + 1}/${date.getUTCDate()}/${date.getUTCFullYear()} ${clockOf(date)}`,
    minuteOf(date),
  ],
  (date) => [
    `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()} ${clockOf(date)}`,
    minuteOf(date),
  ],
];

export const randomDate = (random: Random): Date => new Date(Math.floor((random() - 0.4) * 2e13 + random() * 1e4));

const LETTERS = [...'abcXYZ019 ,;|\t"\n\r-.é€😀', '\r\n', '""'];

export function randomText(random: Random): string {
  const length = below(random, pick(random, [3, 20, 150]));
  const letters = pick(random, [LETTERS, LETTERS.slice(0, 9)]);
  return Array.from({ length }, () => pick(random, letters)).join('');
}

export const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;
