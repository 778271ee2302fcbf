import type { CsvKind, CsvOptions } from '../types.js';
import { BooleanReading } from './booleans.js';
import { DateReading } from './dates.js';
import { NumberReading } from './numbers.js';
import type { Reading } from './reading.js';
import type { LocalTimes } from './zone.js';

/** The ways in which a column may be read, in the order in which to try them. Two of one kind are opposites. */
export function readingsOf(kind: CsvKind | undefined, options: CsvOptions, zone?: LocalTimes): Reading[] {
  const isAsked = kind !== undefined;
  const marks = options.decimalMark ? [options.decimalMark] : (['.', ','] as const);
  const orders = options.dateOrder ? [options.dateOrder] : (['dmy', 'mdy'] as const);
  if (kind === 'bigint') return [new NumberReading(kind, marks[0], isAsked)];
  const all = [
    ...marks.map((mark) => new NumberReading(kind === 'decimal' ? kind : 'number', mark, isAsked)),
    ...orders.map((order) => new DateReading(order, zone, isAsked)),
    new BooleanReading(isAsked),
  ];
  return all.filter((reading) => !isAsked || reading.kind === kind);
}

const UNASKED = /* @__PURE__ */ readingsOf(undefined, {});

/** The kind of a column that has just this cell. */
export function kindOfText(text: string): CsvKind {
  return UNASKED.find((reading) => reading.read(text) !== null)?.kind ?? 'string';
}
