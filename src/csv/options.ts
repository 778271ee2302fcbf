import { checkInteger, checkOptionalFunction, checkOptions, outOfRange, wrongType } from '../checks/arguments.js';
import { offsetsOf } from '../columnar/expressions/zone.js';
import { MAX_COLUMNS } from './limits.js';
import type { CsvOptions } from './types.js';

const NAMES = ['columns', 'separator', 'header', 'decimalMark', 'dateOrder', 'zone', 'nulls', 'encoding', 'onLayout'];
const KINDS = ['string', 'number', 'decimal', 'bigint', 'boolean', 'date'];

export function isSeparator(text: string): boolean {
  return text.length === 1 && text.charCodeAt(0) < 0x80 && !'"\r\n'.includes(text);
}

const isStrings = (value: unknown): boolean => Array.isArray(value) && value.every((item) => typeof item === 'string');

function checkChoice(operation: string, argument: string, value: unknown, choices: readonly string[]): void {
  if (choices.includes(value as string)) return;
  throw outOfRange(operation, argument, `one of ${choices.map((choice) => `'${choice}'`).join(', ')}`, value);
}

function checkColumns(operation: string, columns: unknown): void {
  if (typeof columns !== 'object' || columns === null || Array.isArray(columns)) {
    throw wrongType(operation, 'columns', "a record such as { id: 'string' }, or 'string'", columns);
  }
  for (const [name, kind] of Object.entries(columns)) checkChoice(operation, `columns.${name}`, kind, KINDS);
}

function checkHeader(operation: string, header: number | readonly string[]): void {
  const expected = `a line from 1, or a list of up to ${MAX_COLUMNS} names`;
  if (typeof header === 'number') checkInteger(operation, 'header', header);
  else if (!isStrings(header)) throw wrongType(operation, 'header', expected, header);
  const fits = typeof header === 'number' ? header >= 1 : header.length <= MAX_COLUMNS;
  if (!fits) throw outOfRange(operation, 'header', expected, header);
}

/** @param more The names of further options, which the caller checks. */
export function checkCsvOptions(operation: string, options: CsvOptions, more: readonly string[] = []): void {
  checkOptions(operation, 'options', options, [...NAMES, ...more]);
  const { columns, separator, header, decimalMark, dateOrder, zone, nulls, encoding } = options;
  if (columns !== undefined && columns !== 'string') checkColumns(operation, columns);
  checkOptionalFunction(operation, 'onLayout', options.onLayout);
  if (header !== undefined) checkHeader(operation, header);
  if (decimalMark !== undefined) checkChoice(operation, 'decimalMark', decimalMark, ['.', ',']);
  if (dateOrder !== undefined) checkChoice(operation, 'dateOrder', dateOrder, ['dmy', 'mdy']);
  if (nulls !== undefined && !isStrings(nulls)) throw wrongType(operation, 'nulls', 'an array of strings', nulls);
  for (const [name, value] of Object.entries({ separator, zone, encoding })) {
    if (value !== undefined && typeof value !== 'string') throw wrongType(operation, name, 'a string', value);
  }
  if (separator !== undefined && !isSeparator(separator)) {
    throw outOfRange(operation, 'separator', 'one ASCII character, but no quote or line end', separator);
  }
  if (zone !== undefined) offsetsOf(operation, zone);
  try {
    if (encoding !== undefined) new TextDecoder(encoding);
  } catch {
    throw outOfRange(operation, 'encoding', "a name that TextDecoder knows, such as 'windows-1252'", encoding);
  }
}
