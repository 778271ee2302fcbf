import { decimalValue, toDecimal } from '../../columnar/storage/exact.js';
import { POWERS_OF_TEN } from '../../columnar/storage/form.js';
import { decimalText, parseDecimal } from '../../engine/aggregates/decimal.js';
import type { Batch } from '../batch.js';
import { NUMBER_DIGITS } from '../machine/digits.js';
import { HAS_ODD_MARK, PLACES, PLAIN, SHAPED } from '../machine/protocol.js';
import type { Evidence, Reading, Value } from './reading.js';
import { constantShape, Shape } from './shape.js';

/** As JavaScript, Python and R write them. */
const NOT_FINITE = /^(?:NaN|nan|(-?)(Infinity|Inf|inf))$/;
/** It would be a number with points between its thousands. */
const ADDRESS = /^((25[0-5]|2[0-4]\d|1?\d?\d)(\.|$)){4}$/;
const MAX_LENGTH = 400;
/** No byte of UTF-8. */
const NO_MARK = 0xff;

/** Captures the sign, the whole part, the fraction, the exponent, and the sign as accountants write it. */
function grammarOf(mark: string): RegExp {
  const other = mark === '.' ? ',' : '\\.';
  const thousands = [other, ' ', '\\u00a0', '\\u202f', '\\u2009', "'", '\\u2019'].map(
    (space) => `[1-9]\\d{0,2}(?:${space}\\d{3})+`,
  );
  const lakhs = mark === '.' ? '|[1-9]\\d?(?:,\\d\\d)+,\\d{3}' : '';
  return new RegExp(
    `^([-+(\\u2212]?)(\\d*|${thousands.join('|')}${lakhs})(?:[${mark}](\\d+))?([eE][-+]?\\d{1,3})?([-)]?)$`,
  );
}

const GRAMMARS = { '.': /* @__PURE__ */ grammarOf('.'), ',': /* @__PURE__ */ grammarOf(',') };

/** Numbers, decimals or bigints, with one decimal mark. */
export class NumberReading implements Reading {
  /** @param isAsked Whether the options say that it is a number. Otherwise what may be a code, such as 007, is none. */
  constructor(
    readonly kind: 'number' | 'decimal' | 'bigint',
    readonly mark: '.' | ',',
    private readonly isAsked: boolean,
  ) {}

  read(text: string): Value | null {
    const cell = text.trim();
    const parts = cell.length > MAX_LENGTH ? null : GRAMMARS[this.mark].exec(cell);
    if (parts === null) return this.readNotFinite(text);
    const [, sign, grouped, fraction = '', exponent = '', lateSign] = parts;
    const whole = grouped.replace(/\D/g, '');
    if (whole + fraction === '' || (exponent !== '' && whole !== grouped)) return null;
    if ((sign === '(') !== (lateSign === ')') || (lateSign === '-' && sign !== '')) return null;
    const mayBeCode = sign === '+' || /^0\d/.test(whole) || (lateSign !== '' && whole === grouped && fraction === '');
    if (!this.isAsked && (mayBeCode || ADDRESS.test(cell))) return null;
    const isNegative = lateSign !== '' || (sign !== '' && sign !== '+');
    const spelt = `${isNegative ? '-' : ''}${whole}.${fraction}${exponent}`;
    const value = Number(spelt);
    if (!Number.isFinite(value) || (value === 0 && /[1-9]/.test(whole + fraction))) return null;
    const isShort = exponent === '' && whole.length + fraction.length < NUMBER_DIGITS;
    const shape = isShort ? shapeOf(text, whole, fraction, isNegative) : undefined;
    if (this.kind === 'number') {
      return fraction + exponent === '' && !Number.isSafeInteger(value) ? null : { value, shape };
    }
    const exact = value === 0 ? 0 : decimalValue(parseDecimal('readCsv', spelt)!);
    if (this.kind === 'decimal') return { value, shape, exact: typeof exact === 'number' ? undefined : exact };
    if (typeof exact !== 'bigint' && !Number.isInteger(exact)) return null;
    return {
      value,
      shape: fraction === '' ? shape : undefined,
      exact: Number.isSafeInteger(value) ? undefined : exact,
    };
  }

  start({ space, count, empty }: Batch): number {
    const mark = this.kind === 'bigint' ? NO_MARK : this.mark.charCodeAt(0);
    return space.steps.readNumbers(space.steps.listCells(count, empty), mark, Number(this.kind !== 'number'));
  }

  match({ space }: Batch, from: number, to: number, length: number, style: number, shape: Shape): number {
    return space.steps.matchNumbers(from, to, length, style, shape.divisor, shape.shift);
  }

  witness({ space }: Batch): ((value: number, style: number) => Evidence) | undefined {
    if (space.word(HAS_ODD_MARK) === 1) return () => 'proof';
    if (space.word(PLACES) <= 1) return undefined;
    // The cells of a shape say what its first one did.
    return (value, style) => {
      if (style <= PLAIN || style >= SHAPED) return undefined;
      return style === PLAIN + 3 && Math.abs(value) >= 1 && Math.abs(value) < 1000 ? 'doubt' : 'proof';
    };
  }

  spell(decoded: unknown, style: Shape | number): string {
    const value = Number(decoded);
    const size = Math.abs(value);
    if (typeof style !== 'number') {
      return style.spell(String(Math.round(size * Math.abs(style.divisor))).padStart(NUMBER_DIGITS, '0'));
    }
    const [whole, fraction = ''] = (size > 0 && size < 1e-6 ? decimalText(toDecimal(size)!) : String(size)).split('.');
    const sign = value < 0 || Object.is(value, -0) ? '-' : '';
    return fraction === '' && style === 0 ? sign + whole : sign + whole + this.mark + fraction.padEnd(style, '0');
  }

  private readNotFinite(text: string): Value | null {
    const [word, sign, infinity] = NOT_FINITE.exec(text) ?? [];
    if (word === undefined || this.kind !== 'number') return null;
    const value = infinity === undefined ? Number.NaN : Number(`${sign}Infinity`);
    return { value, shape: constantShape(text, value) };
  }
}

function shapeOf(text: string, whole: string, fraction: string, isNegative: boolean): Shape {
  const shape = new Shape();
  let end = NUMBER_DIGITS - whole.length - fraction.length;
  // 0,250 and 1,250 are not read alike, so they are two shapes.
  if (/^[1-9]/.test(whole)) shape.leading = end;
  for (const [i, piece] of text.split(/(\d+)/).entries()) {
    if (i % 2 === 1) end += piece.length;
    if (i % 2 === 0 || (i === 1 && whole === '0')) shape.addText(piece);
    else shape.addDigits(piece, end);
  }
  shape.divisor = POWERS_OF_TEN[fraction.length] * (isNegative ? -1 : 1);
  return shape;
}
