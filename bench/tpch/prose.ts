// The text that comments are cut from: sentences by the grammar and the words of the specification's clause 4.2.2.
import { seededRandom } from '../data/random.js';

const POOL_LENGTH = 2 ** 22;

/** Each choice as often as the weight that it stands under. */
const weighted = (choices: Record<number, string>): string[] =>
  Object.entries(choices).flatMap(([weight, list]) =>
    list.split('|').flatMap((one) => Array(Number(weight)).fill(one)),
  );

/** What each capital letter may become. */
const GRAMMAR: Record<string, string[]> = {
  // A sentence, a noun phrase, a verb phrase and a phrase of place.
  S: weighted({ 3: 'N VT|N V PT|N V NT', 1: 'N P V NT|N P V PT' }),
  N: weighted({ 1: 'O|J, J O', 2: 'J O', 5: 'D J O' }),
  V: weighted({ 30: 'B', 40: 'B D', 1: 'X B|X B D' }),
  P: ['R the N'],
  // Nouns, verbs, adjectives, adverbs, prepositions, auxiliaries and terminators.
  O: weighted({
    40: 'packages|requests|accounts|deposits',
    20: 'foxes|ideas|theodolites|pinto beans|instructions',
    10: 'dependencies|excuses|platelets|asymptotes',
    5: 'courts|dolphins',
    1:
      'multipliers|sauternes|warthogs|frets|dinos|attainments|somas|patterns|forges|braids|hockey players|frays|' +
      'warhorses|dugouts|notornis|epitaphs|pearls|tithes|waters|orbits|gifts|sheaves|depths|sentiments|decoys|realms|' +
      'pains|grouches|escapades',
  }),
  B: weighted({
    20: 'sleep|wake|are|cajole|haggle',
    10: 'nag|use|boost',
    5: 'affix|detect|integrate',
    1:
      'maintain|nod|was|lose|sublate|solve|thrash|promise|engage|hinder|print|x-ray|breach|eat|grow|impress|mold|' +
      'poach|serve|run|dazzle|snooze|doze|unwind|kindle|play|hang|believe|doubt',
  }),
  J: weighted({
    50: 'regular',
    40: 'final|ironic',
    30: 'even',
    20: 'special|pending|unusual|express|bold',
    10: 'silent',
    1: 'furious|sly|careful|blithe|quick|fluffy|slow|quiet|ruthless|thin|close|dogged|daring|brave|stealthy|permanent|enticing|idle|busy',
  }),
  D: weighted({
    50: 'slyly|carefully|furiously',
    40: 'blithely',
    30: 'quickly',
    20: 'fluffily',
    1:
      'sometimes|always|never|slowly|quietly|ruthlessly|thinly|closely|doggedly|daringly|bravely|stealthily|' +
      'permanently|enticingly|idly|busily|regularly|finally|ironically|evenly|boldly|silently',
  }),
  R: weighted({
    50: 'about|above|according to|across|after',
    40: 'against|along',
    30: 'alongside of|among',
    20: 'around',
    10: 'at',
    1:
      'atop|before|behind|beneath|beside|besides|between|beyond|by|despite|during|except|for|from|in place of|inside|' +
      'instead of|into|near|of|on|outside|over|past|since|through|throughout|to|toward|under|until|up|upon|without|with|within',
  }),
  X: weighted({
    1:
      'do|may|might|shall|will|would|can|could|should|ought to|must|will have to|shall have to|could have to|' +
      'should have to|must have to|need to|try to',
  }),
  T: weighted({ 50: '.', 1: ';|:|?|!|--' }),
};

export function writeProse(): string {
  const random = seededRandom(1992);
  const expand = (letter: string): string =>
    GRAMMAR[letter][Math.floor(random() * GRAMMAR[letter].length)].replace(/[A-Z]/g, expand);
  const sentences: string[] = [];
  for (let length = 0; length < POOL_LENGTH; length += sentences.at(-1)!.length) sentences.push(expand('S'));
  return sentences.join(' ');
}
