import { kindOf } from '../../comparers/key-kind.js';
import type { Plan } from '../../comparers/plan.js';
import { FOLDED_STRING, KEY_WORDS, STRING } from '../kernel/protocol.js';
import {
  ANY,
  FLOAT,
  LONE_NULL,
  LONE_UNDEFINED,
  type Rule,
  ruled,
  textWord,
  UNFIT,
  UNITS_PER_WORD,
  wordOf,
} from './words.js';

type Fields = Record<string, unknown>;

/** A part that has no word, to stand for a key of the wrong shape. */
const NO_WORD = 0.5;

const float = /* @__PURE__ */ new Float64Array(1);
const floatWords = /* @__PURE__ */ (() => new Int32Array(float.buffer))();

export function ruleOf({ kind }: Plan): Rule | undefined {
  return kind === 'default' ? ANY : kind === 'ordinal' ? STRING : kind === 'ignoreCase' ? FOLDED_STRING : undefined;
}

/** The layout for keys like `sample`, if there is one. An int32 needs none: the buckets hold it as it is. */
export function layoutOf(plan: Plan, sample: unknown): WordLayout | null {
  const rule = ruleOf(plan);
  let names: readonly string[] | null = null;
  let rules = plan.parts.map(ruleOf);
  if (rule === undefined) {
    if (plan.kind === 'record') names = plan.fields;
    else if (plan.kind !== 'tuple') return null;
  } else if (typeof sample !== 'object' || sample === null) {
    const fits = typeof sample === 'number' ? (sample | 0) !== sample : sample !== null && sample !== undefined;
    return fits ? new WordLayout(plan, 0, null, [rule]) : null;
  } else {
    const kind = kindOf(sample);
    if (kind === 'record') names = Object.keys(sample);
    else if (kind !== 'array') return null;
    rules = (names ?? (sample as unknown[])).length > KEY_WORDS ? [] : Array.from(names ?? (sample as []), () => ANY);
    if (rule !== ANY) return null;
  }
  const fits = rules.length > 0 && rules.length <= KEY_WORDS && !rules.includes(undefined);
  return fits ? new WordLayout(plan, rules.length, names, rules as Rule[]) : null;
}

/**
 * How one table packs its keys into `KEY_WORDS` words each. They are either all lone values (a number, a boolean, or
 * up to twelve ASCII units), or all arrays or all records of `width` parts, with a word for each part.
 *
 * Of two equal keys both fit or neither does. So a key that does not fit, whose first word is `UNFIT`, is in no table
 * of words.
 */
export class WordLayout {
  constructor(
    readonly plan: Plan,
    /** 0 for lone values. */
    readonly width: number,
    /** The fields of the records, or `null`. */
    readonly names: readonly string[] | null,
    private readonly rules: readonly Rule[],
  ) {}

  get takesArrays(): boolean {
    return this.width > 0 && this.names === null;
  }

  /** Packs a key at `words[at]`, and says whether it fits. A composite one leaves its parts at `parts[at]`. */
  pack(key: unknown, parts: unknown[], words: Int32Array, at: number): boolean {
    if (key === null || key === undefined) return put(words, at, key === null ? LONE_NULL : LONE_UNDEFINED, 0, 0);
    if (this.width === 0) return this.packLone(key, words, at);
    const split = typeof key === 'object' && this.split(key, parts, at);
    put(words, at, UNFIT, 0, 0);
    return split && this.packParts(parts, words, at, at + KEY_WORDS);
  }

  /** Packs a block of keys into zeroed words, and says whether they all fit and none is `null` or `undefined`. */
  packAll(keys: readonly unknown[], parts: unknown[], words: Int32Array, count: number): boolean {
    if (this.width === 0 ? this.packValues(keys, words, count) : this.packComposites(keys, parts, words, count)) {
      return true;
    }
    for (let i = 0; i < count; i++)
      if (keys[i] === null || keys[i] === undefined) this.pack(keys[i], parts, words, i * KEY_WORDS);
    return false;
  }

  private packValues(keys: readonly unknown[], words: Int32Array, count: number): boolean {
    if (packCodes(keys, words, count)) {
      return this.rules[0] !== FOLDED_STRING || this.applyRules(words, 0, count * KEY_WORDS);
    }
    let fit = true;
    for (let i = 0; i < count; i++) {
      const key = keys[i];
      if (key === null || key === undefined || !this.packLone(key, words, i * KEY_WORDS)) fit = false;
    }
    return fit;
  }

  private packComposites(keys: readonly unknown[], parts: unknown[], words: Int32Array, count: number): boolean {
    for (let i = 0; i < count; i++) {
      const key = keys[i];
      if (typeof key !== 'object' || key === null || !this.split(key, parts, i * KEY_WORDS))
        parts[i * KEY_WORDS] = NO_WORD;
    }
    return this.packParts(parts, words, 0, count * KEY_WORDS);
  }

