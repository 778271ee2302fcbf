import { describe } from '../../checks/describe.js';
import { settled } from '../../checks/promises.js';
import { ValueMap } from '../keys/value-map.js';
import type { Machine } from '../machine/machine.js';
import { vectorOf } from '../machine/transfer.js';
import type { Kind } from '../storage/form.js';
import { fromUserValues, kindOfValue } from '../storage/values.js';
import { textOf } from './spelling.js';
import type { Term } from './term.js';

/** `map`: what a user's function gives for each value, all of one kind. */
export function mapping(machine: Machine, term: Term, convert: (value: unknown) => unknown): ValueMap {
  let kind: Kind = 'null';
  const checked = (value: unknown): unknown => {
    const result = settled('The function of map', convert(value)) ?? null;
    const own = kindOfValue(result);
    if (kind === 'null') kind = own;
    else if (own !== 'null' && own !== kind) {
      const earlier = kind === 'other' ? 'objects' : `${kind}s`;
      throw new TypeError(
        `map: ${textOf(term)} must give values of one kind, but gave ${describe(result)} after ${earlier}`,
      );
    }
    // The function may change a date that it has given.
    return own === 'date' ? fromUserValues([result], own)[0] : result;
  };
  return new ValueMap(machine, (values) => vectorOf(machine, values.map(checked), kind));
}
