import { scatter, scramble } from './random.js';

export type Script = 'ascii' | 'uuid' | 'unicode';

const LATIN = 'abcdefghijklmnopqrstuvwxyz234567';
const CYRILLIC = 'абвгдежзиіклмнопрстуфхцчшщъыьэюя';
const KANJI = '日本東京山川田中大小上下左右前後春夏秋冬雨雪風空海島町村駅道車花';
const HEX = '0123456789abcdef';
const UUID_PATTERN = 'xxxxxxxx-xxxx-4xxx-axxx-xxxxxxxxxxxx';
const WORD_LENGTH = 12;

/** Twelve characters. The first six spell the scattered id, so distinct ids give distinct words in any case. */
function writeWord(units: Uint16Array, at: number, id: number, alphabet: string, capitals: string, mask: number): void {
  const head = scatter(id);
  const tail = scramble(head);
  for (let i = 0; i < WORD_LENGTH; i++) {
    const letter = ((i < 6 ? head : tail) >>> ((i % 6) * 5)) & 31;
    units[at + i] = ((mask >>> i) & 1 ? capitals : alphabet).charCodeAt(letter);
  }
}

function writeUuid(units: Uint16Array, at: number, id: number): void {
  let bits = id;
  for (let i = 0; i < UUID_PATTERN.length; i++) {
    if (i % 8 === 0) bits = scramble(id + i * 0x1234567);
    units[at + i] =
      UUID_PATTERN[i] === 'x' ? HEX.charCodeAt((bits >>> ((i % 8) * 4)) & 15) : UUID_PATTERN.charCodeAt(i);
  }
}

/**
 * Spells each id, and returns a reader that, like a parser, makes a new flat string at every call.
 * With `randomCase`, each row has capitals of its own.
 */
export function spell(ids: Int32Array, script: Script, randomCase?: () => number): (row: number) => string {
  const length = script === 'uuid' ? UUID_PATTERN.length : WORD_LENGTH;
  const alphabets = script === 'unicode' ? [CYRILLIC, KANJI] : [LATIN];
  const capitals = alphabets.map((alphabet) => alphabet.toUpperCase());
  const units = new Uint16Array(ids.length * length);
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row];
    const which = id % alphabets.length;
    const mask = randomCase ? randomCase() * 2 ** WORD_LENGTH : 0;
    if (script === 'uuid') writeUuid(units, row * length, id);
    else writeWord(units, row * length, id, alphabets[which], capitals[which], mask);
  }

  const bytes = Buffer.from(script === 'unicode' ? new Uint8Array(units.buffer) : new Uint8Array(units));
  // `slice` copies up to 12 characters, and is much cheaper than decoding; from 13 on it would return a view.
  if (script === 'uuid') return (row) => bytes.toString('latin1', row * length, (row + 1) * length);
  const text = bytes.toString(script === 'unicode' ? 'utf16le' : 'latin1');
  return (row) => text.slice(row * length, (row + 1) * length);
}