  /** Packs `parts[from … to - 1]` into zeroed words at the same places, and says whether all their keys fit. */
  packParts(parts: readonly unknown[], words: Int32Array, from: number, to: number): boolean {
    let fit = true;
    for (let i = 0; i < this.width; i++) fit = packColumn(parts, words, from + i, to) && fit;
    return (fit && this.plan.kind === 'default') || this.applyRules(words, from, to);
  }

  private applyRules(words: Int32Array, from: number, to: number): boolean {
    const rules = this.rules;
    let fit = true;
    for (let at = from; at < to; at += KEY_WORDS) {
      for (let i = 0; i < rules.length; i++) {
        words[at + i] = ruled(words[at + i], rules[i]);
        if (words[at + i] !== UNFIT) continue;
        words[at] = UNFIT;
        fit = false;
      }
    }
    return fit;
  }

  private packLone(key: unknown, words: Int32Array, at: number): boolean {
    const rule = this.rules[0];
    if (typeof key === 'string') return packText(key, rule, words, at);
    if (typeof key !== 'number' || rule !== ANY) return put(words, at, ruled(wordOf(key), rule), 0, 0);
    // One spelling for both zeros, and one for all NaNs.
    float[0] = key + 0;
    return Number.isNaN(key) ? put(words, at, FLOAT, -1, -1) : put(words, at, FLOAT, floatWords[0], floatWords[1]);
  }

  /** A key equal to the one whose parts are at `parts[at]`. */
  join(parts: readonly unknown[], at: number): unknown {
    const names = this.names;
    return names === null
      ? parts.slice(at, at + this.width)
      : Object.fromEntries(names.map((name, i) => [name, parts[at + i]]));
  }

  private split(key: object, parts: unknown[], at: number): boolean {
    const { width, names } = this;
    const byDefault = this.plan.kind === 'default';
    if (names === null) {
      if (!Array.isArray(key) || key.length !== width || (byDefault && kindOf(key) !== 'array')) return false;
      for (let i = 0; i < width; i++) parts[at + i] = key[i];
    } else if (byDefault) {
      return kindOf(key) === 'record' && splitRecord(key as Fields, names, parts, at);
    } else {
      for (let i = 0; i < width; i++) parts[at + i] = (key as Fields)[names[i]];
    }
    return true;
  }
}

function splitRecord(record: Fields, names: readonly string[], parts: unknown[], at: number): boolean {
  let count = 0;
  // `for…in` reads fields by position, without a lookup or an array of names.
  for (const name in record) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 removes this spelling of the check inside for…in
    if (!Object.prototype.hasOwnProperty.call(record, name)) continue;
    const field = count < names.length && name === names[count] ? count : names.indexOf(name);
    if (field < 0) return false;
    parts[at + field] = record[name];
    count++;
  }
  return count === names.length;
}

/** A word for each four units, and zeros after them. */
function packText(text: string, rule: Rule, words: Int32Array, at: number): boolean {
  const length = text.length;
  if (length > UNITS_PER_WORD * KEY_WORDS) return put(words, at, UNFIT, 0, 0);
  words[at + 1] = words[at + 2] = 0;
  for (let start = 0, to = at; start === 0 || start < length; start += UNITS_PER_WORD) {
    const word = ruled(textWord(text, start, Math.min(start + UNITS_PER_WORD, length)), rule);
    if (word === UNFIT) return put(words, at, UNFIT, 0, 0);
    words[to++] = word;
  }
  return true;
}

/** Packs the parts at `from`, `from + KEY_WORDS` … and says whether they all fit. */
function packColumn(parts: readonly unknown[], words: Int32Array, from: number, to: number): boolean {
  let fit = true;
  for (let at = from | 0; at < to; at += KEY_WORDS) {
    const word = wordOf(parts[at]);
    words[at] = word;
    if (word === UNFIT) fit = false;
  }
  return fit;
}

/** The same for lone values that are texts of one word. It stops at any other. */
function packCodes(keys: readonly unknown[], words: Int32Array, count: number): boolean {
  for (let i = 0; i < count; i++) {
    const key = keys[i];
    const word = typeof key === 'string' && key.length <= UNITS_PER_WORD ? textWord(key, 0, key.length) : UNFIT;
    if (word === UNFIT) return false;
    words[i * KEY_WORDS] = word;
  }
  return true;
}

function put(words: Int32Array, at: number, first: number, second: number, third: number): boolean {
  words[at] = first;
  words[at + 1] = second;
  words[at + 2] = third;
  return first !== UNFIT;
}
