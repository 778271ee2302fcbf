import { checkShape, type Progress, quote, rowMaker, type Table, uniqueNames } from './table.js';

type Fields = Record<string, unknown>;

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?/g;
/** Starts a string that stands for a number which `JSON.parse` would round or respell. */
const DIGITS = '\0digits:';
const DIGITS_IN_JSON = /"\\u0000digits:([^"]*)"/g;

function parse(text: string): unknown {
  const kept = text.replace(STRING_OR_NUMBER, (token) =>
    token[0] === '"' || String(Number(token)) === token ? token : JSON.stringify(DIGITS + token),
  );
  try {
    return JSON.parse(kept);
  } catch {
    // For an error that speaks of the text as it is.
    return JSON.parse(text);
  }
}

const isRecord = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function parseLines(text: string, onProgress: Progress): unknown[] {
  return text.split(/\r\n?|\n/).flatMap((line, i, lines) => {
    if (i % 20_000 === 0) onProgress(i / lines.length / 2);
    try {
      return line.trim() === '' ? [] : [parse(line.trim())];
    } catch (error) {
      throw new Error(`Line ${i + 1} is not JSON: ${(error as Error).message}`);
    }
  });
}

/** The records of a list, of one object a line, or of the only list in an object. */
function findRecords(
  text: string,
  isLines: boolean,
  onProgress: Progress,
): [records: unknown[], format: string, notes: string[]] {
  // One line alone is a record only by the file's name.
  if ((isLines ? /^\{.*\}[ \t]*([\r\n]|$)/ : /^\{.*\}[ \t]*[\r\n]\s*\{/).test(text))
    return [parseLines(text, onProgress), 'JSON lines', []];
  let value: unknown;
  try {
    value = parse(text);
  } catch (error) {
    throw new Error(`This is not valid JSON: ${(error as Error).message}`);
  }
  if (Array.isArray(value)) return [value, 'JSON', []];
  const lists = Object.entries(isRecord(value) ? value : {}).filter(
    ([, list]) => Array.isArray(list) && isRecord(list[0]),
  );
  if (lists.length === 0) return [[value], 'JSON', []];
  const names = lists.map(([name]) => quote(name)).join(' and ');
  if (lists.length > 1) throw new Error(`The file has several lists, ${names}. Save the one to join on its own.`);
  return [lists[0][1] as unknown[], 'JSON', [`The rows are those of the list ${names}.`]];
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return value.startsWith(DIGITS) ? value.slice(DIGITS.length) : value;
  if (typeof value !== 'object') return String(value);
  return value === null ? '' : JSON.stringify(value).replace(DIGITS_IN_JSON, '$1');
}

/** Where the fields of an object go: to a column, or on to the fields of an object inside. */
type Places = Map<string, { column?: number; inside?: Places }>;

export function readJson(text: string, isLines: boolean, onProgress: Progress): Table {
  const [records, format, notes] = findRecords(text.trim(), isLines, onProgress);
  const names: string[] = [];
  const flatten = (record: Fields, places: Places, prefix: string, cells: string[]): string[] => {
    for (const [field, value] of Object.entries(record)) {
      const place = places.get(field) ?? places.set(field, {}).get(field)!;
      if (isRecord(value)) {
        place.inside ??= new Map();
        flatten(value, place.inside, `${prefix}${field}.`, cells);
      } else {
        place.column ??= names.push(prefix + field) - 1;
        cells[place.column] = textOf(value);
      }
    }
    return cells;
  };

  const places: Places = new Map();
  const lines = records.map((record, i) => {
    if (!isRecord(record)) throw new Error(`Record ${i + 1} is ${quote(textOf(record) || 'null')}, and not an object.`);
    if (i % 20_000 === 0) onProgress(0.5 + i / records.length / 2);
    checkShape(records.length, names.length);
    return flatten(record, places, '', []);
  });
  checkShape(records.length, names.length);
  const columns = uniqueNames(names);
  return { columns, rows: lines.map(rowMaker(columns)), format: [format], notes };
}
