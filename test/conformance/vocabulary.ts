// What a `$name` in the fixtures stands for; recorder/Vocabulary.cs is its twin.
import { StringComparer } from 'hashlinq';
import { CallbackError, isGrouping, parse } from './notation.js';

const WORDS = ['a', 'B', 'é', 'A', '_', 'É', 'b'];

/** A whole number for any value, so that every callback can follow every operator. */
function size(value): number {
  if (value === null || value === undefined) return 0;
  if (typeof value === 'string') return value.length;
  if (Array.isArray(value)) return value.reduce((total, part) => total + size(part), 0);
  return isGrouping(value) ? size(value.key) : Math.trunc(Math.abs(value));
}

function failAtFour(value) {
  if (size(value) === 4) throw new CallbackError();
  return value;
}

function byKey(key) {
  return { compare: (a, b) => key(a) - key(b), equals: (a, b) => key(a) === key(b), hashCode: key };
}

const CALLBACKS = {
  $even: (x) => size(x) % 2 === 0,
  $small: (x) => size(x) < 4,
  $isFour: (x) => size(x) === 4,
  $never: () => false,
  $testFails: (x) => size(failAtFour(x)) < 9,
  $early: (_, index) => index < 2,
  $aboveIndex: (x, index) => size(x) > index,
  $self: (x) => x,
  $size: size,
  $mod3: (x) => size(x) % 3,
  $mod700: (x) => size(x) % 700,
  $flip: (x) => Math.abs(9 - size(x)),
  $oddOrNull: (x) => (size(x) % 2 === 1 ? size(x) : null),
  $tuple: (x) => [size(x) % 2, size(x) < 4 ? null : 'big'],
  $word: (x) => WORDS[size(x) % WORDS.length],
  $copies: (x) => Array(size(x) % 3).fill(x),
  $mapFails: failAtFour,
  $withIndex: (x, index) => [x, index],
  $andIndex: (x, index) => [x, index],
  // The missing side of an outer join has to equal a null element further down the chain, as it does in C#.
  $pair: (a, b) => [a ?? null, b ?? null],
  $fold: (a, b) => (size(a) * 7 + size(b)) % 1009,
  $group: (key, items) => [key, [...items]],
};

const CONSTANTS = {
  $byMod3: byKey((x) => (x === null ? -1 : size(x) % 3)),
  $byFlip: byKey((x) => -size(x)),
  $ordinal: StringComparer.ordinal,
  $ignoreCase: StringComparer.ordinalIgnoreCase,
  $long: Object.freeze(Array.from({ length: 2600 }, (_, i) => (i % 97 === 96 ? null : (i * i) % 1499))),
};

export class Vocabulary {
  /** How often the callbacks handed out so far have run. Comparers are not counted. */
  calls = 0;

  argument(token: string): unknown {
    if (token[0] !== '$') return parse(token);
    const callback = CALLBACKS[token];
    if (!callback) return CONSTANTS[token];
    return (first, second) => {
      this.calls++;
      return callback(first, second);
    };
  }
}
