import { readCsvTable } from './csv.js';
import { decode } from './decode.js';
import { readJson } from './json.js';
import type { Progress, ReadOptions, Table } from './table.js';

/** The table in a CSV or JSON file. Throws an error for the visitor to read if there is none, or doubt about it. */
export function readTable(
  name: string,
  bytes: Uint8Array,
  options: ReadOptions = {},
  onProgress: Progress = () => {},
): Table {
  const [text, encoding] = decode(bytes, options.encoding);
  if (text.trim() === '') throw new Error('The file is empty.');
  if (/^\s*<([?!]|(html|table|svg)[\s>])/i.test(text))
    throw new Error('This file is HTML, XML or SVG, and not a table in CSV or JSON.');
  const isJson = /\.(nd)?jsonl?$/i.test(name) || /^\s*(\[\s*)?\{\s*"/.test(text);
  const table = isJson
    ? readJson(text, /\.(jsonl|ndjson)$/i.test(name), onProgress)
    : readCsvTable(text, options, onProgress);
  if (table.columns.length === 0) throw new Error('The file has no columns.');
  return { ...table, format: [...table.format, encoding] };
}
