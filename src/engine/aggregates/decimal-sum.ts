import { wrongType } from '../../checks/arguments.js';
import { settled } from '../../checks/promises.js';
import { Aggregate, type Cells, firstCell, grown } from './aggregate.js';
import { addDecimals, type Decimal, decimalOfObject, decimalText, parseDecimal } from './decimal.js';

const [MINUS, POINT, ZERO] = [45, 46, 48];
/** Longer text has more digits than a number keeps, or zeros to be counted. */
const MAX_PLAIN_LENGTH = 18;

/** `sumDecimal`. A group counts the units of its last place in a number while that is exact, and the rest in a bigint. */
export class DecimalSum extends Aggregate {
  private units: Cells = firstCell();
  private places: Cells = firstCell();
  private readonly rests = new Map<number, Decimal>();

  start(groups: number): void {
    this.units = grown(this.units, groups);
    this.places = grown(this.places, groups);
  }

  update(group: number, value: unknown, position: number): boolean {
    if (value === null || value === undefined) return false;
    const text = typeof value === 'string' ? value : spelling(this.operation, value);
    if (text.length <= MAX_PLAIN_LENGTH && this.addPlain(group, text)) return false;
    const decimal = parseDecimal(this.operation, text);
    if (decimal === null) {
      throw wrongType(this.operation, `value ${position}`, 'a decimal such as "-1.50"', settled('A selector', value));
    }
    this.rests.set(group, addDecimals(this.total(group), decimal));
    this.units[group] = 0;
    return false;
  }

  finish(group: number): string {
    return decimalText(this.total(group));
  }

  /** Says whether the text was just digits, with a minus or a point, and the sum is still exact. */
  private addPlain(group: number, text: string): boolean {
    const start = text.charCodeAt(0) === MINUS ? 1 : 0;
    let point = -1;
    let added = 0;
    for (let i = start; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= ZERO && code < ZERO + 10) added = added * 10 + (code - ZERO);
      else if (code === POINT && point < 0) point = i;
      else return false;
    }
    if (text.length === start + (point < 0 ? 0 : 1)) return false;
    let total = this.units[group];
    let places = point < 0 ? 0 : text.length - 1 - point;
    for (let held = this.places[group]; held < places; held++) total *= 10;
    for (; places < this.places[group]; places++) added *= 10;
    if (Math.abs(total) + added > Number.MAX_SAFE_INTEGER) return false;
    this.units[group] = start === 0 ? total + added : total - added;
    this.places[group] = places;
    return true;
  }

  private total(group: number): Decimal {
    return addDecimals(this.rests.get(group) ?? [0n, 0], [BigInt(this.units[group]), this.places[group]]);
  }
}

/** An array of one decimal prints as that, and one of apache-arrow's as its units, so neither can be trusted. */
function spelling(operation: string, value: object): string {
  const decimal = typeof value === 'object' ? decimalOfObject(operation, value) : null;
  if (decimal !== null) return decimalText(decimal);
  return Array.isArray(value) || ArrayBuffer.isView(value) ? '' : String(value.toString?.());
}
