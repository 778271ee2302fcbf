import { quote, Unclear } from './table.js';

const MARKS: readonly [start: string, encoding: string][] = [
  ['\xef\xbb\xbf', 'UTF-8'],
  ['\xff\xfe', 'UTF-16LE'],
  ['\xfe\xff', 'UTF-16BE'],
];

const NOT_TEXT: readonly [start: string, what: string][] = [
  ['PK\x03\x04', 'a workbook or a ZIP archive'],
  ['\xd0\xcf\x11\xe0', 'a workbook'],
  ['\x1f\x8b', 'compressed with gzip'],
  ['PAR1\x15', 'Parquet'],
  ['%PDF-', 'a PDF'],
];

/** A byte order mark settles the encoding. So does valid UTF-8, which no other text is by chance. */
export function decode(bytes: Uint8Array, chosen?: string): [text: string, encoding: string] {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const other = NOT_TEXT.find(([magic]) => start.startsWith(magic));
  if (other) throw new Error(`This file is ${other[1]}. Save its table as CSV or JSON first.`);

  const encoding = MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? chosen ?? 'UTF-8';
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const loose = new TextDecoder(encoding).decode(bytes);
    const at = loose.indexOf('\ufffd');
    const line = loose.slice(0, at).split(/\r\n?|\n/).length;
    const word = /[^\s,;"]*\ufffd[^\s,;"]*/.exec(loose.slice(Math.max(at - 15, 0), at + 15))![0];
    throw new Unclear('encoding', `Line ${line} is not ${encoding}: ${quote(word)}. Choose the file’s encoding.`);
  }
  if (text.includes('\0')) {
    throw new Unclear('encoding', 'The file has zero bytes in it. If it is text in UTF-16, choose that encoding.');
  }
  return [text, encoding];
}
