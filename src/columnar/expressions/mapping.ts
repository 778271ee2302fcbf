import { describe } from '../../checks/describe.js';
import { unpromised } from '../../checks/promises.js';
import { ValueMap } from '../keys/value-map.js';
import type { Machine } from '../machine/machine.js';
import { ALL } from '../machine/protocol.js';
import { valuesOf, vectorOf } from '../machine/transfer.js';
import type { Vector } from '../machine/vector.js';
import type { Kind } from '../storage/form.js';
import { fromUserValues, kindOfValue } from '../storage/values.js';
import { textOf } from './spelling.js';
import type { Term } from './term.js';

/** A `Map` holds only so many. */
const MAX_REMEMBERED = 2 ** 23;

/** `map`: what a user's function gives for each value, all of one kind. */
export class Mapping {
  private kind: Kind = 'null';
  private readonly distinct: ValueMap;
  private readonly primitives = new Map<unknown, unknown>();

  constructor(
    private readonly machine: Machine,
    private readonly term: Term,
    private readonly convert: (value: unknown) => unknown,
  ) {
    this.distinct = new ValueMap(machine, (values) => this.encoded(values.map(this.checked, this)));
  }

  /** `rows` is a guess at how many will come in all. */
  of(vector: Vector, rows: number): Vector {
    return vector.form.kind === 'other'
      ? this.encoded(valuesOf(this.machine, vector).map(this.ofMixed, this))
      : this.distinct.of(vector, ALL, rows);
  }

  private encoded(results: unknown[]): Vector {
    return vectorOf(this.machine, results, this.kind);
  }

  /** The function can tell apart what is equal as a key, such as 1 and 1n, or records with fields in another order. */
  private ofMixed(value: unknown): unknown {
    const { primitives } = this;
    if (value === null) return null;
    if (primitives.has(value)) return primitives.get(value);
    const result = this.checked(value);
    if (typeof value !== 'object' && primitives.size < MAX_REMEMBERED) primitives.set(value, result);
    return result;
  }

  private checked(value: unknown): unknown {
    const { kind, convert } = this;
    const result = unpromised('The function of map', convert(value)) ?? null;
    const own = kindOfValue(result);
    if (kind === 'null') this.kind = own;
    else if (own !== 'null' && own !== kind) {
      const earlier = kind === 'other' ? 'objects' : `${kind}s`;
      throw new TypeError(
        `map: ${textOf(this.term)} must give values of one kind, but gave ${describe(result)} after ${earlier}`,
      );
    }
    // The function may change a date that it has given.
    return own === 'date' ? fromUserValues([result], own)[0] : result;
  }
}
