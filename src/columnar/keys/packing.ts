import { widened } from '../machine/convert.js';
import type { Machine } from '../machine/machine.js';
import { intVector, type Vector } from '../machine/vector.js';

/** One int32 of each key. `null` stands for zeros, which most fields hold in most indexes. */
export type KeyField = Vector | null;

/** The least and the greatest value that a field has had. */
export interface Range {
  low: number;
  high: number;
}

/** A field's values, from `low` on, take `bits` bits of one word. */
interface Place {
  readonly low: number;
  readonly bits: number;
  word: number;
  shift: number;
}

const WORD_BITS = 32;

/** The first field, if all the others are zeros. */
export function loneOf(fields: readonly KeyField[]): KeyField {
  for (let i = 1; i < fields.length; i++) if (fields[i] !== null) return null;
  return fields[0];
}

/** How the fields of a key are packed into as few words as their ranges allow. */
export class Packing {
  readonly places: Place[];
  readonly words: number;
  readonly bits: number = 0;

  /**
   * @param earlier One that the ranges have outgrown. A field that did so gets `leap` more bits, on the side where it grew.
   * @param isOpen Gives a lone field a whole word, so that it never outgrows that.
   */
  constructor(ranges: readonly Range[], earlier: Packing | null, leap: number, isOpen = false) {
    this.places = ranges.map((range, i) => placeFor(range, earlier?.places[i], leap));
    const used = this.places.filter(({ bits }) => bits > 0);
    if (isOpen && used.length === 1) this.places[this.places.indexOf(used[0])] = placeOf(0, WORD_BITS);
    let [word, shift] = [0, 0];
    for (const place of this.places) {
      if (shift + place.bits > WORD_BITS) [word, shift] = [word + 1, 0];
      [place.word, place.shift] = [word, shift];
      shift += place.bits;
      this.bits += place.bits;
    }
    this.words = word + 1;
  }

  holds(ranges: readonly Range[]): boolean {
    return this.places.every((place, i) => holds(place, ranges[i]));
  }

  /** The first field, if that is all that there is to these keys and to those that it packs. */
  loneOf(fields: readonly KeyField[]): KeyField {
    return this.places.every(({ low, bits }, i) => i === 0 || (bits === 0 && low === 0)) ? loneOf(fields) : null;
  }

  /**
   * Returns the register of each word.
   *
   * @param misses Room for int32s, if a value may lie outside its place. Such a row gets -1, and any other 0.
   */
  pack(machine: Machine, fields: readonly KeyField[], count: number, misses = 0): [words: number[], anyMiss: boolean] {
    const lone = this.bits === WORD_BITS && this.places[0].low === 0 ? this.loneOf(fields) : null;
    if (lone !== null) return [[widened(machine, lone).data], false];
    const words: number[] = [];
    if (misses !== 0) machine.fill(misses, 0, count * 4);
    let anyMiss = 0;
    for (let i = 0; i < fields.length; i++) {
      const { low, bits, word, shift } = this.places[i];
      const field = fields[i];
      const isFirst = word === words.length;
      if (!isFirst && (field === null ? low === 0 : bits === 0 && misses === 0)) continue;
      const { data, form } = field ?? intVector(count, machine.zeros(count * 4));
      if (isFirst) words.push(machine.take(count * 4));
      const offset = (form.base - low) | 0;
      const limit = (2 ** bits - 1) | 0;
      anyMiss |= machine.steps.deposit(words[word], misses, data, form.width, count, offset, limit, shift, +isFirst);
    }
    return [words, anyMiss === 1];
  }

  unpack(machine: Machine, words: readonly number[], count: number): KeyField[] {
    return this.places.map(({ low, bits, word, shift }) => {
      if (bits === 0 && low === 0) return null;
      const out = machine.take(count * 4);
      machine.steps.extract(out, words[word], count, shift, (2 ** bits - 1) | 0);
      const ints = intVector(count, out);
      return ints.inForm(ints.form.inLane('ints', 4, low | 0), out);
    });
  }
}

function holds({ low, bits }: Place, range: Range): boolean {
  return bits === WORD_BITS || (range.low >= low && range.high < low + 2 ** bits);
}

function placeOf(low: number, bits: number): Place {
  return { low, bits, word: 0, shift: 0 };
}

function placeFor(range: Range, earlier: Place | undefined, leap: number): Place {
  if (earlier !== undefined && holds(earlier, range)) return placeOf(earlier.low, earlier.bits);
  const span = range.high - range.low + 1;
  const grown = earlier === undefined ? 0 : earlier.bits + (earlier.bits > 8 ? leap : 1);
  const bits = Math.min(Math.max(Math.ceil(Math.log2(span)), grown), WORD_BITS);
  const slack = 2 ** bits - span;
  const below = earlier === undefined ? Math.floor(slack / 2) : range.low < earlier.low ? slack : 0;
  return placeOf(range.low - below, bits);
}
