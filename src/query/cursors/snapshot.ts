import { isDate, timeOf } from '../../comparers/key-kind.js';

type Fields = Record<string | number, unknown>;

const MAX_FIELDS = 32;
/** A row may lead to all of a program's data, so no further object is opened once so many values are noted. */
const MAX_VALUES = 128;

/** The values within a row, the nearest first. It calls no getter. */
export class Snapshot {
  private readonly checks: (() => boolean)[] = [];

  constructor(row: object) {
    const { checks } = this;
    const holders = [row as Fields];
    for (const holder of holders) {
      if (checks.length >= MAX_VALUES) break;
      if (isDate(holder)) {
        const time = timeOf(holder);
        checks.push(() => Object.is(timeOf(holder), time));
      }
      for (const name of namesIn(holder)) {
        const field = Object.getOwnPropertyDescriptor(holder, name);
        if (field === undefined || field.get) continue;
        const { value } = field;
        checks.push(() => Object.is(holder[name], value));
        if (typeof value === 'object' && value !== null) holders.push(value);
      }
    }
  }

  hasChanged(): boolean {
    return !this.checks.every((isSame) => isSame());
  }
}

function namesIn(holder: object): (string | number)[] {
  if (!Array.isArray(holder) && !ArrayBuffer.isView(holder)) return Object.keys(holder).slice(0, MAX_FIELDS);
  return ['length', ...Array(Math.min((holder as unknown[]).length ?? 0, MAX_FIELDS)).keys()];
}
