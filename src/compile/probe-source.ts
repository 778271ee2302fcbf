import { FACTORS } from './front.js';

// The text that turns the `key` of a row into its `id`. It has a branch for every kind of key, since one that never runs
// costs optimized code nothing, and a key that changes kind in mid-run just takes another. It is written out at each
// use: as shared functions it would use up what V8 is willing to inline, which the callbacks need.
//
// The word of a part:
//
//   small integer | value: 31                                   | 1 |
//   short text    | zeros | 1 | up to four ASCII units, 7 bits each | 1 0 |
//   other value   | its number in the cache, from 3: 30         | 0 0 |
//
// A lone int32 is its own first word. The second then says that it is alone, as it does for a lone text.

const LONE_INT = 4;
const LONE_TEXT = 8;

/** Gives a name that holds the value of an expression from the start of a call. */
export type Hold = (expression: string) => string;

const unit = (text: string, at: number): string =>
  at === 4 ? '' : `if (n > ${at}) { u = ${text}.charCodeAt(${at}); all |= u; w = w << 7 | u; ${unit(text, at + 1)} }`;

/** Runs `then` with the word in `w`, if the text has one. */
const withWord = (text: string, then: string): string => `
  const n = ${text}.length;
  if (n <= 4) { let w = 1, u = 0, all = 0; ${unit(text, 0)} if (all < 128) { w = w << 2 | 2; ${then} } }`;

const partWord = (word: string, part: string, front: string): string => `
  let ${word} = 0;
  part: {
    if (typeof ${part} === 'string') { ${withWord(part, `${word} = w; break part;`)} }
    else if (typeof ${part} === 'number' && (${part} << 1) >> 1 === ${part}) { ${word} = ${part} << 1 | 1; break part; }
    ${word} = ${front}.wordOf(${part}) | 0;
    if (${word} === 0) break usual;
  }`;

/**
 * Through a `Front`. V8 makes an object only if some path that has run hands it on. So the row goes no further than
 * `break usual` leads, and with `copies`, a key that is an array goes nowhere.
 */
export function throughFront(front: string, hold: Hold, copies: boolean): string {
  // If the cache grows meanwhile, these just lack its newest keys.
  const [slots, shift] = [hold(`${front}.slots`), hold(`${front}.shift | 0`)];
  const find = (key: string, ...words: (string | number)[]): string => `
    const home = (${words.map((word, i) => `Math.imul(${word}, ${FACTORS[i]})`).join(' + ')}) >>> ${shift} << 2;
    id = ${words.map((word, i) => `${slots}[home | ${i}] === ${word}`).join(' && ')}
      ? ${slots}[home | 3] : ${front}.find(${key}, ${words}) | 0;
    break found;`;
  const parts = (first: string, second: string, third: string, isCopied: boolean): string => `
    const p0 = ${first}; ${partWord('a', 'p0', front)}
    if (width === 1) { ${find(isCopied ? '[p0]' : 'key', 'a', 0)} }
    const p1 = ${second}; ${partWord('b', 'p1', front)}
    if (width === 2) { ${find(isCopied ? '[p0, p1]' : 'key', 'a', 'b')} }
    const p2 = ${third}; ${partWord('c', 'p2', front)}
    ${find(isCopied ? '[p0, p1, p2]' : 'key', 'a', 'b', 'c')}`;
  return `
  found: {
    usual: {
      if (typeof key === 'string') { ${withWord('key', find('key', 'w', LONE_TEXT))} }
      else if (typeof key === 'number') { const a = key | 0; if (a === key) { ${find('key', 'a', LONE_INT)} } }
      else if (Array.isArray(key)) {
        const width = key.length;
        if (key.hashCode !== undefined || (width !== ${hold(`${front}.width | 0`)} && !${front}.takesWidth(width))) break usual;
        ${parts('key[0]', 'key[1]', 'key[2]', copies)}
      } else if (typeof key === 'object' && key !== null) {
        if (key.equals !== undefined || Object.getPrototypeOf(key) !== Object.prototype) break usual;
        const names = ${front}.names ?? ${front}.namesFor(key);
        if (names === null) break usual;
        let first, second, third, width = 0;
        for (const name in key) {
          if (name !== names[width] || !Object.prototype.hasOwnProperty.call(key, name)) break usual;
          if (width === 0) first = key[name]; else if (width === 1) second = key[name]; else third = key[name];
          width++;
        }
        if (width !== names.length) break usual;
        ${parts('first', 'second', 'third', false)}
      }
      id = (${hold(`${front}.ids`)}.get(key) ?? ${front}.learn(key)) | 0;
      break found;
    }
    id = ${front}.ask(key, row) | 0;
  }`;
}

/** Straight from the index of a `Prober`, for a join. */
export const throughIndex = (prober: string): string => `
  id = typeof key === 'number' || typeof key === 'string' ? ${prober}.index.find(key) : ${prober}.idOfKey(key, row, false);`;
